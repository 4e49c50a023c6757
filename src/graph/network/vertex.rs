//! One file's edges: the files that its imports lead to, and when each is loaded.

use std::sync::Arc;

use super::Id;
use super::origins::{Origins, is_installed};
use super::patterns::{Listings, Pattern};
use crate::fs::yarn_paths;
use crate::graph::{Link, Node, Source, Workspace, real_path};
use crate::resolve::Project;
use crate::syntax::{Form, Import, Outline, Syntax};

/// What an importer has to do with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tie {
    /// A static import, which loads it at the start.
    Imported,
    /// A `require` that runs at the start.
    Required,
    /// `import()`
    ImportedLater,
    /// A `require` in a function.
    RequiredLater,
    /// Only tsc reads it.
    Types,
    /// tsc erases the import, but copies the values of an enum.
    Inlined,
    /// It is named, and not run as a module of the importer's.
    Named,
    /// It was built from a source, to which another edge leads.
    Output,
    /// It is in an installed package. Whether tsc erases the import is left open, since that takes long to find out.
    Installed,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge<Target = Id> {
    /// An index into the outline's imports. Beyond their end, it goes on into the vertex's patterns.
    pub import: u32,
    pub target: Target,
    pub tie: Tie,
}

impl<Target> Edge<Target> {
    /// Whether the file at its end is part of the project, so that its imports count too.
    pub fn leads_on(&self) -> bool {
        !matches!(self.tie, Tie::Output | Tie::Installed)
    }
}

pub struct Vertex<Target = Id> {
    pub outline: Arc<Outline>,
    /// `None` for a file that is no source, and for one that has a `failure`.
    pub project: Option<Arc<Project>>,
    /// In the order of the imports. The first edge of an import leads to the file that best stands for it.
    pub edges: Vec<Edge<Target>>,
    pub patterns: Vec<Pattern>,
    /// The imports of which no source is known, by index.
    pub loose_ends: Vec<u32>,
    /// An import map holds for it. A page's holds for the scripts that it reaches, which an edit of any can change.
    pub is_mapped: bool,
    /// Why none of its imports could be resolved.
    pub failure: Option<String>,
}

/// What has been found out about the disk on the way to edges.
#[derive(Default)]
pub struct Lookups {
    pub origins: Origins,
    pub listings: Listings,
}

impl<Target> Vertex<Target> {
    pub fn is_source(&self) -> bool {
        self.project.is_some() || self.failure.is_some()
    }
}

impl Vertex<String> {
    /// The links are not kept, since they take ten times the memory of the edges.
    pub fn read(workspace: &Workspace, lookups: &Lookups, path: &str) -> Self {
        let without_edges = |failure| {
            let (outline, project, edges, patterns, loose_ends) = Default::default();
            Self { outline, project, edges, patterns, loose_ends, is_mapped: false, failure }
        };
        if Syntax::of(path).is_none() {
            return without_edges(None);
        }
        let link =
            |source| Node::new(workspace, source).map_err(|failure| format!("Cannot check {path}: {}", failure.reason));
        match workspace.source(path).and_then(link) {
            Ok(node) => Self::of(workspace, lookups, &node),
            Err(message) => without_edges(Some(message)),
        }
    }

    pub fn of(workspace: &Workspace, lookups: &Lookups, node: &Node) -> Self {
        let (source, mut edges, mut loose_ends) = (&node.source, Vec::new(), Vec::new());
        for (index, (import, link)) in (0..).zip(node.imports()) {
            let (targets, is_loose) = targets_of(workspace, &lookups.origins, source, import, link);
            edges.extend(targets.into_iter().map(|(target, tie)| Edge { import: index, target, tie }));
            loose_ends.extend(is_loose.then_some(index));
        }
        let patterns = Pattern::all_in(workspace, node);
        for (index, pattern) in (source.outline.imports.len() as u32..).zip(&patterns) {
            let tie = if pattern.is_eager { Tie::Imported } else { Tie::ImportedLater };
            let files = if pattern.is_exact() { pattern.files(workspace, &lookups.listings) } else { Vec::new() };
            // Vite's `transformGlobImport` leaves the importer out.
            let others = files.into_iter().filter(|file| *file != source.path);
            edges.extend(others.map(|target| Edge { import: index, target, tie }));
        }
        let (outline, project) = (Arc::clone(&source.outline), Some(Arc::clone(&source.project)));
        Self { outline, project, edges, patterns, loose_ends, is_mapped: node.builds.mapped.is_some(), failure: None }
    }

