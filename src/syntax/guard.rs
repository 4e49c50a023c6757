//! Room to parse. The parser and the AST walkers recurse without a limit, and a stack overflow ends the whole
//! process, so they only ever run on a stack that is large enough for the worst that the text could hold.
//!
//! Each level of recursion consumes a token, so the tokens bound the depth. They are counted without lexing: what
//! stands in strings and comments is paid for as well, and so no trick of quoting can hide a level. The stack is
//! address space, of which only the pages really used cost memory.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{fmt, thread};

use once_cell::sync::OnceCell;
use oxc_allocator::Allocator;
use rayon::{ThreadPool, ThreadPoolBuilder};

// Stack bytes for each kind of token: about twice the most that one was measured to take.
const PER_BRACKET: u64 = 4096;
const PER_OPERATOR: u64 = 1024;
const PER_WORD: u64 = 1024;
const STACK_BASE: u64 = 256 << 10;

/// Far beyond what V8 and tsc accept. Refusing such text spares the memory that parsing it would touch.
const MAX_BRACKET_DEPTH: u32 = 50_000;
const MAX_STACK: u64 = 16 << 30;

/// The text is nested too deeply, or is too large, to be parsed safely.
#[derive(Debug, PartialEq, Eq)]
pub struct TooComplex;

impl fmt::Display for TooComplex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("it is too large or too deeply nested to parse")
    }
}

/// Of the threads of [`on_roomy_threads`]: enough for most files of up to some hundred kilobytes.
const ROOMY_STACK: usize = 128 << 20;
/// For what the system keeps at either end of a stack.
const STACK_RESERVE: usize = 1 << 20;

thread_local! {
    /// Where the stack starts, on those threads.
    static ROOMY_START: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work`, and the rayon jobs that it starts, on threads that seldom need to start another one to parse.
pub fn on_roomy_threads<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    static POOL: OnceCell<ThreadPool> = OnceCell::new();
    let builder = || {
        ThreadPoolBuilder::new()
            .thread_name(|number| format!("resolvent-parse-{number}"))
            .stack_size(ROOMY_STACK)
            .start_handler(|_| ROOMY_START.set(Some(stack_address())))
    };
    let pool = POOL.get_or_try_init(|| builder().build()).map_err(|error| format!("Cannot start threads: {error}"))?;
    Ok(pool.install(work))
}

#[inline(never)]
fn stack_address() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// Runs `work`, which may parse `source` into the arena and walk its tree, on a stack that cannot overflow.
pub(super) fn guarded<T: Send>(source: &str, work: impl FnOnce(&mut Allocator) -> T + Send) -> Result<T, TooComplex> {
    let (needed, run) = (stack_needed(source)?, || work(&mut Allocator::default()));
    let used = ROOMY_START.get().map(|start| start.abs_diff(stack_address()));
    if used.is_some_and(|used| needed <= (ROOMY_STACK - STACK_RESERVE).saturating_sub(used)) {
        return catch_unwind(AssertUnwindSafe(run)).map_err(|_| TooComplex);
    }
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(needed).spawn_scoped(scope, run).map_err(|_| TooComplex)?;
        thread.join().map_err(|_| TooComplex)
    })
}

fn stack_needed(source: &str) -> Result<usize, TooComplex> {
    let mut size = STACK_BASE;
    let mut depth = 0u32;
    let mut in_word = false;
    for byte in source.bytes() {
        let is_letter = byte.is_ascii_alphabetic();
        match byte {
            b'(' | b'[' | b'{' | b'<' => {
                size += PER_BRACKET;
                depth += u32::from(byte != b'<');
                if depth > MAX_BRACKET_DEPTH {
                    return Err(TooComplex);
                }
            }
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            // These end something or stand alone, so nothing nests under them.
            b',' | b';' | b'"' | b'\'' | b'_' | b'$' => {}
            // Only a keyword opens a level. One that is spelled with escapes pays for its backslash.
            _ if is_letter && !in_word && byte.is_ascii_lowercase() => size += PER_WORD,
            _ if byte.is_ascii_punctuation() => size += PER_OPERATOR,
            _ => {}
        }
        in_word = is_letter;
    }
    usize::try_from(size).ok().filter(|_| size <= MAX_STACK).ok_or(TooComplex)
}
