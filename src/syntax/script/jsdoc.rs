//! The imports in a JSDoc comment that tsc resolves: `@import`, and `import('a')` in the type of a tag.

/// Gives slices of `content`.
pub fn specifiers_in_jsdoc(content: &str) -> Vec<&str> {
    let mut specifiers = Vec::new();
    if !content.contains("import") {
        return specifiers;
    }
    // A tag starts after white space, or after the comment's own star.
    let is_tag = |at: &usize| content[..*at].ends_with(|c: char| c.is_whitespace() || c == '*');
    let starts: Vec<usize> = memchr::memchr_iter(b'@', content.as_bytes()).filter(is_tag).collect();
    for (index, start) in starts.iter().enumerate() {
        let tag = &content[start + 1..starts.get(index + 1).copied().unwrap_or(content.len())];
        let (name, rest) = tag.split_at(tag.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(tag.len()));
        let type_text = match name {
            "import" => {
                specifiers
                    .extend(rest.match_indices("from").find_map(|(at, word)| string_in(&rest[at + word.len()..])));
                continue;
            }
            // These two may go without braces.
            "type" | "this" => type_in_braces(rest).or_else(|| rest.lines().next()),
            "arg" | "argument" | "augments" | "enum" | "exception" | "extends" | "implements" | "param" | "prop"
            | "property" | "return" | "returns" | "satisfies" | "template" | "throws" | "typedef" => {
                type_in_braces(rest)
            }
            _ => None,
        };
        let calls = type_text
            .into_iter()
            .flat_map(|text| text.match_indices("import").map(|(at, word)| &text[at + word.len()..]));
        specifiers.extend(calls.filter_map(|call| string_in(skip_margin(call).strip_prefix('(')?)));
    }
    specifiers
}

/// Skips white space, and the star with which each line of the comment starts.
fn skip_margin(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '*')
}

/// What stands between the braces with which the text starts.
fn type_in_braces(text: &str) -> Option<&str> {
    let inside = skip_margin(text).strip_prefix('{').filter(|inside| !inside.starts_with('@'))?;
    let mut depth = 1;
    let end = inside.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    Some(&inside[..end?])
}

/// What stands between the quotes with which the text starts.
fn string_in(text: &str) -> Option<&str> {
    let text = skip_margin(text);
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    Some(text[1..].split_once(quote)?.0).filter(|value| !value.contains('\n'))
}
