//! N-API, and the numbering of answers that keeps crossings cheap. `lib/` is its only caller, and has checked every
//! argument.

mod answers;
mod batch;
mod calls;
mod check;
mod hot;
mod inspect;
mod job;
mod memo;
mod options;
mod state;
mod tether;
mod text_map;
mod values;

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::{Env, JsObjectValue, Object, Unknown};
use napi::{Callback, Result};
use napi_derive::napi;

use crate::resolve::Kind;

/// Functions by their names in JavaScript. For each `no_export` function, napi-rs makes a `_c_callback`.
type Calls<'a> = &'a [(&'a str, Callback)];

#[napi(module_exports, catch_unwind)]
#[cfg_attr(test, allow(dead_code, reason = "tests register no exports"))]
fn export_first_calls(exports: Object, env: Env) -> Result<()> {
    let calls: Calls =
        &[("open", state::OPEN), ("findAnswer", hot::find_answer), ("otherCalls", other_calls_c_callback)];
    with_functions(exports, env, calls).map(drop)
}

#[napi(no_export, catch_unwind)]
fn other_calls(env: &Env) -> Result<Object<'_>> {
    with_functions(Object::new(env)?, *env, &[calls::CALLS, check::CALLS].concat())
}

fn with_functions<'env>(mut object: Object<'env>, env: Env, calls: Calls) -> Result<Object<'env>> {
    for &(name, callback) in calls {
        object.set_named_property(name, env.create_function::<(), Unknown>(name, callback)?)?;
    }
    Ok(object)
}

/// Turns a panic into an error, for the work in which napi-rs does not.
#[inline]
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(napi::Error::from_reason(format!("resolvent panicked: {}", message.unwrap_or("no message"))))
    })
}

/// As `lib/index.js` numbers them. Any other number leaves the kind to the resolver.
fn kind_of(code: u32) -> Option<Kind> {
    [Kind::Import, Kind::Require].get(code as usize).copied()
}
