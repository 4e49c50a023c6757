//! A `?query` or `#fragment` at the end of a specifier or of a target. Follows enhanced-resolve's `ParsePlugin`.

use super::{Attempt, attempt, first};

/// Where a suffix can start. A leading `#` belongs to the name, and so does the `?` of a Windows device path.
#[inline]
fn earliest_start(text: &str) -> usize {
    if text.starts_with("\\\\?\\") { 4 } else { text.len().min(1) }
}

#[inline]
pub(super) fn may_have_suffix(text: &str) -> bool {
    memchr::memchr2(b'?', b'#', &text.as_bytes()[earliest_start(text)..]).is_some()
}

/// Loads the text without its suffix, and puts that on the answer. A `?` always starts a suffix. A `#` does so
/// only if no file has it in its name, and never after a NUL, which is how webpack escapes it.
#[inline]
pub(super) fn with_suffix<'t>(text: &str, load: impl Fn(&str) -> Attempt<'t>) -> Attempt<'t> {
    if !may_have_suffix(text) {
        return load(text);
    }
    let up_to = |end: usize| Ok(load(&text[..end].replace("\0#", "#"))?.map(|found| found.with_suffix(&text[end..])));
    let positions = |mark: u8| memchr::memchr_iter(mark, text.as_bytes()).filter(|&at| at >= earliest_start(text));
    let query = positions(b'?').next().unwrap_or(text.len());
    let hashes = || positions(b'#').take_while(|&at| at < query).filter(|&at| !text[..at].ends_with('\0'));
    let (first_hash, last_hash) = (hashes().next(), hashes().last());
    let whole = up_to(query);
    if matches!(whole, Ok(Some(_))) {
        return whole;
    }
    attempt!(first(last_hash.into_iter().chain(first_hash.filter(|_| first_hash != last_hash)), up_to));
    whole
}
