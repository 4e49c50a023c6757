//! A shorter way in for the first load in a process. napi-rs takes a tenth of a millisecond to set itself up, for
//! features that no synchronous request uses, so that waits for `otherCalls`. Later loads, as in workers, and all
//! loads on other platforms, come in through napi-rs.

use std::ptr;
use std::sync::Once;

use napi::bindgen_prelude::{Env, JsError, Object, Result, napi_register_module_v1};
use napi::{JsValue, sys};
use napi_derive::napi;

use super::{export_first_calls_with, guarded, other_calls};

/// Runs when the library is loaded, since build.rs names it to the linker. Node prefers a module that announces
/// itself in this way to the function that napi-rs exports.
#[unsafe(no_mangle)]
extern "C" fn resolvent_announce() {
    let module = Box::new(sys::napi_module {
        nm_version: 1,
        nm_flags: 0,
        nm_filename: c"resolvent".as_ptr(),
        nm_register_func: Some(enter),
        nm_modname: c"resolvent".as_ptr(),
        nm_priv: ptr::null_mut(),
        reserved: [ptr::null_mut(); 4],
    });
    // SAFETY: the description is never freed, and the library that it points into is never unloaded.
    unsafe { sys::napi_module_register(Box::into_raw(module)) }
}

unsafe extern "C" fn enter(env: sys::napi_env, exports: sys::napi_value) -> sys::napi_value {
    let export = || export_first_calls_with(Object::from_raw(env, exports), Env::from_raw(env), set_up_c_callback);
    if let Err(error) = guarded(export) {
        // SAFETY: the environment is live for this call.
        unsafe { JsError::from(error).throw_into(env) };
    }
    exports
}

/// Stands in for `otherCalls`. Only one environment in a process has it.
#[napi(no_export, catch_unwind)]
fn set_up(env: &Env) -> Result<Object<'_>> {
    static DONE: Once = Once::new();
    let unused_exports = Object::new(env)?;
    // SAFETY: the environment and the object are live for this call, and napi-rs has not seen this environment.
    DONE.call_once(|| _ = unsafe { napi_register_module_v1(env.raw(), unused_exports.raw()) });
    other_calls(env)
}
