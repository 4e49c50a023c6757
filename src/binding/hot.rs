//! The calls that are made for most new requests, as bare N-API functions. A method of a napi-rs class
//! spends longer on finding and guarding its receiver than these spend on their answer.

use std::cell::RefCell;
use std::ptr;
use std::rc::Rc;

use napi::bindgen_prelude::{Env, Error, FromNapiValue, Function, JsError, Result};
use napi::{check_status, sys};
use napi_derive::napi;

use super::memo::Answer;
use super::resolver::State;
use super::tether::Tether;
use super::values::{create_string, read_string};
use super::{guarded, kind_of};
use crate::cache::Access;
use crate::resolve::Kind;

/// The resolvers of this thread, by the numbers that stand for them in these calls.
#[derive(Default)]
pub struct Handles {
    tethers: Vec<Option<Rc<Tether<State>>>>,
    free: Vec<u32>,
}

thread_local! {
    pub static HANDLES: RefCell<Handles> = RefCell::default();
}

impl Handles {
    pub fn add(&mut self, tether: Rc<Tether<State>>) -> u32 {
        let handle = self.free.pop().unwrap_or_else(|| {
            self.tethers.push(None);
            self.tethers.len() as u32 - 1
        });
        self.tethers[handle as usize] = Some(tether);
        handle
    }

    pub fn remove(&mut self, handle: u32) {
        self.tethers[handle as usize] = None;
        self.free.push(handle);
    }
}

/// Each takes a resolver's handle, a text, and a number whose lowest bit forbids reading the disk.
#[napi(catch_unwind)]
#[cfg_attr(test, allow(dead_code, reason = "tests register no exports"))]
fn hot_calls<'env>(env: &'env Env) -> Result<Vec<Function<'env>>> {
    let callbacks: [sys::napi_callback; 3] =
        [Some(entry::<Origin>), Some(entry::<OriginOfNames>), Some(entry::<Resolve>)];
    let create = |callback| {
        let mut function = ptr::null_mut();
        // SAFETY: the environment is live for this call, and the callback needs no data.
        check_status!(unsafe {
            sys::napi_create_function(env.raw(), c"".as_ptr(), 0, callback, ptr::null_mut(), &mut function)
        })?;
        // SAFETY: it is a function of this environment, made just now.
        unsafe { Function::from_napi_value(env.raw(), function) }
    };
    callbacks.into_iter().map(create).collect()
}

trait Call {
    /// A null result is `undefined`.
    fn run(env: Env, state: &mut State, access: Access, detail: u32) -> Result<sys::napi_value>;
}

/// Takes an importer, and whether its static kind is needed. Gives what [`super::memo::Memo::origin`] does.
struct Origin;

impl Call for Origin {
    #[inline]
    fn run(env: Env, state: &mut State, access: Access, needs_kind: u32) -> Result<sys::napi_value> {
        let origin = state.resolver.session(access, |session| state.memo.origin(session, &state.text, needs_kind != 0));
        origin.map_or(Ok(ptr::null_mut()), |origin| create_number(env, origin))
    }
}

/// Takes no text, and the number of an origin. Gives what [`super::memo::Memo::origin_of_names`] does.
struct OriginOfNames;

impl Call for OriginOfNames {
    fn run(env: Env, state: &mut State, access: Access, origin: u32) -> Result<sys::napi_value> {
        let origin = state.resolver.session(access, |session| state.memo.origin_of_names(session, origin));
        origin.map_or(Ok(ptr::null_mut()), |origin| create_number(env, origin))
    }
}

/// Takes a specifier, and twice the number of an origin plus a kind. Gives the number of a known answer, the
/// text of a new one, or nothing for one that must not be remembered.
struct Resolve;

impl Call for Resolve {
    #[inline]
    fn run(env: Env, state: &mut State, access: Access, slot: u32) -> Result<sys::napi_value> {
        let kind = kind_of(slot % 2).unwrap_or(Kind::Import);
        let (answer, bytes) = state.resolver.session(access, |session| {
            let answer = match state.memo.resolve(session, slot / 2, &state.text, kind) {
                Some(Answer::Known(number)) => create_number(env, number),
                Some(Answer::New(text)) => create_string(env, text),
                None => Ok(ptr::null_mut()),
            };
            (answer, session.view.tree.bytes())
        });
        state.report_growth(env, bytes).and(answer)
    }
}

#[inline]
fn create_number(env: Env, number: u32) -> Result<sys::napi_value> {
    let mut value = ptr::null_mut();
    // SAFETY: the environment is live for this call.
    check_status!(unsafe { sys::napi_create_uint32(env.raw(), number, &mut value) }).map(|()| value)
}

unsafe extern "C" fn entry<C: Call>(env: sys::napi_env, info: sys::napi_callback_info) -> sys::napi_value {
    let call = || {
        let (mut arguments, mut count, mut handle, mut detail) = ([ptr::null_mut(); 3], 3, 0, 0);
        // SAFETY: N-API passes a live environment and call. It fills all three arguments, with `undefined` if
        // need be, and refuses a value that is no number.
        unsafe {
            check_status!(sys::napi_get_cb_info(
                env,
                info,
                &mut count,
                arguments.as_mut_ptr(),
                ptr::null_mut(),
                ptr::null_mut()
            ))?;
            check_status!(sys::napi_get_value_uint32(env, arguments[0], &mut handle))?;
            check_status!(sys::napi_get_value_uint32(env, arguments[2], &mut detail))?;
        }
        let tether = HANDLES.with_borrow(|handles| handles.tethers.get(handle as usize).cloned().flatten());
        let tether = tether.ok_or_else(|| Error::from_reason("there is no such resolver"))?;
        let (state, env) = (&mut *tether.state()?, Env::from_raw(env));
        read_string(env, arguments[1], &mut state.text)?;
        C::run(env, state, if detail % 2 == 1 { Access::CacheOnly } else { Access::Disk }, detail / 2)
    };
    guarded(call).unwrap_or_else(|error| {
        // SAFETY: the environment is live for this call.
        unsafe { JsError::from(error).throw_into(env) };
        ptr::null_mut()
    })
}
