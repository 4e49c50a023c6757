//! What all readers of a project share: resolvers, parsed files, and what has been worked out from them.

use std::sync::Arc;

use super::ambient::DeclaredModules;
use super::erasure::Meanings;
use super::settings::SettingsByFolder;
use super::spellings::Spellings;
use super::{Builds, Memo, Node, Omissions, Settings, Sources, real_path};
use crate::bundlers::Bundler;
use crate::cache::{Access, Cache};
use crate::failure::Failure;
use crate::fs::{FileSystem, PathStyle};
use crate::resolve::{Mode, Options, Project, Resolver, split_package_name};
use crate::syntax::Outline;

pub struct Workspace {
    pub typescript: Resolver,
    /// It has the user's options alone. [`Builds`] adds those of the project's bundler.
    pub bundler: Resolver,
    pub sources: Sources,
    pub spellings: Spellings,
    settings: SettingsByFolder,
    pub(super) derived: Derived,
}

/// What is worked out from parsed files and from the resolvers' cache. Any change drops all of it.
#[derive(Default)]
pub(super) struct Derived {
    nodes: Memo<String, Result<Arc<Node>, String>>,
    builds_by_folder: Memo<String, Result<Arc<Builds>, Failure>>,
    builds_by_tools: Memo<Vec<(&'static str, String)>, Builds>,
    /// The roots of each config.
    pub listed: Memo<String, Vec<String>>,
    /// The files that tsc adds to a program for each file.
    pub program_links: Memo<String, Vec<String>>,
    /// By config.
    pub declared: Memo<String, DeclaredModules>,
    pub meanings: Meanings,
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
    /// Fails with a message that names an unusable option.
    pub fn new(fs: Arc<dyn FileSystem>, options: &Options, omissions: Omissions) -> Result<Self, String> {
        let cache = Arc::new(Cache::new(Arc::clone(&fs)));
        let bundler = Resolver::new(Options { mode: Mode::Bundler, ..options.clone() }, cache)?;
        let working_directory = real_path(&bundler, &options.working_directory).unwrap_or_default();
        Ok(Self {
            typescript: bundler.with_options(Options { mode: Mode::TypeScript, ..options.clone() })?,
            bundler,
            settings: SettingsByFolder::new(omissions, &working_directory, fs.style())?,
            spellings: Spellings::new(Arc::clone(&fs)),
            sources: Sources::new(fs),
            derived: Derived::default(),
        })
    }

    pub fn style(&self) -> PathStyle {
        self.sources.fs.style()
    }

    /// Takes a real path. Fails where the file's config cannot be read.
    pub fn node(&self, path: &str) -> Result<Arc<Node>, String> {
        (*self.derived.nodes.get(path, || self.link(self.source(path)?).map(Arc::new))).clone()
    }

    /// The same for a text that may not be saved yet. Nothing of it is kept.
    pub fn node_of_text(&self, path: &str, text: &str) -> Result<Node, String> {
        let outline = Arc::new(Sources::outline_of_text(path, text));
        self.link(Source { path: path.to_owned(), outline, project: self.project_of(path)? })
    }

    fn link(&self, source: Source) -> Result<Node, String> {
        let path = source.path.clone();
        Node::new(self, source).map_err(|failure| format!("Cannot check {path}: {}", failure.reason))
    }

    /// Takes the absolute paths of files and folders that were created, changed or removed. Only they are read again.
    pub fn invalidate(&mut self, paths: &[String]) {
        // Sources are known by their real paths, which what is gone has only before the cache hears of it.
        let real_paths = || paths.iter().filter_map(|path| real_path(&self.bundler, path)).collect::<Vec<_>>();
        let before = real_paths();
        self.bundler.cache().invalidate(paths);
        self.sources.forget(&[paths, &before, &real_paths()].concat());
        self.forget_derived();
    }

    /// Compares all that was read with the disk, and drops what has changed.
    pub fn refresh(&mut self) {
        self.bundler.cache().refresh();
        self.sources.forget_changed();
        self.forget_derived();
    }

    fn forget_derived(&mut self) {
        self.derived = Derived::default();
        self.spellings = Spellings::new(Arc::clone(&self.sources.fs));
        self.settings.forget();
    }

    pub fn settings_of(&self, path: &str) -> Result<Arc<Settings>, String> {
        self.settings.get(&self.bundler, self.style().split_last(path).0)
    }

    pub fn builds_of(&self, file: &str) -> Result<Arc<Builds>, Failure> {
        let folder = self.style().split_last(file).0;
        let detect = || {
            let found = self.bundler.session(Access::Disk, |session| {
                session.view.unless_faulted(Bundler::of(&session.view, session.view.tree.folder_at(folder)))
            });
            let bundler = found?.unwrap_or_else(|| Bundler::unknown(self.style()));
            Ok(self.derived.builds_by_tools.get(&bundler.key(), || Builds::new(bundler, &self.bundler)))
        };
        (*self.derived.builds_by_folder.get(folder, detect)).clone()
    }

    /// The folder of the nearest package.json.
    pub fn package_folder(&self, file: &str) -> Option<String> {
        self.bundler.session(Access::Disk, |session| {
            Some(session.view.package_around(session.file(file).ok()?.folder)?.folder.path().to_owned())
        })
    }

    /// The folder of the package that a bare specifier names, if it is installed where the importer finds it.
    pub fn installed_package(&self, specifier: &str, importer: &str) -> Option<String> {
        let (name, style) = (split_package_name(specifier).0, self.style());
        if name.is_empty() || style.is_relative(specifier) || style.is_absolute(specifier) {
            return None;
        }
        self.bundler.session(Access::Disk, |session| {
            let (view, from) = (&session.view, session.file(importer).ok()?.folder);
            let mut stores = self.bundler.installs.stores(view, from, name);
            Some(stores.find_map(|store| view.enter(&store.locate(view, name)?))?.path().to_owned())
        })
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
}
