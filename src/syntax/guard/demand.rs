//! The most stack that a text can need, and the most memory that it may use.
//!
//! Each level of recursion consumes a token, so the tokens bound the depth. A small text gets stack for every byte that
//! might be a token. A large text is lexed, and gets stack only for tokens that can be nested in one another. From the
//! first place where the lexer is in doubt, the bytes are counted again, so that no trick of quoting can hide a level.

use once_cell::sync::Lazy;
use oxc_span::SourceType;

use super::TooComplex;
use super::nesting::{Nesting, PER_BRACKET, PER_TOKEN};
use super::stack::ROOMY_STACK;
use crate::limits;
use crate::syntax::tokens::{Ending, Kind, Token, Tokens};

/// The stack for all that does not depend on the text.
const STACK_BASE: u64 = 256 << 10;
/// The costs in `nesting` are those of optimised code. Without optimisation, frames are up to this many times as large.
const FRAME_GROWTH: u64 = if cfg!(unoptimised) { 4 } else { 1 };

/// A text up to this size is not looked at, since it would fit on the pool's threads even if each byte were a bracket.
/// Most sources are that small, and it spares a tenth of the instructions that reading them takes.
const TINY_TEXT_BYTES: usize = ROOMY_STACK / 2 / PER_BRACKET as usize;
/// Lexing would add much to the cost of a parse. It is spared for a text up to this size and with brackets up to this
/// depth, unless counting bytes asks for more stack than the threads of the pool have.
const SMALL_TEXT_BYTES: usize = 64 << 10;
const SHALLOW_BRACKETS: usize = 14;
/// From this length on, a token and the comments before it are costly to read again and again.
const LONG_TOKEN_BYTES: usize = 1024;

pub struct Demand {
    pub stack_bytes: usize,
    pub arena_bytes: usize,
}

impl Demand {
    pub fn of(source: &str, dialect: SourceType) -> Result<Self, TooComplex> {
        let rough = match source.len() {
            length @ ..=TINY_TEXT_BYTES => Some(Cost { stack: length as u64 * PER_BRACKET, ..Cost::default() }),
            ..=SMALL_TEXT_BYTES => Cost::by_bytes(source).ok(),
            _ => None,
        };
        let cost = match rough {
            Some(cost) if cost.stack <= ROOMY_STACK as u64 / 2 && cost.deepest_bracket <= SHALLOW_BRACKETS => cost,
            _ => Cost::by_tokens(source, dialect)?,
        };
        if cost.stack > limits::PARSER_RESERVED_STACK_BYTES {
            return Err(TooComplex::Nesting);
        }
        let arena = cost.tokens * limits::PARSER_BYTES_PER_TOKEN + source.len() as u64 * limits::PARSER_BYTES_PER_BYTE;
        let size = |bytes: u64| usize::try_from(bytes).or(Err(TooComplex::NoRoom));
        Ok(Self {
            stack_bytes: size((STACK_BASE + cost.stack) * FRAME_GROWTH)?,
            arena_bytes: size(arena.min(limits::PARSER_MEMORY_BYTES))?,
        })
    }
}

#[derive(Default)]
struct Cost {
    stack: u64,
    tokens: u64,
    /// The depth of the deepest bracket in the part whose bytes were counted.
    deepest_bracket: usize,
}

/// What one byte may open. With a table of these, counting has no branch that the processor could guess wrong.
#[derive(Clone, Copy)]
struct ByteRole {
    is_bracket: bool,
    is_operator: bool,
    /// Among words only a keyword opens a level. One that is spelled with escapes is counted by its backslash.
    is_lowercase: bool,
    is_letter: bool,
    depth_change: i8,
}

static BYTE_ROLES: Lazy<[ByteRole; 256]> = Lazy::new(|| std::array::from_fn(|byte| ByteRole::of(byte as u8)));

impl ByteRole {
    fn of(byte: u8) -> Self {
        Self {
            is_bracket: b"([{<".contains(&byte),
            // Those after the brackets end something or stand alone, so nothing nests under them.
            is_operator: byte.is_ascii_punctuation() && !b"([{<)]},;\"'_$".contains(&byte),
            is_lowercase: byte.is_ascii_lowercase(),
            is_letter: byte.is_ascii_alphabetic(),
            depth_change: i8::from(b"([{".contains(&byte)) - i8::from(b")]}".contains(&byte)),
        }
    }
}

impl Cost {
    fn by_bytes(source: &str) -> Result<Self, TooComplex> {
        let (mut brackets, mut openers, mut depth, mut deepest_bracket) = (0, 0, 0usize, 0);
        let (roles, mut is_in_word) = (&*BYTE_ROLES, false);
        for role in source.bytes().map(|byte| roles[usize::from(byte)]) {
            brackets += u64::from(role.is_bracket);
            openers += u64::from(role.is_operator | (role.is_lowercase & !is_in_word));
            depth = depth.saturating_add_signed(role.depth_change.into());
            deepest_bracket = deepest_bracket.max(depth);
            is_in_word = role.is_letter;
        }
        if deepest_bracket > limits::SOURCE_NESTING {
            return Err(TooComplex::Nesting);
        }
        // No text has more tokens than bytes, and hardly any more than half as many.
        Ok(Self {
            stack: brackets * PER_BRACKET + openers * PER_TOKEN,
            tokens: source.len() as u64 / 2,
            deepest_bracket,
        })
    }

    fn by_tokens(source: &str, dialect: SourceType) -> Result<Self, TooComplex> {
        let mut tokens = Tokens::new(source, 0, dialect.is_typescript());
        let mut nesting = Nesting::default();
        let (mut count, mut read, mut reread_bytes) = (0, 0, 0u64);
        let mut doubtful_rest = "";
        while let Some(token) = tokens.next() {
            if !tokens.is_certain() || (dialect.is_jsx() && may_start_jsx(&token)) {
                doubtful_rest = &source[read..];
                break;
            }
            if token.kind == Kind::Comment {
                continue;
            }
            // Reading a long token again takes time and no memory, so the arena does not bound it.
            if token.end() - read >= LONG_TOKEN_BYTES {
                let readings = nesting.most_readings(dialect.is_typescript());
                reread_bytes = reread_bytes.saturating_add(readings.saturating_mul((token.end() - read) as u64));
            }
            nesting.add(&token, tokens.depth())?;
            (count, read) = (count + 1, token.end());
        }
        if reread_bytes > limits::PARSER_REREAD_BYTES {
            return Err(TooComplex::Backtracking);
        }
        let stack = nesting.finish();
        if stack > limits::PARSER_STACK_BYTES {
            return Err(TooComplex::Nesting);
        }
        let rest = Self::by_bytes(doubtful_rest)?;
        Ok(Self { stack: stack + rest.stack, tokens: count + rest.tokens, ..rest })
    }
}

fn may_start_jsx(token: &Token) -> bool {
    token.text.starts_with('<') && (token.follows != Ending::Operand || token.starts_line)
}
