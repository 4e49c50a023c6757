//! Arenas that cannot grow. oxc's allocator panics when such a one is full, which is the only way to stop its parser.

use std::alloc::{Layout, alloc, dealloc};
use std::any::Any;
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::ptr::NonNull;
use std::sync::Once;

use oxc_allocator::Allocator;

use super::TooComplex;

/// The least that any text gets. Each thread keeps an arena of this size from one text to the next.
const STANDARD_BYTES: usize = 16 << 20;

thread_local! {
    static STANDARD_ARENA: Cell<Option<FixedArena>> = const { Cell::new(None) };
}

/// Runs `work` with an arena of up to `limit` bytes. Real sources need a small part of their limit, so the first try
/// asks the system for only a quarter of it.
pub fn with_arena<T>(limit: usize, work: impl Fn(&mut Allocator) -> T) -> Result<T, TooComplex> {
    let first_size = (limit / 4).max(STANDARD_BYTES);
    match try_with(first_size, &work) {
        Err(TooComplex::Backtracking) if limit > first_size => try_with(limit, &work),
        outcome => outcome,
    }
}

fn try_with<T>(bytes: usize, work: impl Fn(&mut Allocator) -> T) -> Result<T, TooComplex> {
    silence_full_arenas();
    let kept = if bytes == STANDARD_BYTES { STANDARD_ARENA.take() } else { None };
    let mut arena = kept.or_else(|| FixedArena::new(bytes)).ok_or(TooComplex::NoRoom)?;
    let value = panic::catch_unwind(AssertUnwindSafe(|| work(&mut arena.allocator)))
        .map_err(|payload| if is_full_arena(&*payload) { TooComplex::Backtracking } else { TooComplex::ParserFault })?;
    if bytes == STANDARD_BYTES {
        arena.allocator.reset();
        STANDARD_ARENA.set(Some(arena));
    }
    Ok(value)
}

/// An allocator and its memory. oxc does not free memory that it was given, unless it is built for one way of getting it.
struct FixedArena {
    allocator: ManuallyDrop<Allocator>,
    start: NonNull<u8>,
    layout: Layout,
}

impl FixedArena {
    /// `None` if the system has no room for it.
    fn new(bytes: usize) -> Option<Self> {
        let size = bytes.max(Allocator::RAW_MIN_SIZE);
        let layout = Layout::from_size_align(size, Allocator::RAW_MIN_ALIGN).ok()?.pad_to_align();
        // SAFETY: The layout's size is at least `RAW_MIN_SIZE`, and so not zero.
        let start = NonNull::new(unsafe { alloc(layout) })?;
        // SAFETY: The region is the whole of a new, writable allocation, and the allocator is never dropped. The layout
        // has the alignment that the allocator asks for, and a size that is a multiple of it and large enough.
        let allocator = unsafe { Allocator::from_raw_parts(start, layout.size(), start, layout) };
        Some(Self { allocator: ManuallyDrop::new(allocator), start, layout })
    }
}

impl Drop for FixedArena {
    fn drop(&mut self) {
        // SAFETY: The memory came from `alloc` with this layout. All that points into it borrows from `self`.
        unsafe { dealloc(self.start.as_ptr(), self.layout) }
    }
}

/// `oom` in oxc_allocator panics with this text, and with nothing else by which to know it.
fn is_full_arena(payload: &(dyn Any + Send)) -> bool {
    payload.downcast_ref::<&str>() == Some(&"out of memory")
}

/// A full arena becomes an error, and so must not also be printed as a crash.
fn silence_full_arenas() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !is_full_arena(info.payload()) {
                report(info);
            }
        }));
    });
}
