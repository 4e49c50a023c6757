//! How deeply the tokens of a text can be nested in one another, in bytes of the parser's stack.

use std::mem::take;

use super::TooComplex;
use crate::limits;
use crate::syntax::tokens::{Ending, Kind, Token};

// Bytes of stack, each about twice the most that was measured.
pub const PER_BRACKET: u64 = 4096;
pub const PER_TOKEN: u64 = 1024;

/// The text between one pair of brackets, as a row of items: statements, arguments, elements or members. Tokens of
/// different items are not nested in one another, with the exceptions that the fields name.
#[derive(Default)]
struct Level {
    /// The stack for the tokens of the current item.
    item: u64,
    /// The stack for the longest earlier item, which may still be open: `do a; while (b)` goes on after its `;`.
    longest: u64,
    /// The stack for what may go on past a comma, as `A<B, C<` does. It is held to the end of the statement.
    held_in_statement: u64,
    /// The stack for what goes on past a semicolon, as `if (a) b; else` does.
    held: u64,
    /// The most stack that any pair of brackets inside needs.
    inner: u64,
    /// How many `<` of this statement have had no `>`.
    open_angles: u64,
    /// How often the `<` of the levels around make the parser start this one again.
    restarts: u64,
}

impl Level {
    fn end_item(&mut self, ends_statement: bool) {
        let held = if ends_statement { take(&mut self.held_in_statement) } else { 0 };
        self.longest = self.longest.max(take(&mut self.item) + held);
    }

    /// The stack for all of the statement that may still be open.
    fn take_open(&mut self) -> u64 {
        take(&mut self.longest) + take(&mut self.item)
    }

    /// The parser tries each `<` as the start of type arguments, and does not remember a failure.
    fn readings(&self) -> u64 {
        self.restarts.saturating_add(1).saturating_mul(self.open_angles + 1)
    }
}

#[derive(Default)]
pub struct Nesting {
    outer: Vec<Level>,
    current: Level,
    follows_block: bool,
}

impl Nesting {
    /// Takes a token, and the number of brackets that are open after it.
    pub fn add(&mut self, token: &Token, depth: usize) -> Result<(), TooComplex> {
        if depth < self.outer.len() {
            self.close();
        }
        let level = &mut self.current;
        if token.text == "," {
            level.end_item(false);
        } else if token.text == ";" || starts_statement(token, self.follows_block) {
            level.end_item(matches!(token.text, ";" | "const" | "export"));
            level.open_angles = 0;
        }
        match token.text {
            "<" | "<<" => {
                level.held_in_statement += take(&mut level.item) + PER_BRACKET;
                level.open_angles += 1;
            }
            "extends" | "implements" | "@" => level.held_in_statement += take(&mut level.item) + PER_TOKEN,
            "else" => level.held += level.take_open() + PER_TOKEN,
            ">" => level.open_angles = level.open_angles.saturating_sub(1),
            "," | ";" => {}
            _ => level.item += PER_TOKEN,
        }
        self.follows_block = token.text == "}";
        if depth > self.outer.len() {
            let inner = Level { restarts: self.current.readings() - 1, ..Level::default() };
            self.outer.push(std::mem::replace(&mut self.current, inner));
        }
        if depth + self.current.open_angles as usize > limits::SOURCE_NESTING {
            Err(TooComplex::Nesting)
        } else {
            Ok(())
        }
    }

    /// How often the parser may come by this place. Besides each `<`, it tries each parenthesis once as the parameters
    /// of an arrow function.
    pub fn most_readings(&self, has_types: bool) -> u64 {
        let for_angles = if has_types { self.current.readings() } else { 1 };
        for_angles.saturating_mul(self.outer.len() as u64 + 1)
    }

    fn close(&mut self) {
        let closed = std::mem::replace(&mut self.current, self.outer.pop().unwrap_or_default());
        let own = closed.held + closed.held_in_statement + closed.longest + closed.item;
        self.current.inner = self.current.inner.max(PER_BRACKET + own + closed.inner);
    }

    /// The stack for the whole text.
    pub fn finish(mut self) -> u64 {
        for _ in 0..=self.outer.len() {
            self.close();
        }
        self.current.inner
    }
}

/// Whether a statement starts here, although no semicolon ended the one before.
fn starts_statement(token: &Token, follows_block: bool) -> bool {
    let is_after_end = follows_block || (token.follows == Ending::Operand && token.starts_line);
    let continues =
        matches!(token.text, "as" | "extends" | "implements" | "in" | "instanceof" | "is" | "of" | "satisfies");
    token.kind == Kind::Word && is_after_end && !continues
}
