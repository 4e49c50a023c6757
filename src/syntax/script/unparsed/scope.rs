//! A guess, from tokens alone, at whether code stands in a function or in a `try`.

use super::Scanner;
use crate::syntax::tokens::Kind;

/// What is known of the code between one pair of brackets.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    pub is_guarded: bool,
    pub is_deferred: bool,
    /// The current statement or element has had a `=>`, or the `function` before a body.
    pub is_in_function: bool,
    /// The current statement has had an `if`, `switch` or the like, whose braces are no function's.
    is_in_control: bool,
    /// The current statement or element has had a `)`, as a method has before its body.
    has_parameters: bool,
    /// The index of the mock whose arguments these are.
    pub mock: Option<usize>,
}

impl Scanner<'_, '_> {
    /// Brings `scope` up to date for the token at the index.
    pub fn follow_scopes(&mut self, index: usize) {
        let (token, before) = (self.tokens[index], self.text(index.wrapping_sub(1)));
        let scope = &mut self.scope;
        if self.depths[index] > self.outer.len() {
            let is_method = token.text == "{" && scope.has_parameters && !scope.is_in_control;
            let is_function = scope.is_in_function || is_method;
            let is_guarded = before == "try" || (scope.is_guarded && !is_function);
            let mock = scope.mock.filter(|_| !is_function);
            self.outer.push(*scope);
            *scope = Scope { is_guarded, is_deferred: scope.is_deferred || is_function, mock, ..Scope::default() };
        } else if self.depths[index] < self.outer.len() {
            *scope = self.outer.pop().unwrap_or_default();
            scope.has_parameters |= token.text == ")";
        }
        let starts_statement = token.starts_line
            && (matches!(token.text, "const" | "export" | "import" | "let" | "module" | "try" | "var")
                || (before == "}" && token.kind == Kind::Word));
        // The comma of `Map<A, B>` in a return type does not end the function that it belongs to.
        let ends_element = token.text == "," && (scope.is_in_function || before == "}");
        if token.text == ";" || token.text == "=" && !scope.is_in_function || ends_element || starts_statement {
            (scope.is_in_function, scope.is_in_control, scope.has_parameters) = (false, false, false);
        }
        match (token.kind, token.text) {
            (Kind::Punctuation, "=>") => scope.is_in_function = true,
            (Kind::Word, "catch" | "for" | "if" | "switch" | "while") => scope.is_in_control = true,
            _ => {}
        }
    }
}
