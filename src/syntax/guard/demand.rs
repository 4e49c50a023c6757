//! The most stack that a text can need, and the most memory that it may use.
//!
//! Each level of recursion consumes a token, so the tokens bound the depth. For a small text it is enough to pay for
//! every byte that might be one. A large text is lexed, and pays only for tokens that can be nested in one another.
//! From the first place where the lexer is in doubt, it pays by the byte again: no trick of quoting can hide a level.

use oxc_span::SourceType;

use super::TooComplex;
use super::stack::ROOMY_STACK;
use crate::limits;
use crate::syntax::tokens::{Ending, Kind, Token, Tokens};

// Bytes of stack, each about twice the most that was measured.
const PER_BRACKET: u64 = 4096;
const PER_TOKEN: u64 = 1024;
const STACK_BASE: u64 = 256 << 10;

/// A text up to this size is not lexed, unless its bytes ask for more stack than a roomy thread has.
const SMALL_TEXT_BYTES: usize = 64 << 10;
/// From this length on, a token and the comments before it are costly to read again and again.
const LONG_TOKEN_BYTES: usize = 1024;

pub struct Demand {
    pub stack_bytes: usize,
    pub arena_bytes: usize,
}

impl Demand {
    pub fn of(source: &str, dialect: SourceType) -> Result<Self, TooComplex> {
        let rough = (source.len() <= SMALL_TEXT_BYTES).then(|| Cost::by_bytes(source).ok()).flatten();
        let cost = match rough {
            Some(cost) if cost.stack <= ROOMY_STACK as u64 / 2 => cost,
            _ => Cost::by_tokens(source, dialect)?,
        };
        let arena = cost.tokens * limits::PARSER_BYTES_PER_TOKEN + source.len() as u64 * limits::PARSER_BYTES_PER_BYTE;
        let size = |bytes: u64| usize::try_from(bytes).or(Err(TooComplex::NoRoom));
        Ok(Self { stack_bytes: size(STACK_BASE + cost.stack)?, arena_bytes: size(arena)? })
    }
}

#[derive(Default)]
struct Cost {
    stack: u64,
    tokens: u64,
}

impl Cost {
    fn by_bytes(source: &str) -> Result<Self, TooComplex> {
        let (mut cost, mut depth, mut in_word) = (Self::default(), 0usize, false);
        for byte in source.bytes() {
            let is_letter = byte.is_ascii_alphabetic();
            match byte {
                b'(' | b'[' | b'{' | b'<' => {
                    cost.stack += PER_BRACKET;
                    depth += usize::from(byte != b'<');
                    if depth > limits::SOURCE_NESTING {
                        return Err(TooComplex::Nesting);
                    }
                }
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                // These end something or stand alone, so nothing nests under them.
                b',' | b';' | b'"' | b'\'' | b'_' | b'$' => {}
                // Only a keyword opens a level. One that is spelled with escapes pays for its backslash.
                _ if byte.is_ascii_lowercase() && !in_word => cost.stack += PER_TOKEN,
                _ if byte.is_ascii_punctuation() => cost.stack += PER_TOKEN,
                _ => {}
            }
            in_word = is_letter;
        }
        // No text has more tokens than bytes, and hardly any more than half as many.
        cost.tokens = source.len() as u64 / 2;
        Ok(cost)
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
        Ok(Self { stack: stack + rest.stack, tokens: count + rest.tokens })
    }
}

fn may_start_jsx(token: &Token) -> bool {
    token.text.starts_with('<') && (token.follows != Ending::Operand || token.starts_line)
}

/// The text between one pair of brackets, as a row of items: statements, arguments, elements or members.
#[derive(Default)]
struct Level {
    /// The stack for the tokens of the current item.
    item: u64,
    /// The stack for the longest earlier item, which may still be open: `do a; while (b)` goes on after its `;`.
    longest: u64,
    /// The stack for items that are known to go on after their separator, as `if (a) b; else` and `A<B, C<` do.
    held: u64,
    /// The most stack that any pair of brackets inside needs.
    inner: u64,
    /// How many `<` have had no `>`, since the last `;`.
    open_angles: usize,
}

#[derive(Default)]
struct Nesting {
    outer: Vec<Level>,
    current: Level,
    /// The sum for all levels.
    open_angles: usize,
    follows_block: bool,
}

impl Nesting {
    /// Takes a token, and the number of brackets that are open after it.
    fn add(&mut self, token: &Token, depth: usize) -> Result<(), TooComplex> {
        if depth < self.outer.len() {
            self.close();
        }
        let level = &mut self.current;
        let angles_before = level.open_angles;
        if matches!(token.text, "," | ";") || starts_statement(token, self.follows_block) {
            level.longest = level.longest.max(std::mem::take(&mut level.item));
            level.open_angles = if token.text == "," { level.open_angles } else { 0 };
        }
        match token.text {
            "<" | "<<" => {
                level.held += std::mem::take(&mut level.longest) + std::mem::take(&mut level.item) + PER_BRACKET;
                level.open_angles += 1;
            }
            "else" | "extends" | "implements" => {
                level.held += std::mem::take(&mut level.longest) + std::mem::take(&mut level.item) + PER_TOKEN;
            }
            ">" => level.open_angles = level.open_angles.saturating_sub(1),
            "," | ";" => {}
            _ => level.item += PER_TOKEN,
        }
        self.open_angles = self.open_angles + level.open_angles - angles_before;
        self.follows_block = token.text == "}";
        if depth > self.outer.len() {
            self.outer.push(std::mem::take(&mut self.current));
        }
        if depth + self.open_angles > limits::SOURCE_NESTING { Err(TooComplex::Nesting) } else { Ok(()) }
    }

    /// How often the parser may come by this place. It tries each parenthesis as the parameters of an arrow function,
    /// and remembers a failure. It tries each `<` as the start of type arguments, and does not.
    fn most_readings(&self, has_types: bool) -> u64 {
        let doublings = if has_types { self.open_angles as u32 } else { 0 };
        2u64.saturating_pow(doublings).saturating_mul(self.outer.len() as u64 + 1)
    }

    fn close(&mut self) {
        let closed = std::mem::replace(&mut self.current, self.outer.pop().unwrap_or_default());
        self.open_angles -= closed.open_angles;
        let stack = PER_BRACKET + closed.held + closed.longest + closed.item + closed.inner;
        self.current.inner = self.current.inner.max(stack);
    }

    /// The stack for the whole text.
    fn finish(mut self) -> u64 {
        for _ in 0..=self.outer.len() {
            self.close();
        }
        self.current.inner
    }
}

/// Whether a statement surely starts here, although no semicolon ended the one before.
fn starts_statement(token: &Token, follows_block: bool) -> bool {
    let is_after_end = follows_block || (token.follows == Ending::Operand && token.starts_line);
    let continues = matches!(token.text, "as" | "in" | "instanceof" | "is" | "of" | "satisfies");
    token.kind == Kind::Word && is_after_end && !continues
}
