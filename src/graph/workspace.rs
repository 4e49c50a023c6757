//! What the checks of a project share: resolvers, parsed files, and which files make up each program.

use std::sync::Arc;

use super::{Memo, Sources, find_file, format_of, map_in_parallel, reachable, written_kind};
use crate::cache::{Access, Cache};
use crate::fs::{FileSystem, PathStyle, files_below};
use crate::resolve::{Format, Kind, Mode, Options, Project, Resolver};
use crate::syntax::{Form, Import, Outline, is_typescript};

pub struct Workspace {
    pub typescript: Resolver,
    pub bundler: Resolver,
    pub sources: Sources,
    listed: Memo<String, Vec<String>>,
    links: Memo<String, Vec<String>>,
}

pub struct Source {
    pub path: String,
    pub outline: Arc<Outline>,
    pub project: Arc<Project>,
}

impl Source {
    /// Whether its config takes it as a root.
    pub fn is_listed(&self) -> bool {
        self.project.config.as_ref().is_some_and(|config| config.compiles(&self.path))
    }
}

/// Tells projects apart. It is empty for the one of the files that have no config.
pub fn config_path(project: &Project) -> &str {
    project.config.as_ref().map_or("", |config| &config.path)
}

impl Workspace {
    pub fn new(fs: Arc<dyn FileSystem>, options: &Options) -> Result<Self, String> {
        let cache = Arc::new(Cache::new(Arc::clone(&fs)));
        let resolver = |mode| Resolver::new(Options { mode, ..options.clone() }, Arc::clone(&cache));
        Ok(Self {
            typescript: resolver(Mode::TypeScript)?,
            bundler: resolver(Mode::Bundler)?,
            sources: Sources::new(fs),
            listed: Memo::default(),
            links: Memo::default(),
        })
    }

    pub fn style(&self) -> PathStyle {
        self.sources.fs.style()
    }

    pub fn project_of(&self, path: &str) -> Result<Arc<Project>, String> {
        let origin = self.typescript.session(Access::Disk, |session| session.origin(&session.file(path)?));
        let project =
            origin.map_err(|failure| failure.reason).and_then(|origin| origin.project.ok_or("no config".into()));
        project.map_err(|reason| format!("Cannot check {path}: {reason}"))
    }

    pub fn source(&self, path: &str) -> Result<Source, String> {
        Ok(Source { path: path.to_owned(), outline: self.sources.outline(path), project: self.project_of(path)? })
    }

    /// Whether the file is in an `outDir` that lies inside `root`, and so only repeats a source.
    pub fn is_output_below(&self, root: &str, file: &str) -> bool {
        let holds = |folder: &str, path: &str| self.style().below(folder, path).is_some();
        self.project_of(file).is_ok_and(|project| {
            let is_separate = |folder: &&str| !holds(folder, root) && !holds(folder, config_path(&project));
            project.options.text("outDir").filter(is_separate).is_some_and(|folder| holds(folder, file))
        })
    }

    /// The kind under which tsc resolves an import, or `None` for that of the file.
    pub fn kind_for_tsc(&self, source: &Source, import: &Import) -> Option<Kind> {
        let becomes_require = import.form == Form::Dynamic
            && !source.project.keeps_dynamic_imports()
            && format_of(&self.typescript, &source.path) == Some(Format::CommonJs);
        if becomes_require { Some(Kind::Require) } else { written_kind(import) }
    }

    pub fn file_for_tsc(&self, source: &Source, import: &Import) -> Option<String> {
        find_file(&self.typescript, &import.specifier, &source.path, self.kind_for_tsc(source, import))
    }

    /// The files that a project's config takes as roots, whether or not git ignores them.
    pub fn listed_files(&self, project: &Project) -> Arc<Vec<String>> {
        self.listed.get(config_path(project).to_owned(), || {
            let Some(config) = &project.config else { return Vec::new() };
            let at = |place: String| {
                let below = files_below(&*self.sources.fs, &place, |name| !name.starts_with('.'));
                if below.is_empty() && self.sources.fs.stamp(&place).is_ok() { vec![place] } else { below }
            };
            config.source_places().iter().cloned().flat_map(at).filter(|file| config.compiles(file)).collect()
        })
    }

    /// The roots, and the files that tsc adds for their imports and references as far as `is_followed` allows.
    pub fn program(&self, roots: Vec<String>, is_followed: impl Fn(&str) -> bool + Sync) -> Vec<String> {
        let next = |file: &String| self.links_of(file).iter().filter(|link| is_followed(link)).cloned().collect();
        reachable(roots, |level| map_in_parallel(level, next))
    }

    fn links_of(&self, path: &str) -> Arc<Vec<String>> {
        self.links.get(path.to_owned(), || {
            let Ok(source) = self.source(path) else { return Vec::new() };
            let (directives, folder) = (&source.outline.directives, self.style().split_last(path).0);
            let is_read = |import: &&Import| import.form != Form::Require || !is_typescript(path);
            (source.outline.imports.iter().filter(is_read).filter_map(|import| self.file_for_tsc(&source, import)))
                .chain(directives.paths.iter().map(|reference| self.style().join(folder, reference)))
                .chain(directives.types.iter().filter_map(|name| self.types_named(name, path, &source.project)))
                .collect()
        })
    }

    /// The file that a name in `types` or `/// <reference types>` stands for.
    pub fn types_named(&self, name: &str, from: &str, project: &Project) -> Option<String> {
        let in_roots = project.options.texts("typeRoots").into_iter().map(|root| self.style().join(&root, name));
        let mut specifiers = in_roots.chain([format!("@types/{name}"), name.to_owned()]);
        specifiers.find_map(|specifier| {
            let as_kind = |kind| find_file(&self.typescript, &specifier, from, Some(kind));
            [Kind::Require, Kind::Import].into_iter().filter_map(as_kind).find(|file| is_typescript(file))
        })
    }
}
