//! From a path to a file: extensions, `moduleSuffixes`, and the entry point of a folder.

use super::Search;
use super::extensions::{Sorts, known_extension, stand_ins};
use crate::cache::{Folder, Package, Spot, StepKind};
use crate::manifest::{PackageType, PathMap};

/// A path to try.
pub(super) struct Candidate<'t> {
    pub spot: Spot<'t>,
    /// Whether it was written so that it cannot be a file.
    pub is_folder: bool,
}

impl<'t> Search<'_, 't> {
    #[inline]
    pub(super) fn candidate(&self, base: &'t Folder, path: &str) -> Candidate<'t> {
        let has_backslash = path.bytes().any(|byte| byte == b'\\');
        let spot =
            if has_backslash { self.view.locate(base, &path.replace('\\', "/")) } else { self.view.locate(base, path) };
        Candidate { spot, is_folder: path.ends_with(['/', '\\']) }
    }

    /// Follows tsc's `nodeLoadModuleByRelativeName`.
    pub(super) fn file_or_folder(&self, sorts: Sorts, candidate: &Candidate<'t>) -> Option<Spot<'t>> {
        self.file(sorts, candidate).or_else(|| {
            let folder = self.folder_unless_esm(candidate)?;
            self.entry_point(sorts, folder, self.view.package_in(folder))
        })
    }

    fn folder_unless_esm(&self, candidate: &Candidate<'t>) -> Option<&'t Folder> {
        if self.is_esm {
            self.view
                .note(StepKind::Rule, || "in an ES module, neither an extension nor an index file is guessed".into());
            return None;
        }
        self.view.enter(&candidate.spot)
    }

    /// Follows tsc's `loadModuleFromFile`.
    pub(super) fn file(&self, sorts: Sorts, candidate: &Candidate<'t>) -> Option<Spot<'t>> {
        if candidate.is_folder {
            return None;
        }
        let added = || if self.is_esm { None } else { self.with_stand_ins(sorts, &candidate.spot, "") };
        self.replacing_extension(sorts, &candidate.spot).or_else(added)
    }

    /// Follows tsc's `loadModuleFromFileNoImplicitExtensions`.
    fn replacing_extension(&self, sorts: Sorts, spot: &Spot<'t>) -> Option<Spot<'t>> {
        let known = known_extension(&spot.name);
        if !known.is_empty() {
            return self.with_stand_ins(sorts, spot, known);
        }
        let mapped = self.project.mapped_extension(&spot.name);
        if let Some(extension) = mapped {
            self.view.note(StepKind::Tsconfig, || format!("\"contentMappers\" lets tsc read {extension} files"));
            if let Some(file) = self.existing(spot.clone()) {
                return Some(file);
            }
        }
        // Any other extension may have a declaration file of the form `styles.d.css.ts`.
        let last = || Some(&spot.name[spot.name.rfind('.')?..]);
        let extension = mapped.or_else(last).filter(|_| sorts.has_any(Sorts::DECLARATION))?;
        self.existing(spot.with_ending(extension.len(), &[".d", extension, ".ts"].concat()))
    }

    /// Follows tsc's `tryAddingExtensions`.
    fn with_stand_ins(&self, sorts: Sorts, spot: &Spot<'t>, extension: &str) -> Option<Spot<'t>> {
        let mut wanted =
            stand_ins(extension).iter().filter(|(sort, _)| sorts.has_any(*sort)).map(|(_, stand_in)| *stand_in);
        if self.project.module_suffixes.is_empty() {
            return self.view.first_with_ending(spot, extension.len(), wanted, |file| self.view.is_file(file));
        }
        wanted.find_map(|stand_in| self.existing(spot.with_ending(extension.len(), stand_in)))
    }

    /// The file, or its first variant under `moduleSuffixes`. Follows tsc's `tryFile`.
    #[inline]
    pub(super) fn existing(&self, spot: Spot<'t>) -> Option<Spot<'t>> {
        if self.project.module_suffixes.is_empty() {
            return self.view.is_file(&spot).then_some(spot);
        }
        let extension = self.project.extension_of(&spot.name);
        let variant = |suffix: &String| spot.with_ending(extension.len(), &[suffix, extension].concat());
        self.project.module_suffixes.iter().map(variant).find(|variant| self.view.is_file(variant))
    }

    /// A file that a package.json names. A TypeScript extension there is taken at its word. Follows tsc's
    /// `loadFileNameFromPackageJsonField`.
    pub(super) fn named_file(&self, sorts: Sorts, spot: &Spot<'t>) -> Option<Spot<'t>> {
        let sort = Sorts::of(known_extension(&spot.name));
        let is_literal = match sort {
            Sorts::SOURCE => sorts.has_any(Sorts::SOURCE),
            Sorts::DECLARATION => sorts.has_any(Sorts::TYPED),
            _ => sorts == Sorts::CONFIG && sort.has_any(Sorts::CONFIG),
        };
        if is_literal {
            let takes_variant = self.project.dialect.suffixes_named_files();
            self.existing(spot.clone()).map(|variant| if takes_variant { variant } else { spot.clone() })
        } else {
            self.replacing_extension(sorts, spot)
        }
    }

    /// The entry point of a folder. `package` may lie above it, and then lends only its `typesVersions` and `type`.
    /// Follows tsc's `loadNodeModuleFromDirectoryWorker`.
    pub(super) fn entry_point(
        &self,
        sorts: Sorts,
        folder: &'t Folder,
        package: Option<Package<'t>>,
    ) -> Option<Spot<'t>> {
        let entry =
            package.filter(|package| package.folder == folder).and_then(|package| self.entry_field(sorts, package));
        let index = Spot::new(folder, if sorts == Sorts::CONFIG { "tsconfig" } else { "index" });
        let load = |candidate: &Candidate<'t>| {
            let is_module = package.is_some_and(|package| package.manifest.package_type == Some(PackageType::Module));
            self.entry_file(sorts, candidate, is_module)
        };
        if let Some(paths) = package.and_then(|package| self.versioned_paths(package)) {
            let style = self.view.style();
            let spot = entry.as_ref().map_or(&index, |entry| &entry.spot);
            let path = self.view.path_of(spot);
            if let Some(name) = style.below(folder.path(), &path).map(|name| style.with_slashes(name))
                && let Some(found) = paths.find(&name)
            {
                let is_in_missing_folder = style.split_first(&spot.name).is_some();
                let fails = is_in_missing_folder && self.project.dialect.needs_entry_folder();
                let file = if fails { None } else { self.first_target(StepKind::Package, found, folder, &load) };
                if file.is_some() || !self.project.dialect.looks_past_types_versions() {
                    return file;
                }
            }
        }
        entry
            .and_then(|entry| load(&entry))
            .or_else(|| if self.is_esm { None } else { self.with_stand_ins(sorts, &index, "") })
    }

    fn entry_field(&self, sorts: Sorts, package: Package<'t>) -> Option<Candidate<'t>> {
        let fields: &[&str] = match sorts {
            Sorts::CONFIG => &["tsconfig"],
            _ if sorts.has_any(Sorts::DECLARATION) => &["typings", "types", "main"],
            _ => &["main"],
        };
        let (field, path) = fields.iter().find_map(|field| Some((field, package.manifest.string(field)?)))?;
        self.view
            .note_at(StepKind::Package, || (format!("\"{field}\" is \"{path}\""), self.view.manifest_path(package)));
        Some(self.candidate(package.folder, path))
    }

    fn entry_file(&self, sorts: Sorts, candidate: &Candidate<'t>, is_module: bool) -> Option<Spot<'t>> {
        if !candidate.is_folder
            && let Some(file) = self.named_file(sorts, &candidate.spot)
        {
            return Some(file);
        }
        // "types" may name a source, and a CommonJS package may leave out extensions even for `import`.
        let sorts = if sorts == Sorts::DECLARATION { Sorts::TYPED } else { sorts };
        let search = Search { is_esm: self.is_esm && is_module, ..*self };
        search.file(sorts, candidate).or_else(|| search.entry_point(sorts, search.folder_unless_esm(candidate)?, None))
    }

    /// The map of `typesVersions` for this compiler. Follows tsc's `readPackageJsonTypesVersionPaths`.
    pub(super) fn versioned_paths(&self, package: Package<'t>) -> Option<&'t PathMap> {
        let (range, paths) =
            package.manifest.types_versions()?.iter().find(|(range, _)| self.project.dialect.satisfies(range))?;
        self.view.note_at(StepKind::Package, || {
            (format!("\"typesVersions\" applies for \"{range}\""), self.view.manifest_path(package))
        });
        paths.as_ref()
    }
}
