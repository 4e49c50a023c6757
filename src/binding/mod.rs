//! N-API, and nothing else. `lib/` is its only caller, and has checked every argument.

mod answers;
mod batch;
mod check;
mod hot;
mod inspect;
mod job;
mod memo;
mod options;
mod resolver;
mod tether;
mod values;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::resolve::Kind;

/// Turns a panic into an error, for the work in which napi-rs does not.
#[inline]
fn guarded<T>(work: impl FnOnce() -> napi::Result<T>) -> napi::Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(napi::Error::from_reason(format!("resolvent panicked: {}", message.unwrap_or("no message"))))
    })
}

/// As `lib/index.js` numbers them. Any other number leaves the kind to the resolver.
fn kind_of(code: u32) -> Option<Kind> {
    [Kind::Import, Kind::Require].get(code as usize).copied()
}