    pub fn numbered(self, mut number: impl FnMut(&str) -> Id) -> Vertex {
        let Self { outline, project, edges, patterns, loose_ends, is_mapped, failure } = self;
        let edges = edges.iter().map(|edge| Edge { import: edge.import, target: number(&edge.target), tie: edge.tie });
        Vertex { outline, project, edges: edges.collect(), patterns, loose_ends, is_mapped, failure }
    }
}

/// The files behind one import, and whether it is a loose end.
fn targets_of(
    workspace: &Workspace,
    origins: &Origins,
    source: &Source,
    import: &Import,
    link: &Link,
) -> (Vec<(String, Tie)>, bool) {
    let real = |file: &str| real_file(workspace, file);
    let loaded = link.loaded_file().map(real);
    let typed = if link.typed_file() == link.loaded_file() { loaded.clone() } else { link.typed_file().map(real) };
    let is_own = |file: &&str| !is_installed(file, &source.path);
    let mut targets: Vec<(String, Tie)> = Vec::new();
    let mut add = |file: &str, tie| {
        if targets.iter().all(|(known, _)| known != file) {
            targets.push((file.to_owned(), if is_own(&file) { tie } else { Tie::Installed }));
        }
    };
    let (own_loaded, own_typed) = (loaded.as_deref().filter(is_own), typed.as_deref().filter(is_own));
    let origin = match own_loaded {
        Some(file) => origins.of_loaded(workspace, source, import, file, own_typed),
        None if link.loaded.is_err() => origins.of_unbuilt(workspace, source, import, own_typed),
        None => None,
    };

    let is_local = origin.is_some() || own_loaded.is_some();
    let tie = if is_local { tie_of(workspace, source, import, link) } else { Tie::Installed };
    origin.iter().for_each(|file| add(file, tie));
    loaded.iter().for_each(|file| add(file, if origin.is_some() { Tie::Output } else { tie }));
    link.variants.iter().for_each(|file| add(&real(file), tie));
    if let Some(file) = typed.as_deref().filter(|_| typed != loaded && typed != origin) {
        let declared = own_typed.and_then(|file| origins.of_output(workspace, source, import, file));
        // Declarations may be all that there is of a module, or of a `const enum`.
        let tie = if tie == Tie::Inlined { tie } else { Tie::Types };
        declared.iter().for_each(|file| add(file, tie));
        add(file, if declared.is_some() { Tie::Output } else { tie });
    }

    let is_loose = match own_loaded {
        Some(file) => origin.is_none() && origins.is_build_of_package(workspace, source, import, file),
        None => origin.is_none() && link.resolution().is_err(),
    };
    (targets, is_loose)
}

/// tsc keeps the links in a relative path, as does a resolver that preserves them. Yarn's virtual folders also give one
/// file several names.
fn real_file(workspace: &Workspace, file: &str) -> String {
    let file = yarn_paths::original(workspace.style(), file);
    real_path(&workspace.bundler, &file).unwrap_or_else(|| file.into_owned())
}

pub fn tie_of(workspace: &Workspace, source: &Source, import: &Import, link: &Link) -> Tie {
    if workspace.is_erased(source, import, link) || is_for_tsc_alone(import.form) {
        return if workspace.inlines_values(import, link) { Tie::Inlined } else { Tie::Types };
    }
    match import.form {
        _ if takes_as_data(import) => Tie::Named,
        Form::Static | Form::SideEffect | Form::BlockSource => Tie::Imported,
        Form::Require | Form::ImportEquals if import.is_deferred => Tie::RequiredLater,
        Form::Require | Form::ImportEquals => Tie::Required,
        Form::Dynamic => Tie::ImportedLater,
        _ => Tie::Named,
    }
}

pub fn is_for_tsc_alone(form: Form) -> bool {
    matches!(form, Form::ReferencePath | Form::ReferenceTypes | Form::Augmentation | Form::JsDoc)
}

/// Whether the importer gets the file's text, its URL or a worker, so that the file does not run beside it.
fn takes_as_data(import: &Import) -> bool {
    let query = import.specifier.split_once('?').map_or("", |(_, query)| query);
    let is_data_loader = |name| matches!(name, "raw-loader" | "file-loader" | "url-loader" | "worker-loader");
    query.split('&').any(|flag| matches!(flag, "raw" | "url" | "worker" | "sharedworker"))
        || import.specifier.rsplit_once('!').is_some_and(|(loaders, _)| loaders.split(['!', '?']).any(is_data_loader))
        || matches!(import.attribute("type"), Some("text" | "bytes" | "file"))
}
