//! A tsconfig and a resolver's options, compiled into what the algorithms read.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use parking_lot::Mutex;

use super::typescript::{self, Dialect, Module, ModuleResolution};
use super::{ConfigChoice, Resolver};
use crate::cache::{Folder, FolderId, Package, Spot, Tree, View};
use crate::failure::{Code, Failure};
use crate::fs::PathStyle;
use crate::manifest::{PathMap, PathMatch};
use crate::tsconfig::{CompilerOptions, Config, Configs};
use crate::yarn::Installs;

pub struct Project {
    pub config: Option<Arc<Config>>,
    /// The config's, under those given to the resolver.
    pub options: CompilerOptions,
    pub module_resolution: ModuleResolution,
    pub(super) dialect: Dialect,
    pub(super) module: Module,
    pub(super) paths: Option<(PathMap, String)>,
    pub(super) base_url: Option<String>,
    mapping_folder: OnceLock<FolderId>,
    pub(super) root_dirs: Vec<String>,
    pub(super) type_roots: Vec<String>,
    pub(super) module_suffixes: Vec<String>,
    pub(super) custom_conditions: Vec<String>,
    /// `declarationDir`, then `outDir`.
    output_folders: Vec<String>,
    pub(super) switches: typescript::Switches,
}

impl Project {
    pub(super) fn new(config: Option<Arc<Config>>, options: CompilerOptions, dialect: Dialect) -> Self {
        let module = dialect.module(&options);
        let module_resolution = dialect.module_resolution(&options, module);
        Self {
            paths: options.paths().map(|(paths, base)| (PathMap::new(paths), base.to_owned())),
            base_url: options.text("baseUrl").map(Into::into),
            mapping_folder: OnceLock::new(),
            root_dirs: options.texts("rootDirs"),
            type_roots: options.texts("typeRoots"),
            module_suffixes: options.texts("moduleSuffixes"),
            custom_conditions: options.texts("customConditions"),
            output_folders: ["declarationDir", "outDir"]
                .iter()
                .filter_map(|option| options.text(option))
                .map(Into::into)
                .collect(),
            switches: typescript::Switches::new(&options, module, module_resolution),
            config,
            options,
            module_resolution,
            dialect,
            module,
        }
    }

    /// The entry of `paths` for a specifier, and the folder at which its targets start.
    #[inline]
    pub fn paths_match<'a>(&'a self, specifier: &'a str) -> Option<(PathMatch<'a>, &'a str)> {
        let (paths, base) = self.paths.as_ref().filter(|_| !PathStyle::Windows.is_relative(specifier))?;
        let found = paths.find(specifier)?;
        Some((
            PathMatch { fills_empty_star: self.dialect.fills_empty_star() && found.key.contains('*'), ..found },
            base,
        ))
    }

    /// The folder at `base`, which is where `paths` and `baseUrl` both start.
    #[inline]
    pub(super) fn mapping_folder<'t>(&self, tree: &'t Tree, base: &str) -> &'t Folder {
        tree.folder(*self.mapping_folder.get_or_init(|| tree.folder_at(base).id()))
    }

    /// The same path in each of the other `rootDirs`, if it lies in one of them.
    pub(super) fn in_other_root_dirs(&self, style: PathStyle, path: &str) -> Option<impl Iterator<Item = String>> {
        let holders = self.root_dirs.iter().filter(|root| path.len() > root.len()).rev();
        let (own, rest) =
            holders.filter_map(|root| Some((root, style.below(root, path)?))).max_by_key(|(root, _)| root.len())?;
        Some(
            self.root_dirs
                .iter()
                .filter(move |root| *root != own)
                .map(move |root| [root, style.separator(), rest].concat()),
        )
    }

    /// The sources that tsc might compile to `output`, a target of the project's own `exports` or `imports`.
    pub(super) fn sources_of<'t>(
        &self,
        view: &View<'t>,
        output: &Spot,
        package: Package<'t>,
        from: &'t Folder,
    ) -> Vec<Spot<'t>> {
        let style = view.style();
        let is_own =
            || self.config.as_ref().is_none_or(|config| style.below(package.folder.path(), &config.path).is_some());
        if self.output_folders.is_empty() || output.folder.is_in_node_modules() || !is_own() {
            return Vec::new();
        }
        let path = view.path_of(output);
        let Some((extension, sources)) = SOURCE_EXTENSIONS.iter().find(|(extension, _)| path.ends_with(extension))
        else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for root in self.source_roots(view, package, from) {
            for rest in self.output_folders.iter().filter_map(|folder| style.below(folder, &path)) {
                let spot = view.locate_absolute(&[root, style.separator(), rest].concat());
                if spot.name.ends_with(extension) {
                    found.extend(sources.iter().map(|source| spot.with_ending(extension.len(), source)));
                }
            }
        }
        found
    }

    /// Whether `import()` stays as it is even in a file that is compiled to CommonJS.
    pub fn keeps_dynamic_imports(&self) -> bool {
        self.module.is_node() || self.module == Module::Preserve
    }

    /// The path or specifier with the extension of tsc's output.
    pub fn compiled_name(&self, name: &str) -> String {
        let keeps_jsx = self.options.text("jsx").is_some_and(|jsx| jsx.eq_ignore_ascii_case("preserve"));
        match name.rsplit_once('.') {
            Some((stem, "tsx" | "jsx")) if keeps_jsx => format!("{stem}.jsx"),
            Some((stem, "ts" | "tsx" | "jsx")) => format!("{stem}.js"),
            Some((stem, "mts")) => format!("{stem}.mjs"),
            Some((stem, "cts")) => format!("{stem}.cjs"),
            _ => name.to_owned(),
        }
    }

    /// The folder that `outDir` mirrors, unless that depends on where the sources are.
    pub fn root_dir(&self, style: PathStyle) -> Option<&str> {
        let is_config_folder = self.dialect.roots_sources_at_config() || self.options.flag("composite") == Some(true);
        let config_folder =
            self.config.as_ref().filter(|_| is_config_folder).map(|config| style.split_last(&config.path).0);
        self.options.text("rootDir").or(config_folder)
    }

    /// Where no option names that folder, tsc guesses, from the outermost folder in.
    fn source_roots<'a, 't: 'a>(&'a self, view: &View<'t>, package: Package<'t>, from: &'t Folder) -> Vec<&'a str> {
        if let Some(root) = self.root_dir(view.style()) {
            return vec![root];
        }
        let holds_importer = |folder: &&str| view.style().below(folder, from.path()).is_some();
        let mut guesses: Vec<_> =
            view.tree.ancestors(package.folder).map(Folder::path).filter(holds_importer).collect();
        guesses.reverse();
        guesses
    }
}

