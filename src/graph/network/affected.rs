//! The files that a change can reach. Where something cannot be told, it is taken to depend on the change.

use std::sync::Arc;

use globset::GlobMatcher;
use hashbrown::{HashMap, HashSet};
use serde::Deserialize;

use super::guesses::guesses_of;
use super::influence::{configs_in, configures_tool, files_named_by, governs_folder, mocked_module, test_of_snapshot};
use super::patterns::{Pattern, glob_matcher, split_glob};
use super::vertex::{Edge, Lookups, Tie, Vertex};
use super::{Id, ImportGraph, Network, Walk};
use crate::cache::Access;
use crate::fs::{EntryKind, Overlay};
use crate::graph::{Memo, map_in_parallel, real_path};
use crate::graph::{Node, Omissions, Source, Workspace, config_path, find_file, is_in_node_modules};
use crate::resolve::{Project, split_package_name};
use crate::syntax::{Language, Syntax, unread_language};

#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
pub struct Reach {
    /// Whether imports that tsc erases count.
    pub types: bool,
    /// Whether an import such as `import(name)` is taken to load any script.
    pub computed: bool,
    /// Globs from the working directory. If there are any, the answer has only the files that match one.
    #[serde(rename = "match")]
    pub globs: Vec<String>,
}

impl Default for Reach {
    fn default() -> Self {
        Self { types: true, computed: true, globs: Vec::new() }
    }
}

impl ImportGraph {
    /// The changed files and all that depend on them, sorted. Takes absolute paths, at which nothing need be.
    pub fn affected_by(&mut self, changed: &[String], reach: &Reach) -> Result<Vec<String>, String> {
        self.update(&|_, _| ())?;
        let network = &mut self.network;
        let globs = matchers(network, &reach.globs)?;
        let changed: Vec<Id> = changed.iter().map(|path| network.number(&network.real_place(path))).collect();
        let skipped =
            self.roots.iter().flat_map(|roots| &roots.skipped).filter(|it| unread_language(&it.file).is_some());
        let mut listed: Vec<Id> = skipped.map(|skipped| network.number(&skipped.file)).collect();
        listed.extend(&self.members);

        let dependents = Dependents::of(network, &listed, reach);
        let affected = dependents.affected_by(network, &changed, reach);
        let is_file = |id: &&Id| network.workspace.sources.fs.kind(network.path(**id)).ok() != Some(EntryKind::Folder);
        let is_source =
            |id: &&Id| Syntax::of(network.path(**id)).is_some() || unread_language(network.path(**id)).is_some();
        let shown =
            listed.iter().filter(|id| affected.contains(*id)).filter(is_source).chain(changed.iter().filter(is_file));
        let style = network.workspace.style();
        let is_wanted =
            |path: &&str| globs.is_empty() || globs.iter().any(|it| it.is_match(&*style.with_slashes(path)));
        let mut paths: Vec<_> = shown.map(|&id| network.path(id)).filter(is_wanted).map(str::to_owned).collect();
        paths.sort_unstable();
        paths.dedup();
        Ok(paths)
    }
}

/// A glob also takes all that is in a folder which it matches.
fn matchers(network: &Network, globs: &[String]) -> Result<Vec<GlobMatcher>, String> {
    let (style, base) = (network.workspace.style(), &network.workspace.bundler.options().working_directory);
    let both = |written: &String| {
        let (start, rest) = split_glob(written.trim_end_matches('/'));
        let folder = globset::escape(&style.with_slashes(&network.real_place(&style.join(base, start))));
        let glob = format!("{}/{rest}", folder.trim_end_matches('/')).trim_end_matches("/.").to_owned();
        let is_usable = !written.is_empty() && !written.starts_with('!');
        let found = glob_matcher(&glob).zip(glob_matcher(&format!("{glob}/**"))).filter(|_| is_usable);
        found.map(<[_; 2]>::from).ok_or_else(|| {
            format!(
                "'{written}' in \"match\" is refused: a glob may have *, **, ?, [ab] and {{a,b}}, but no ! or @(a|b)"
            )
        })
    };
    Ok(globs.iter().map(both).collect::<Result<Vec<_>, _>>()?.concat())
}

