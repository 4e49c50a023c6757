//! Spreading work over the cores.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use once_cell::sync::Lazy;
use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Started on first use, one thread short of the cores, since the caller works too. `None` on one core,
/// or where no thread can be started.
static HELPERS: Lazy<Option<ThreadPool>> = Lazy::new(|| {
    let helpers = std::thread::available_parallelism().map_or(0, |cores| cores.get() - 1);
    let builder = ThreadPoolBuilder::new().num_threads(helpers).thread_name(|number| format!("resolvent-{number}"));
    // Without a handler, a panic in background work would abort the process.
    (helpers > 0).then(|| builder.panic_handler(drop).build().ok())?
});

/// Hands `work` to another thread, or drops it where there is none.
pub fn in_background(work: impl FnOnce() + Send + 'static) {
    if let Some(helpers) = &*HELPERS {
        helpers.spawn(work);
    }
}

/// `work` for each number below `count`, with the results in that order.
pub fn in_parallel<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let Some(helpers) = (count > 1).then(|| HELPERS.as_ref()).flatten() else {
        return (0..count).map(work).collect();
    };
    let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::with_capacity(count)));
    let take_turns = || {
        for number in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&number| number < count) {
            let result = work(number);
            done.lock().push((number, result));
        }
    };
    helpers.in_place_scope(|scope| {
        (0..helpers.current_num_threads().min(count - 1)).for_each(|_| scope.spawn(|_| take_turns()));
        take_turns();
    });
    let mut done = done.into_inner();
    done.sort_unstable_by_key(|(number, _)| *number);
    done.into_iter().map(|(_, result)| result).collect()
}
