//! MDX: Markdown in which a block that starts with `import` or `export`, at the very start of a line, is code.

use super::walk::Walk;
use crate::syntax::draft::Draft;
use crate::syntax::tokens::{Ending, Kind, Tokens, end_of_group};
use crate::syntax::{Language, Syntax, TooComplex};

pub fn read_mdx(source: &str) -> Result<Draft, TooComplex> {
    let mut walk = Walk::new(source, 0, Syntax::Mdx);
    let mut offset = front_matter_end(source);
    // Code cannot interrupt a paragraph.
    let mut is_in_paragraph = false;
    // The fence of Docusaurus's `mdx-code-block`, whose content is MDX and not a sample.
    let mut live_fence = None;
    while let Some(line) = source[offset..].split_inclusive('\n').next() {
        let (start, text) = (offset, line.trim());
        let text_start = start + line.len() - line.trim_start().len();
        offset += line.len();
        let was_in_paragraph = std::mem::take(&mut is_in_paragraph);
        if let Some((fence, info)) = opening_fence(text) {
            if info == "mdx-code-block" {
                live_fence = Some(fence);
            } else if live_fence.take_if(|open| closes(text, open)).is_none() {
                offset = end_of_line_where(source, offset, |line| closes(line, fence));
            }
        } else if !was_in_paragraph && (line.starts_with("import ") || line.starts_with("export ")) {
            offset = code_end(source, start);
            walk.read_script(start..offset, Language::JavaScript)?;
        } else if let Some((open, close)) =
            [("{/*", "*/"), ("<!--", "-->")].iter().find(|(open, _)| text.starts_with(open))
        {
            let content = &source[text_start + open.len()..];
            let end = content.find(close).map_or(source.len(), |at| text_start + open.len() + at + close.len());
            walk.draft.add_comment(text_start as u32..end as u32, content.split(close).next().unwrap_or_default());
            offset = end_of_line_where(source, end, |_| true);
        } else if let Some(backtick) = line.find("{`").filter(|_| text.starts_with(['<', '{']) || text.contains("={`"))
        {
            // A sample of code in a template, as in <Code code={`...`} />, may have blank lines.
            offset = offset.max(end_of_group(source, start + backtick + 1));
        } else {
            let is_tag = text.starts_with(['<', '{']) && text.ends_with(['>', '}']);
            let is_rule = text.chars().all(|c| matches!(c, '-' | '*' | '_' | '=' | ' '));
            is_in_paragraph = !is_tag && !is_rule && !text.starts_with('#');
        }
    }
    Ok(walk.draft)
}

/// The offset after the byte-order mark and the YAML or TOML with which the file starts.
fn front_matter_end(source: &str) -> usize {
    let text = source.trim_start_matches('\u{feff}');
    let start = source.len() - text.len();
    let Some(first) = text.split_inclusive('\n').next().filter(|line| matches!(line.trim_end(), "---" | "+++")) else {
        return start;
    };
    let is_closed = text.lines().skip(1).any(|line| line.trim_end() == first.trim_end());
    if is_closed { end_of_line_where(source, start + first.len(), |line| line == first.trim_end()) } else { start }
}

/// The offset after the first line from `start` on that passes the test when trimmed, or else the end of the text.
fn end_of_line_where(source: &str, start: usize, is_last: impl Fn(&str) -> bool) -> usize {
    let mut end = start;
    for line in source[start..].split_inclusive('\n') {
        end += line.len();
        if is_last(line.trim()) {
            break;
        }
    }
    end
}

/// The backticks or tildes with which a fenced block starts, also as an item of a list, and the words after them.
fn opening_fence(line: &str) -> Option<(&str, &str)> {
    let text = line.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '-' | '*' | '+' | '.' | ')' | ' '));
    let mark = text.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let (fence, info) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (fence.len() >= 3 && (mark == '~' || !info.contains('`'))).then_some((fence, info.trim()))
}

fn closes(line: &str, fence: &str) -> bool {
    line.starts_with(fence) && line.chars().all(|c| fence.starts_with(c))
}

/// Code ends at a blank line, unless it is plainly not complete there. It also ends at a fence.
fn code_end(source: &str, start: usize) -> usize {
    let mut tokens = Tokens::new(source, start, false);
    let (mut end, mut depth, mut last) = (start, 0, "");
    while let Some(token) = tokens.next() {
        let follows_blank_line = source[end..token.start].matches('\n').nth(1).is_some();
        // JSX ends in `>`, which is otherwise an operator.
        let is_complete = token.follows != Ending::Operator || matches!(last, ";" | ">");
        let is_fence = token.starts_line && source[token.start..].starts_with("```");
        if depth == 0 && ((follows_blank_line && is_complete) || is_fence) {
            break;
        }
        (end, depth) = (token.end(), tokens.depth());
        last = if token.kind == Kind::Comment { last } else { token.text };
    }
    end
}