/// Who depends on a file, in each of the ways that there are.
#[derive(Default)]
struct Dependents {
    /// All that was looked at, sorted by path. Excluded files are among them, since a change passes through those too.
    files: Vec<Id>,
    importers: HashMap<Id, Vec<Id>>,
    /// The files that may mean any file of some name, as an alias that only a bundler's config knows does.
    by_name: HashMap<String, Vec<Id>>,
    /// The files that import a package, of which it is unknown which sources they get.
    by_package: HashMap<String, Vec<Id>>,
}

impl Dependents {
    fn of(network: &mut Network, listed: &[Id], reach: &Reach) -> Self {
        let (mut found, mut seen) = (Self::default(), HashSet::new());
        let mut starts = listed.to_vec();
        for config in configs_around(network, listed) {
            let id = network.number(&config);
            for setup in files_named_by(&network.workspace, &config) {
                let setup = network.number(&setup);
                found.importers.entry(setup).or_default().push(id);
                starts.extend((!is_in_node_modules(network.path(setup))).then_some(setup));
            }
            starts.push(id);
        }
        let walk = Walk { follows: &Edge::leads_on, enters_excluded: true, on_progress: &|_, _| () };
        while !starts.is_empty() {
            let new = network.walk(std::mem::take(&mut starts), &walk, |id| seen.contains(&id));
            seen.extend(new.iter().copied());
            for file in new {
                found.add(network, file, reach);
                for guess in guesses_of(network, file) {
                    let guess = network.number(&guess);
                    found.importers.entry(guess).or_default().push(file);
                    starts.push(guess);
                }
            }
        }
        found.files.sort_unstable_by_key(|&file| network.path(file));
        found
    }

    fn add(&mut self, network: &Network, file: Id, reach: &Reach) {
        self.files.push(file);
        let Some(vertex) = network.vertex(file) else { return };
        let (path, outline) = (network.path(file), &vertex.outline);
        for edge in vertex.edges.iter().filter(|edge| reach.types || edge.tie != Tie::Types) {
            self.importers.entry(edge.target).or_default().push(file);
        }
        let mut mention = |name: &str| self.by_name.entry(bare_name(name).to_owned()).or_default().push(file);
        for specifier in vertex.loose_ends.iter().map(|&index| outline.imports[index as usize].specifier.as_str()) {
            if !network.workspace.style().is_relative(specifier) {
                let package = split_package_name(specifier).0;
                [package, specifier]
                    .iter()
                    .filter_map(|it| it.rsplit('/').find(|name| !name.is_empty()))
                    .for_each(&mut mention);
                let installed = network.workspace.installed_package(specifier, path);
                let name = installed.and_then(|folder| package_name(network, &[&folder, "/package.json"].concat()));
                self.by_package.entry(name.unwrap_or_else(|| package.to_owned())).or_default().push(file);
            }
        }
        // What could not be parsed may import any file whose name it holds, and any index by way of `..`.
        let is_unread = vertex.failure.is_some() || outline.syntax_error.is_some() || !outline.unread_blocks.is_empty();
        if is_unread || unread_language(path).is_some() {
            let text = network.workspace.sources.text(path).unwrap_or_default();
            let words: HashSet<_> = text.split(|c: char| c.is_whitespace() || "'\"`/();,".contains(c)).collect();
            words.into_iter().chain(["index"]).for_each(mention);
        }
    }

