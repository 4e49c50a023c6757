//! N-API, and nothing else. `lib/` is its only caller, and has checked every argument.

mod answers;
mod batch;
mod hot;
mod inspect;
mod memo;
mod resolver;
mod tether;
mod values;

use std::any::Any;

use crate::resolve::Kind;

/// For the calls in which napi-rs does not catch a panic itself.
fn panic_error(panic: &dyn Any) -> napi::Error {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    napi::Error::from_reason(format!("resolvent panicked: {}", message.unwrap_or("no message")))
}

/// As `lib/arguments.js` numbers them. Any other number leaves the kind to the resolver.
fn kind_of(code: u32) -> Option<Kind> {
    [Kind::Import, Kind::Require].get(code as usize).copied()
}
