//! Source files, each read and parsed once.

use std::sync::Arc;

use super::Memo;
use crate::fs::FileSystem;
use crate::syntax::{Language, Outline, Position, Script, TooComplex, outline, scan_script};
use crate::{limits, text};

pub struct Sources {
    pub fs: Arc<dyn FileSystem>,
    outlines: Memo<String, Outline>,
    scripts: Memo<String, Script>,
}

impl Sources {
    pub fn new(fs: Arc<dyn FileSystem>) -> Self {
        Self { fs, outlines: Memo::default(), scripts: Memo::default() }
    }

    pub fn text(&self, path: &str) -> Result<String, String> {
        let (bytes, _) = self.fs.read(path, limits::FILE_BYTES).map_err(|error| error.to_string())?;
        Ok(text::decode(&bytes).0.into_owned())
    }

    fn parse<T>(&self, path: &str, parse: impl FnOnce(&str) -> Result<T, TooComplex>) -> Result<T, String> {
        parse(&self.text(path)?).map_err(|error| error.to_string())
    }

    /// Empty for a file that is no source.
    pub fn outline(&self, path: &str) -> Arc<Outline> {
        self.outlines.get(path.to_owned(), || {
            let Some(language) = Language::of(path) else { return Outline::default() };
            let of_modules = |mut outline: Outline| {
                outline.imports.retain(|import| import.form.loads_module());
                outline
            };
            self.parse(path, |source| outline(source, language).map(of_modules)).unwrap_or_else(|reason| Outline {
                syntax_error: Some((Position { line: 1, column: 1 }, reason)),
                ..Outline::default()
            })
        })
    }

    /// Empty for a file that is not JavaScript, or cannot be parsed.
    pub fn script(&self, path: &str) -> Arc<Script> {
        self.scripts.get(path.to_owned(), || match Language::of(path) {
            Some(Language::JavaScript) => self.parse(path, scan_script).unwrap_or_default(),
            _ => Script::default(),
        })
    }
}
