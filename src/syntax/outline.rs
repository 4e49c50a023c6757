//! All that the graph and the checks need to know of one file.

use super::guard::TooComplex;
use super::import::{ComputedImport, Import};
use super::language::Syntax;
use super::position::Position;
use super::script::{self, Directives, Exports};
use super::{markup, style};

#[derive(Debug, Default)]
pub struct Outline {
    /// In source order. URLs of other hosts, `data:` URLs and `#fragments` in style sheets and pages are left out, and
    /// so are Sass's built-in modules.
    pub imports: Vec<Import>,
    pub computed_imports: Vec<ComputedImport>,
    pub exports: Exports,
    /// The names and patterns of `declare module`. In a module that syntax only augments, and is not listed.
    pub ambient_modules: Vec<String>,
    pub directives: Directives,
    /// `None` if the file has no JSX.
    pub jsx: Option<Jsx>,
    /// The JSON of each `<script type="importmap">` in a page.
    pub import_maps: Vec<String>,
    /// The blocks of a component that are in a language without a reader, each with the name of that language.
    pub unread_blocks: Vec<(Position, String)>,
    /// Why a script could not be parsed. Nothing else is known of it then, but the other blocks of a component are read.
    pub syntax_error: Option<(Position, String)>,
    /// The cause in `syntax_error` is not the syntax: the file is unreadable, or beyond the parser's bounds.
    pub is_refused: bool,
}

/// What tsc needs to compile a file's JSX. The comments named here take the place of the tsconfig's options.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jsx {
    /// Where the first element starts.
    pub position: Position,
    pub has_fragment: bool,
    /// `@jsx h`
    pub factory: Option<String>,
    /// `@jsxFrag Fragment`
    pub fragment_factory: Option<String>,
    /// `@jsxImportSource preact`
    pub import_source: Option<String>,
    /// `@jsxRuntime classic` or `automatic`
    pub runtime: Option<String>,
}

impl Jsx {
    pub(super) fn at(position: Position) -> Self {
        let (factory, fragment_factory, import_source, runtime) = Default::default();
        Self { position, has_fragment: false, factory, fragment_factory, import_source, runtime }
    }
}

/// Reads a text, which may start with a byte-order mark. Spans count the bytes of that very text.
pub fn outline(source: &str, syntax: impl Into<Syntax>) -> Result<Outline, TooComplex> {
    let syntax = syntax.into();
    let draft = match syntax {
        Syntax::Script(language) => script::read(source, language)?,
        Syntax::Style(language) => style::read(source, language),
        Syntax::Vue => markup::read_vue(source)?,
        Syntax::Svelte => markup::read_svelte(source)?,
        Syntax::Astro => markup::read_astro(source)?,
        Syntax::Mdx => markup::read_mdx(source)?,
        Syntax::Html => markup::read_page(source)?,
    };
    Ok(draft.finish(source, matches!(syntax, Syntax::Script(_))))
}