const SCRIPT_SOURCES: &[&str] = &[".tsx", ".ts", ".jsx", ".js"];
const SOURCE_EXTENSIONS: [(&str, &[&str]); 7] = [
    (".mjs", &[".mts", ".mjs"]),
    (".cjs", &[".cts", ".cjs"]),
    (".js", SCRIPT_SOURCES),
    (".json", SCRIPT_SOURCES),
    (".d.mts", &[".mts", ".mjs"]),
    (".d.cts", &[".cts", ".cjs"]),
    (".d.ts", SCRIPT_SOURCES),
];

/// One resolver's projects, for one revision of one tree.
pub(super) struct Projects {
    pub revision: u64,
    pub configs: Configs,
    /// By the path of the config, which is empty where there is none.
    compiled: Mutex<HashMap<String, Arc<Project>>>,
}

impl Projects {
    pub fn new(revision: u64, installs: &Arc<Installs>) -> Self {
        let installs = Arc::clone(installs);
        let configs =
            Configs::new(Box::new(move |view, from, name| typescript::find_base_config(view, &installs, from, name)));
        Self { revision, configs, compiled: Mutex::default() }
    }

    /// Takes a file that is spelled without links if its real path is outside `node_modules`.
    pub fn of<'t>(&self, view: &View<'t>, resolver: &Resolver, file: &Spot<'t>) -> Arc<Project> {
        let config = match &resolver.options.tsconfig {
            ConfigChoice::None => None,
            ConfigChoice::Path(path) => self.configs.at(view, path).or_else(|| {
                view.fail(Failure::new(Code::TsconfigNotFound, format!("the tsconfig {path} does not exist")));
                None
            }),
            ConfigChoice::Auto if file.folder.is_in_node_modules() => {
                let outside = view.tree.ancestors(file.folder).find(|folder| !folder.is_in_node_modules());
                outside.and_then(|folder| self.configs.nearest(view, folder))
            }
            ConfigChoice::Auto => self.configs.owner(view, file),
        };
        let key = config.as_ref().map_or("", |config| &config.path);
        if let Some(known) = self.compiled.lock().get(key) {
            return Arc::clone(known);
        }
        let project = Arc::new(view.watching(|| compile(view, resolver, config.clone())));
        if view.is_sound() {
            Arc::clone(self.compiled.lock().entry(key.to_owned()).or_insert(project))
        } else {
            project
        }
    }
}

fn compile(view: &View, resolver: &Resolver, config: Option<Arc<Config>>) -> Project {
    let folder = config.as_ref().map(|config| view.tree.folder_at(view.style().split_last(&config.path).0));
    let mut options = config.as_ref().map(|config| config.options.clone()).unwrap_or_default();
    if let Some(overrides) = &resolver.compiler_options {
        options.overlay(overrides);
        options.finish(folder.map_or(&resolver.options.working_directory, Folder::path), view.style());
    }
    let installed = || Dialect::parse(typescript::installed_version(view, &resolver.installs, folder?)?);
    let dialect = resolver.typescript.clone().or_else(installed).unwrap_or_else(Dialect::newest);
    Project::new(config, options, dialect)
}
