//! Looking among the installed packages, and their `@types`.

use std::borrow::Cow;

use compact_str::CompactString;

use super::Search;
use super::extensions::Sorts;
use super::files::Candidate;
use crate::cache::{Spot, StepKind};
use crate::resolve::package::split_package_name;
use crate::yarn::Store;

/// The name under `@types`: `@scope/name` is `scope__name`.
pub fn types_name(specifier: &str) -> Cow<'_, str> {
    let scoped = specifier.strip_prefix('@').and_then(|name| name.split_once('/'));
    scoped.map_or(specifier.into(), |(scope, rest)| [scope, "__", rest].concat().into())
}

/// What tsc looks up in `exports` for the part after a package's name. After a doubled slash, that part
/// is an absolute path, and so matches no key.
fn exports_key(inner: &str) -> CompactString {
    let inner: Cow<str> = if inner.contains('\\') { inner.replace('\\', "/").into() } else { inner.into() };
    match inner.bytes().next() {
        None => ".".into(),
        Some(b'/') => inner.into(),
        Some(_) => CompactString::const_new("./") + &inner,
    }
}

impl<'t> Search<'_, 't> {
    /// One pass up through every `node_modules`.
    pub(super) fn among_packages(&self, sorts: Sorts, specifier: &str) -> Option<Spot<'t>> {
        let last_resorts =
            self.module_paths.iter().filter_map(|path| self.view.enter(&self.view.locate_absolute(path)));
        let stores = self.view.stores(self.from, split_package_name(specifier).0);
        stores.chain(last_resorts.map(Store::Modules)).find_map(|store| {
            self.in_store(sorts, &store, specifier).or_else(|| self.in_at_types(sorts, &store, specifier))
        })
    }

    pub(super) fn in_at_types(&self, sorts: Sorts, store: &Store<'t>, specifier: &str) -> Option<Spot<'t>> {
        match store {
            _ if !sorts.has_any(Sorts::DECLARATION) => None,
            Store::Modules(modules) => {
                let at_types = Store::Modules(self.view.subfolder(modules, "@types")?);
                self.in_store(Sorts::DECLARATION, &at_types, &types_name(specifier))
            }
            Store::Yarn(_) => self.in_store(Sorts::DECLARATION, store, &["@types/", &types_name(specifier)].concat()),
        }
    }

    fn in_store(&self, sorts: Sorts, store: &Store<'t>, specifier: &str) -> Option<Spot<'t>> {
        let (name, rest) = split_package_name(specifier);
        let root = match store {
            Store::Modules(modules) => self.candidate(modules, name),
            Store::Yarn(dependent) => Candidate { spot: dependent.locate(self.view, name)?, is_folder: false },
        };
        self.in_package(sorts, &root, if rest.is_empty() { None } else { Some(&rest[1..]) })
    }

    /// `rest` is what follows the slash after the package's name.
    fn in_package(&self, sorts: Sorts, root: &Candidate<'t>, rest: Option<&str>) -> Option<Spot<'t>> {
        let Some(root_folder) = self.view.enter(&root.spot) else {
            // A package can be a single file, but not for `import`.
            return if rest.is_none() && !self.is_esm { self.file(sorts, root) } else { None };
        };
        let package = self.view.package_in(root_folder);
        let inner = rest.unwrap_or("");
        let reads_exports = self.project.switches.exports;
        if let Some(package) = package.filter(|_| reads_exports)
            && let Some(exports) = package.manifest.exports().filter(|exports| !exports.is_falsy())
        {
            return self.through_exports(sorts, package, exports, &exports_key(inner)).found();
        }
        let load = |candidate: &Candidate<'t>, package| {
            let file = if inner.is_empty() && self.is_esm { None } else { self.file(sorts, candidate) };
            file.or_else(|| self.entry_point(sorts, self.view.enter(&candidate.spot)?, package))
        };
        if inner.is_empty() {
            let found =
                load(&Candidate { spot: root.spot.clone(), is_folder: root.is_folder || rest.is_some() }, package);
            // Like Node, `import` falls back on index.js where the package has no "exports".
            let index = || self.file(sorts, &Candidate { spot: Spot::new(root_folder, "index.js"), is_folder: false });
            return found.or_else(|| {
                package.filter(|package| self.is_esm && package.manifest.exports().is_none()).and_then(|_| index())
            });
        }
        let candidate = self.candidate(root_folder, inner.trim_start_matches('/'));
        let has_exports_key = reads_exports && package.is_some_and(|package| package.manifest.has_exports_key);
        let nested = || self.view.package_in(self.view.subfolder(candidate.spot.folder, &candidate.spot.name)?);
        if !has_exports_key && let Some(nested) = nested() {
            return load(&candidate, Some(nested));
        }
        match package.and_then(|package| self.versioned_paths(package)?.find(inner)) {
            Some(found) => {
                self.first_target(StepKind::Package, found, root_folder, &|candidate| load(candidate, package))
            }
            None => load(&candidate, package),
        }
    }
}
