//! The tokens of a style sheet, in one flat row. cssparser reads each of them, and what Sass and Less add to CSS is
//! handled here: comments that start with `//`, and statements that end with their line.

use std::ops::Range;

use cssparser::{Parser, Token};

use crate::syntax::StyleLanguage;
use crate::syntax::draft::Draft;

pub struct Piece<'s> {
    pub token: Token<'s>,
    pub span: Range<usize>,
    /// A comment before it keeps webpack away from it.
    pub is_ignored: bool,
}

/// Leaves out white space, and tells the draft of comments. The end of a line of indented Sass is given as a `;`.
pub fn tokenize<'s>(source: &'s str, language: StyleLanguage, draft: &mut Draft) -> Vec<Piece<'s>> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut start = if source.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let mut is_ignored = false;
    while start < source.len() {
        let (token, length) = match comment_length(source, start, language) {
            Some(length) => (Token::Comment(&source[start..start + length]), length),
            None => first_token(&source[start..]),
        };
        let span = start..start + length;
        start = span.end;
        match token {
            Token::Comment(text) => {
                draft.add_comment(span.start as u32..span.end as u32, text);
                is_ignored |= text.split_whitespace().collect::<String>().contains("webpackIgnore:true");
            }
            Token::WhiteSpace(space) if language == StyleLanguage::Sass && space.contains(['\n', '\r']) => {
                pieces.push(Piece { token: Token::Semicolon, span, is_ignored });
            }
            Token::WhiteSpace(_) => {}
            _ => {
                let ends_declaration = matches!(token, Token::Semicolon | Token::CloseCurlyBracket);
                pieces.push(Piece { token, span, is_ignored });
                is_ignored &= !ends_declaration;
            }
        }
    }
    pieces
}

/// A parser of its own for each token sees no nesting, and so never recurses.
fn first_token(text: &str) -> (Token<'_>, usize) {
    let mut parser = Parser::new(text);
    let token = parser.next_including_whitespace_and_comments().cloned().unwrap_or(Token::Semicolon);
    (token, parser.position().byte_index().max(text.ceil_char_boundary(1)))
}

/// The length of the comment at `start`, if it is of a kind that CSS does not have.
fn comment_length(source: &str, start: usize, language: StyleLanguage) -> Option<usize> {
    let rest = &source[start..];
    let is_line_comment = language != StyleLanguage::Css && rest.starts_with("//");
    if language == StyleLanguage::Sass && (is_line_comment || rest.starts_with("/*")) {
        let before = source[..start].trim_end_matches([' ', '\t']);
        if before.is_empty() || before.ends_with(['\n', '\r', '\u{feff}']) {
            return Some(indented_length(rest, start - before.len()));
        }
    }
    is_line_comment.then(|| rest.find(['\n', '\r']).unwrap_or(rest.len()))
}

/// In indented Sass, a comment on a line of its own takes in the lines below that are indented further.
fn indented_length(text: &str, indentation: usize) -> usize {
    let mut lines = text.split_inclusive('\n');
    let first = lines.next().unwrap_or_default();
    let is_inside = |line: &&str| line.trim().is_empty() || line.len() - line.trim_start().len() > indentation;
    text[..first.len() + lines.take_while(is_inside).map(str::len).sum::<usize>()].trim_end().len()
}
