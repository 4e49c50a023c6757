//! The comments that tsc reads.

use oxc_ast::ast::Program;
use oxc_span::GetSpan;

use crate::syntax::position::Lines;

#[derive(Debug, Default)]
pub struct Directives {
    /// `/// <reference path="..." />`
    pub paths: Vec<String>,
    /// `/// <reference types="..." />`
    pub types: Vec<String>,
    /// `// @ts-nocheck`
    pub no_check: bool,
    /// The lines that `@ts-ignore` and `@ts-expect-error` silence, in order.
    pub silenced_lines: Vec<u32>,
}

impl Directives {
    pub(super) fn of(program: &Program) -> Self {
        let source = program.source_text;
        let code_start = program.body.first().map_or(u32::MAX, |statement| statement.span().start);
        let mut lines = Lines::new(source);
        let mut directives = Self::default();
        for comment in &program.comments {
            let content = comment.content_span().source_text(source);
            let last_line = content.trim_end().lines().next_back().unwrap_or_default();
            let text = last_line.trim_start_matches(['/', '*', ' ', '\t']);
            if text.starts_with("@ts-ignore") || text.starts_with("@ts-expect-error") {
                // It applies to the next line that is neither blank nor a line comment.
                let following = source[comment.span.end as usize..].lines().skip(1).map(str::trim_start);
                let passed = following.take_while(|line| line.is_empty() || line.starts_with("//")).count();
                directives.silenced_lines.push(lines.position(comment.span.end).line + 1 + passed as u32);
            } else if comment.span.end <= code_start {
                directives.no_check |= text.starts_with("@ts-nocheck");
                if let Some(tag) = text.strip_prefix("<reference").filter(|_| content.starts_with('/')) {
                    directives.paths.extend(attribute(tag, "path"));
                    directives.types.extend(attribute(tag, "types"));
                }
            }
        }
        directives
    }
}

fn attribute(tag: &str, name: &str) -> Option<String> {
    tag.match_indices(name).find_map(|(index, _)| {
        let value = tag[index + name.len()..].trim_start().strip_prefix('=')?.trim_start();
        let quote = value.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        Some(value[1..].split_once(quote)?.0.to_owned())
    })
}
