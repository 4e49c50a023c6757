//! Where tsc writes the output for a source, and the reverse. Free of I/O.

use super::typescript::{is_declaration, known_extension};
use crate::fs::PathStyle;

/// The folders of one build.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The folder that the output folders mirror.
    pub root: String,
    pub out_dir: Option<String>,
    pub declaration_dir: Option<String>,
    pub(super) keeps_jsx: bool,
    pub(super) style: PathStyle,
}

impl Layout {
    /// Follows tsc's `getOwnEmitOutputFilePath`. A path without an extension, or a folder, is only moved.
    pub fn script_of(&self, source: &str) -> Option<String> {
        Some(script_name(&self.moved(source, self.out_dir.as_deref())?, self.keeps_jsx))
    }

    /// Follows tsc's `getDeclarationEmitOutputFilePath`.
    pub fn declaration_of(&self, source: &str) -> Option<String> {
        let moved = self.moved(source, self.declaration_dir.as_deref().or(self.out_dir.as_deref()))?;
        let extension = known_extension(&moved);
        let declared = match extension {
            ".ts" | ".tsx" | ".js" | ".jsx" => ".d.ts",
            ".mts" | ".mjs" => ".d.mts",
            ".cts" | ".cjs" => ".d.cts",
            _ => return None,
        };
        Some([&moved[..moved.len() - extension.len()], declared].concat())
    }

    /// The files that would be compiled to `output`, in the order in which tsc looks for them.
    pub fn sources_of(&self, output: &str) -> Vec<String> {
        let folder = self.declaration_dir.as_ref().filter(|_| is_declaration(output)).or(self.out_dir.as_ref());
        let moved_back = match folder {
            Some(folder) => self.style.below(folder, output).map(|rest| self.style.join(&self.root, rest)),
            None => Some(output.to_owned()),
        };
        let Some(path) = moved_back else { return Vec::new() };
        let extension = known_extension(&path);
        let stem = &path[..path.len() - extension.len()];
        source_extensions(extension).iter().map(|source| [stem, source].concat()).collect()
    }

    fn moved(&self, source: &str, folder: Option<&str>) -> Option<String> {
        match folder {
            _ if is_declaration(self.style.split_last(source).1) => None,
            Some(folder) => Some(self.style.join(folder, self.style.below(&self.root, source)?)),
            None => Some(source.to_owned()),
        }
    }
}

/// A path or a specifier with the extension of the JavaScript that is made of it. Follows tsc's `getOutputExtension`.
pub(super) fn script_name(name: &str, keeps_jsx: bool) -> String {
    match name.rsplit_once('.') {
        Some((stem, "tsx" | "jsx")) if keeps_jsx => format!("{stem}.jsx"),
        Some((stem, "ts" | "tsx" | "jsx")) => format!("{stem}.js"),
        Some((stem, "mts")) => format!("{stem}.mjs"),
        Some((stem, "cts")) => format!("{stem}.cjs"),
        _ => name.to_owned(),
    }
}

/// The extensions of the sources from which an output with this extension can be made.
pub(super) fn source_extensions(output: &str) -> &'static [&'static str] {
    match output {
        ".js" | ".d.ts" => &[".tsx", ".ts", ".jsx", ".js"],
        ".jsx" => &[".tsx", ".jsx"],
        ".mjs" | ".d.mts" => &[".mts", ".mjs"],
        ".cjs" | ".d.cts" => &[".cts", ".cjs"],
        ".json" => &[".json"],
        _ => &[],
    }
}

/// The innermost folder that holds all the files. Follows tsc's `computeCommonSourceDirectoryOfFilenames`.
pub fn common_folder(style: PathStyle, files: &[String]) -> String {
    let mut folder = files.first().map(|file| style.join(file, "..")).unwrap_or_default();
    for file in files {
        while style.below(&folder, file).is_none() && !style.names_folder(&folder) {
            folder = style.join(&folder, "..");
        }
    }
    folder
}