    fn affected_by(mut self, network: &Network, changed: &[Id], reach: &Reach) -> HashSet<Id> {
        let mut affected = HashSet::new();
        let touched = [changed.to_vec(), self.touched_by(network, changed, reach)].concat();
        self.spread(network, touched, &mut affected, true);

        let may_be_loaded = |&id: &Id| Syntax::of(network.path(id)).is_some() || network.path(id).ends_with(".json");
        if reach.computed && changed.iter().any(may_be_loaded) {
            let computes = |vertex: &Vertex| vertex.patterns.iter().any(Pattern::is_unknown);
            let loaders = self.files.iter().copied().filter(|&file| network.vertex(file).is_some_and(computes));
            // Many configs compute the path of a manifest. Were that to count, every change would reach every file.
            self.spread(network, loaders.collect(), &mut affected, false);
        }
        affected
    }

    fn spread(&mut self, network: &Network, mut pending: Vec<Id>, affected: &mut HashSet<Id>, heeds_configs: bool) {
        let (style, mut governed) = (network.workspace.style(), HashSet::new());
        while let Some(file) = pending.pop() {
            if !affected.insert(file) {
                continue;
            }
            let path = network.path(file);
            let (folder, name) = style.split_last(path);
            let folder_name =
                style.segments(folder).next_back().filter(|_| matches!(bare_name(name), "index" | "package"));
            for name in [name].into_iter().chain(folder_name) {
                pending.extend(self.by_name.remove(bare_name(name)).unwrap_or_default());
            }
            if let Some(package) = (!self.by_package.is_empty()).then(|| package_name(network, path)).flatten() {
                pending.extend(self.by_package.remove(&package).unwrap_or_default());
            }
            pending.extend(self.importers.get(&file).into_iter().flatten());
            pending.extend(test_of_snapshot(style, path).and_then(|test| network.id_of(&test)));

            let mut ruled = governs_folder(name).then(|| folder.to_owned());
            if let Some((holder, module)) = mocked_module(style, path) {
                let original = find_file(&network.workspace.bundler, &[holder, module].concat(), path, None);
                pending.extend(original.as_deref().and_then(|original| network.id_of(original)));
                // Jest takes the mock of a package without being asked.
                ruled = ruled.or(network
                    .workspace
                    .package_folder(path)
                    .or(Some(holder.to_owned()))
                    .filter(|_| original.is_none()));
            }
            if let Some(folder) = ruled.filter(|folder| heeds_configs && governed.insert(folder.clone())) {
                pending.extend(self.below(network, &folder));
            }
        }
    }

    /// The files that feel one of the changes directly, although they may have no edge to it.
    fn touched_by(&self, network: &Network, changed: &[Id], reach: &Reach) -> Vec<Id> {
        let (workspace, style) = (&network.workspace, network.workspace.style());
        let paths: HashSet<&str> = changed.iter().map(|&id| network.path(id)).collect();
        let gone: HashSet<&str> =
            paths.iter().copied().filter(|it| real_path(&workspace.bundler, it).is_none()).collect();
        let restored = (!gone.is_empty()).then(|| with_files_restored(workspace, &gone)).flatten();

        let read_from_change = |project: &Project| {
            let mut files = project.config.iter().flat_map(|config| &config.files);
            files.any(|file| paths.contains(network.real_place(file).as_str()))
        };
        let by_config = Memo::<String, bool>::default();
        let lookups = Lookups::default();
        let is_touched = |&file: &Id| {
            let path = network.path(file);
            let Some((vertex, project)) = network.vertex(file).and_then(|it| Some((it, it.project.as_ref()?))) else {
                return false;
            };
            let former = restored.as_ref().and_then(|restored| Some((restored, restored.project_of(path).ok()?)));
            let project = former.as_ref().map_or(project, |(_, project)| project);
            let led_to_what_is_gone = || {
                let (restored, project) = former.clone()?;
                let source = Source { path: path.to_owned(), outline: Arc::clone(&vertex.outline), project };
                let edges = Vertex::of(restored, &lookups, &Node::new(restored, source).ok()?).edges;
                Some(edges.iter().any(|edge| gone.contains(&*edge.target) && (reach.types || edge.tie != Tie::Types)))
            };
            let names_folder_that_is_gone = |&index: &u32| {
                let places = places_of(workspace, path, &vertex.outline.imports[index as usize].specifier);
                places.iter().any(|place| gone.iter().any(|folder| style.below(folder, place).is_some()))
            };
            *by_config.get(config_path(project), || read_from_change(project))
                || vertex.patterns.iter().any(|pattern| {
                    paths.iter().any(|path| pattern.matches(style, path) || pattern.looks_into(style, path))
                })
                || led_to_what_is_gone() == Some(true)
                || (!gone.is_empty() && vertex.loose_ends.iter().any(names_folder_that_is_gone))
        };
        let mut touched: Vec<Id> =
            map_in_parallel(&self.files, |file| is_touched(file).then_some(*file)).into_iter().flatten().collect();
        for &id in changed {
            let path = network.path(id);
            touched.extend(self.below(network, path));
            if network.vertex(id).is_some_and(|page| !page.outline.import_maps.is_empty()) {
                touched.extend(self.below(network, style.split_last(path).0));
            }
            // Declarations that nothing imports are global.
            if reach.types && Language::of(path) == Some(Language::Declarations) && !self.importers.contains_key(&id) {
                let config = workspace.project_of(path).ok().and_then(|it| it.config_path().map(str::to_owned));
                touched.extend(config.iter().flat_map(|config| self.below(network, style.split_last(config).0)));
            }
        }
        touched
    }

