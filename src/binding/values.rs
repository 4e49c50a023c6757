//! Strings across the boundary, without the allocation and the second call that `String` arguments cost.

use std::ptr;

use napi::bindgen_prelude::Unknown;
use napi::{JsValue, Result, check_status, sys};

/// Buffers for reading one JavaScript string at a time.
#[derive(Default)]
pub struct Reader {
    units: Vec<u16>,
    text: String,
}

impl Reader {
    #[inline]
    pub fn read(&mut self, value: Unknown) -> Result<&str> {
        self.units.clear();
        self.units.reserve(256);
        copy_units(value, &mut self.units)?;
        // A full buffer may mean that the string was cut short.
        if self.units.len() + 1 == self.units.capacity() {
            self.units = all_units(value)?;
        }
        Ok(narrow(&self.units, &mut self.text))
    }
}

/// The string as UTF-16, which V8 copies out much faster than UTF-8.
pub fn all_units(value: Unknown) -> Result<Vec<u16>> {
    let (raw, mut length) = (value.value(), 0);
    // SAFETY: the handles are live for this call, and with a null buffer N-API writes only the length.
    check_status!(unsafe { sys::napi_get_value_string_utf16(raw.env, raw.value, ptr::null_mut(), 0, &mut length) })?;
    let mut units = Vec::with_capacity(length + 2);
    copy_units(value, &mut units)?;
    Ok(units)
}

/// Fills `units` with as much of the string as fits, less one unit for N-API's terminator.
#[inline]
fn copy_units(value: Unknown, units: &mut Vec<u16>) -> Result<()> {
    let (raw, mut length) = (value.value(), 0);
    // SAFETY: the handles are live for this call, and N-API writes at most `capacity` units.
    check_status!(unsafe {
        sys::napi_get_value_string_utf16(raw.env, raw.value, units.as_mut_ptr(), units.capacity(), &mut length)
    })?;
    // SAFETY: N-API has initialised `length` units, which is less than the capacity.
    unsafe { units.set_len(length) };
    Ok(())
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
