//! A part of a synchronous batch. Other threads take up the first parts while JavaScript still packs the rest.

use std::sync::Arc;

use napi::Result;
use parking_lot::Mutex;

use super::batch::{Answers, Batch};
use super::guarded;
use crate::resolve::in_background;

/// Whoever works on it holds the lock meanwhile, so waiting for the answers is taking the lock.
pub struct Job(Arc<Mutex<Stage>>);

enum Stage {
    Waiting(Batch),
    Done(Result<Answers>),
    Collected,
}

impl Stage {
    fn work(&mut self) {
        if let Self::Waiting(batch) = self {
            *self = Self::Done(guarded(|| Ok(batch.run_here())));
        }
    }
}

impl Job {
    pub fn new(batch: Batch) -> Self {
        Self(Arc::new(Mutex::new(Stage::Waiting(batch))))
    }

    pub fn offer_to_other_threads(&self) {
        let stage = Arc::clone(&self.0);
        in_background(move || {
            if let Some(mut stage) = stage.try_lock() {
                stage.work();
            }
        });
    }

    /// Does the work, unless another thread has begun it.
    pub fn collect(&self) -> Result<Answers> {
        let mut stage = self.0.lock();
        stage.work();
        match std::mem::replace(&mut *stage, Stage::Collected) {
            Stage::Done(answers) => answers,
            _ => Err(napi::Error::from_reason("the answers were collected before")),
        }
    }
}