    fn below(&self, network: &Network, folder: &str) -> &[Id] {
        let separator = network.workspace.style().separator();
        let prefix = [folder.trim_end_matches(separator), separator].concat();
        let rest = &self.files[self.files.partition_point(|&file| network.path(file) < prefix.as_str())..];
        &rest[..rest.partition_point(|&file| network.path(file).starts_with(&prefix))]
    }
}

/// The configs of tools among the files, and at the tops of their packages.
fn configs_around(network: &Network, files: &[Id]) -> HashSet<String> {
    let (workspace, style) = (&network.workspace, network.workspace.style());
    let paths = || files.iter().map(|&file| network.path(file));
    let packages: HashSet<_> = paths().filter_map(|path| workspace.package_folder(path)).collect();
    let among = paths().filter(|path| configures_tool(style.split_last(path).1)).map(str::to_owned);
    packages.iter().flat_map(|folder| configs_in(workspace, folder)).chain(among).collect()
}

/// A name without what an import may leave out or add: extensions, a query, the `_` of a Sass partial, an alias's mark.
fn bare_name(name: &str) -> &str {
    name.trim_start_matches(['_', '.', '~', '@', '#', '$']).split(['.', '?']).next().unwrap_or_default()
}

fn package_name(network: &Network, file: &str) -> Option<String> {
    network.workspace.bundler.session(Access::Disk, |session| {
        Some(session.view.package_around(session.file(file).ok()?.folder)?.manifest.name.as_ref()?.to_string())
    })
}

/// Where a path or an alias points, whether or not anything is there.
fn places_of(workspace: &Workspace, importer: &str, specifier: &str) -> Vec<String> {
    let style = workspace.style();
    if style.is_relative(specifier) {
        return vec![style.join(style.split_last(importer).0, specifier)];
    }
    let places = workspace.bundler.session(Access::Disk, |it| it.alias_places(&it.file(importer)?, specifier));
    places.into_iter().flatten().map(|place| place.path).collect()
}

/// A workspace that shows which imports led to the deleted files. Some now lead elsewhere, as `./a` does to
/// `a/index.ts` once `a.ts` is gone.
fn with_files_restored(workspace: &Workspace, gone: &HashSet<&str>) -> Option<Workspace> {
    let mut disk = Overlay::new(Arc::clone(&workspace.sources.fs));
    gone.iter().for_each(|path| disk.add_file(path, if path.ends_with(".json") { "{}" } else { "" }));
    Workspace::new(Arc::new(disk), workspace.bundler.options(), Omissions::default()).ok()
}
