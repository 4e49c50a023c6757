//! The call that is made for each single request, as a bare N-API function. One that napi-rs wraps spends
//! longer on its arguments than this spends on most answers.

use std::ptr;

use napi::bindgen_prelude::{Env, JsError, Result};
use napi::{check_status, sys};

use super::memo::{Answer, Request};
use super::state::{State, with_state};
use super::values::{create_string, read_string};
use super::{guarded, kind_of};
use crate::cache::Access;

/// The bits of the last argument, as `lib/index.js` sets them. The lowest two are the kind.
const CACHE_ONLY: u32 = 4;
const NEW_IMPORTER: u32 = 8;
/// The rest count the answers that JavaScript keeps.
const COUNT_SHIFT: u32 = 4;

/// Takes a resolver's handle, a specifier, an importer and some bits. Gives the number of a known answer, the text
/// of a new one, `undefined` where the disk is needed but forbidden, or `null` to be asked again once JavaScript
/// has dropped its answers.
pub unsafe extern "C" fn find_answer(env: sys::napi_env, info: sys::napi_callback_info) -> sys::napi_value {
    let call = || {
        let (mut arguments, mut count, mut handle, mut bits) = ([ptr::null_mut(); 4], 4, 0, 0);
        // SAFETY: N-API passes a live environment and call. It fills all four arguments, with `undefined` if
        // need be, and refuses a value that is no number.
        unsafe {
            let (arguments_out, none) = (arguments.as_mut_ptr(), ptr::null_mut());
            check_status!(sys::napi_get_cb_info(env, info, &mut count, arguments_out, none, ptr::null_mut()))?;
            check_status!(sys::napi_get_value_uint32(env, arguments[0], &mut handle))?;
            check_status!(sys::napi_get_value_uint32(env, arguments[3], &mut bits))?;
        }
        with_state(handle, |state| {
            let env = Env::from_raw(env);
            if bits & NEW_IMPORTER != 0 {
                read_string(env, arguments[2], &mut state.text)?;
                state.memo.move_on(state.style, &state.importer, &state.text);
                std::mem::swap(&mut state.importer, &mut state.text);
            }
            read_string(env, arguments[1], &mut state.text)?;
            reply(env, state, bits)
        })
    };
    guarded(call).unwrap_or_else(|error| {
        // SAFETY: the environment is live for this call.
        unsafe { JsError::from(error).throw_into(env) };
        ptr::null_mut()
    })
}

#[inline]
fn reply(env: Env, state: &mut State, bits: u32) -> Result<sys::napi_value> {
    let mut value = ptr::null_mut();
    if !state.memo.catch_up(state.resolver.cache(), bits >> COUNT_SHIFT) {
        // SAFETY: the environment is live for this call.
        return check_status!(unsafe { sys::napi_get_null(env.raw(), &mut value) }).map(|()| value);
    }
    let access = if bits & CACHE_ONLY == 0 { Access::Disk } else { Access::CacheOnly };
    let request = Request { specifier: &state.text, importer: &state.importer, kind: kind_of(bits % 4) };
    let memo = &mut state.memo;
    let answer = match (state.resolver.has_max_age(), access) {
        (false, _) => state.resolver.session(access, |session| memo.resolve(session, &request)),
        (true, Access::CacheOnly) => None,
        (true, _) => Some(state.resolver.session(access, |session| memo.resolve_once(session, &request))),
    };
    match answer {
        Some(Answer::Known(number)) => {
            // SAFETY: the environment is live for this call.
            check_status!(unsafe { sys::napi_create_uint32(env.raw(), number, &mut value) })?
        }
        Some(Answer::New(text)) => {
            value = create_string(env, text)?;
            state.report_growth(env)?;
        }
        None => {}
    }
    Ok(value)
}
