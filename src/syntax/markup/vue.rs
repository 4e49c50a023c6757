//! Vue's single-file components.

use super::blocks::SharedScript;
use super::tag::Tag;
use super::walk::Walk;
use crate::syntax::draft::Draft;
use crate::syntax::{Form, Syntax, TooComplex};

pub fn read_vue(source: &str) -> Result<Draft, TooComplex> {
    let mut walk = Walk::new(source, 0, Syntax::Vue);
    let mut scripts = Vec::new();
    while let Some(element) = walk.next_element() {
        let tag = &element.tag;
        if !element.is_at_top {
            read_assets(&mut walk, tag);
            continue;
        }
        let syntax = match tag.name.as_str() {
            "script" => walk.script_language(tag).map(|language| {
                scripts.push(SharedScript { span: element.raw_text.clone(), language });
                Syntax::Script(language)
            }),
            "style" => walk.read_style(&element).map(Syntax::Style),
            "template" if !element.raw_text.is_empty() => walk.unread(tag, tag.value("lang").unwrap_or_default()),
            _ => None,
        };
        walk.add_attribute(tag, "src", Form::BlockSource, syntax.unwrap_or(Syntax::Vue));
    }
    walk.read_shared_scripts(&scripts)?;
    Ok(walk.draft)
}

/// Follows the defaults of `transformAssetUrls` in @vue/compiler-sfc, and its `isRelativeUrl`.
fn read_assets(walk: &mut Walk, tag: &Tag) {
    let attributes: &[&str] = match tag.name.as_str() {
        "img" | "source" => &["src"],
        "video" => &["src", "poster"],
        "image" | "use" => &["href", "xlink:href"],
        _ => &[],
    };
    for name in attributes.iter().filter(|name| tag.value(name).is_some_and(|url| url.starts_with(['.', '~', '@']))) {
        walk.add_attribute(tag, name, Form::TemplateAsset, Syntax::Vue);
    }
}
