//! The record of one request, for `explain`.

use std::collections::BTreeSet;

use crate::fs::yarn_paths::{on_disk, split_archive};
use crate::fs::{EntryKind, PathStyle};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// The tsconfig or the rules in force.
    Config,
    Conditions,
    /// A path was tried, and is there.
    Found,
    /// A path was tried, and is not there.
    Missing,
    Symlink,
    /// A package, or a field of its package.json other than the next two.
    Package,
    Exports,
    Imports,
    /// `paths`, `baseUrl`, `rootDirs`, `outDir` or `typeRoots`.
    Tsconfig,
    /// `alias`, `fallback` or the `browser` map.
    Alias,
    /// An entry of an import map.
    Map,
    /// tsc went on from a condition that matched but gave no file, where Node would stop.
    Fallback,
    /// Any other decision.
    Rule,
}

impl StepKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Config => "config",
            Self::Conditions => "conditions",
            Self::Found => "found",
            Self::Missing => "missing",
            Self::Symlink => "symlink",
            Self::Package => "package",
            Self::Exports => "exports",
            Self::Imports => "imports",
            Self::Tsconfig => "tsconfig",
            Self::Alias => "alias",
            Self::Map => "import-map",
            Self::Fallback => "fallback",
            Self::Rule => "rule",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub kind: StepKind,
    pub message: String,
    pub path: Option<String>,
}

/// One look into `exports` or `imports`.
#[derive(Debug)]
pub struct MappingUse {
    /// The package's folder.
    pub folder: String,
    pub is_imports: bool,
    pub request: String,
    pub key: Option<String>,
    /// The targets that the conditions led to, with their `*` filled in.
    pub targets: Vec<String>,
}

#[derive(Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// The conditions in force, where the mode has any.
    pub conditions: Vec<String>,
    pub mappings: Vec<MappingUse>,
    files: BTreeSet<String>,
    folders: BTreeSet<String>,
    missing: BTreeSet<String>,
}

/// The paths whose change can change an answer, sorted.
#[derive(Debug, Default)]
pub struct Dependencies {
    pub files: Vec<String>,
    pub missing: Vec<String>,
}

impl Trace {
    pub(super) fn depend_on(&mut self, style: PathStyle, path: &str, kind: Option<EntryKind>) {
        // A watcher can be given neither a virtual path nor one in an archive.
        let is_in_archive = split_archive(style, path).is_some_and(|(_, inner)| !inner.is_empty());
        let Some(path) = on_disk(style, path).filter(|_| !is_in_archive) else { return };
        match kind {
            Some(EntryKind::Folder) => self.folders.insert(path),
            Some(_) => self.files.insert(path),
            None => self.missing.insert(path),
        };
    }

    /// A folder is named only if nothing inside it is: nobody wants to watch every ancestor.
    pub fn dependencies(&self, style: PathStyle) -> Dependencies {
        let holds_another = |folder: &&String| {
            let inside = format!("{folder}{}", style.separator());
            [&self.files, &self.folders, &self.missing]
                .iter()
                .any(|paths| paths.range(inside.clone()..).next().is_some_and(|path| path.starts_with(&inside)))
        };
        let files: BTreeSet<_> =
            self.folders.iter().filter(|folder| !holds_another(folder)).chain(&self.files).collect();
        Dependencies { files: files.into_iter().cloned().collect(), missing: self.missing.iter().cloned().collect() }
    }
}
