//! Following files from one to the next, with each visited once.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use hashbrown::{HashMap, HashSet};
use parking_lot::Mutex;
use rayon::prelude::*;

/// Values that are made once, by whichever thread asks first. Making one must not start parallel work: a thread that
/// waits for its helpers takes up other jobs, and one of those might wait for this very value.
pub struct Memo<K, V>(Mutex<HashMap<K, Arc<OnceLock<Arc<V>>>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let cell = Arc::clone(self.0.lock().entry(key).or_default());
        Arc::clone(cell.get_or_init(|| Arc::new(make())))
    }
}

pub fn map_in_parallel<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    items.par_iter().map(work).collect()
}

/// The roots and all that they lead to, nearest first. `next` gives what one whole level leads to.
pub fn reachable<T: Clone + Hash + Eq>(roots: Vec<T>, next: impl Fn(&[T]) -> Vec<Vec<T>>) -> Vec<T> {
    let (mut seen, mut found, mut level) = (HashSet::new(), Vec::new(), roots);
    loop {
        level.retain(|item| seen.insert(item.clone()));
        if level.is_empty() {
            return found;
        }
        let following = next(&level).concat();
        found.append(&mut level);
        level = following;
    }
}
