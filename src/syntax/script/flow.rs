//! Telling JavaScript with Flow annotations from JavaScript with a mistake in it.

use crate::syntax::tokens::{Kind, Tokens};

/// Babel strips annotations whether or not a file says `@flow`, so syntax that only Flow has counts too.
pub fn is_flow(source: &str) -> bool {
    let mut recent = [""; 2];
    Tokens::new(source, 0, false).with_jsx().any(|token| {
        if token.kind == Kind::Comment {
            return token.text.contains("@flow") || token.text.contains("@noflow");
        }
        let is_name = token.kind == Kind::Word;
        let is_sign = match (recent, token.text) {
            ([_, "import"], "typeof") | ([_, "opaque"], "type") | ([_, "{"], "|") | ([_, ":"], "?") => true,
            (["import" | "export", "type"], next) => next != "from" && next != ",",
            ([_, "declare"], "class" | "const" | "export" | "function" | "module" | "var") => true,
            (["type", _], "=" | "<") | (["component" | "hook", _], "(") => recent[1].starts_with(char::is_alphabetic),
            (["{" | ",", "type" | "typeof"], _) => is_name,
            _ => false,
        };
        recent = [recent[1], token.text];
        is_sign
    })
}
