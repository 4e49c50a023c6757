//! Strings across the boundary, without the allocation and the second call that `String` arguments cost.

use std::ptr;

use napi::bindgen_prelude::{Env, Unknown};
use napi::{JsValue, Result, check_status, sys};

/// Replaces the content of `text`, whose buffer then serves the next call too.
#[inline]
pub fn read_string(env: Env, value: sys::napi_value, text: &mut String) -> Result<()> {
    text.clear();
    // V8 copies fastest where there is room for twice the string.
    text.reserve(512);
    loop {
        let mut length = 0;
        // SAFETY: N-API checks the value, writes at most `capacity` bytes, and writes only whole characters of
        // valid UTF-8, since it replaces lone surrogates.
        unsafe {
            let bytes = text.as_mut_vec();
            check_status!(sys::napi_get_value_string_utf8(
                env.raw(),
                value,
                bytes.as_mut_ptr().cast(),
                bytes.capacity(),
                &mut length
            ))?;
            // With no room for one more character and the terminator, the string may have been cut short.
            if length + 5 <= bytes.capacity() {
                bytes.set_len(length);
                return Ok(());
            }
        }
        text.reserve(text.capacity() * 4);
    }
}

#[inline]
pub fn create_string(env: Env, text: &str) -> Result<sys::napi_value> {
    let (bytes, length, mut value) = (text.as_ptr().cast(), text.len() as isize, ptr::null_mut());
    // ASCII is Latin-1 too, which V8 copies without decoding.
    let create = if text.is_ascii() { sys::napi_create_string_latin1 } else { sys::napi_create_string_utf8 };
    // SAFETY: the environment is live for this call, and N-API copies `length` bytes, all of them in `text`.
    check_status!(unsafe { create(env.raw(), bytes, length, &mut value) }).map(|()| value)
}

/// The string as UTF-16, in which JavaScript measured its parts.
pub fn all_units(value: Unknown) -> Result<Vec<u16>> {
    let (raw, mut length) = (value.value(), 0);
    // SAFETY: the handles are live for this call, and with a null buffer N-API writes only the length.
    check_status!(unsafe { sys::napi_get_value_string_utf16(raw.env, raw.value, ptr::null_mut(), 0, &mut length) })?;
    let mut units = Vec::with_capacity(length + 1);
    // SAFETY: N-API writes at most `capacity` units, the last a terminator, and tells how many came before it.
    unsafe {
        check_status!(sys::napi_get_value_string_utf16(
            raw.env,
            raw.value,
            units.as_mut_ptr(),
            units.capacity(),
            &mut length
        ))?;
        units.set_len(length);
    }
    Ok(units)
}

/// UTF-16 as UTF-8, in `buffer`.
#[inline]
pub fn narrow<'b>(units: &[u16], buffer: &'b mut String) -> &'b str {
    buffer.clear();
    if units.iter().fold(0, |all, unit| all | unit) < 0x80 {
        // SAFETY: every unit is ASCII, so the bytes are UTF-8.
        unsafe { buffer.as_mut_vec() }.extend(units.iter().map(|&unit| unit as u8));
    } else {
        buffer.extend(char::decode_utf16(units.iter().copied()).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
    }
    buffer
}
