//! Which packages a file's project depends on, and which are installed.

use super::Workspace;
use crate::bundlers::Dependencies;
use crate::cache::{Access, Spot};
use crate::resolve::split_package_name;

impl Workspace {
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

    /// Whether a package.json above the importer depends on the package.
    pub fn declares_package(&self, name: &str, importer: &str) -> bool {
        self.bundler.session(Access::Disk, |session| {
            let view = &session.view;
            let manifests = view.tree.ancestors(view.locate_absolute(importer).folder);
            let mut lists =
                manifests.filter_map(|folder| view.document::<Dependencies>(&Spot::new(folder, "package.json")));
            lists.any(|dependencies| dependencies.has(name))
        })
    }

    /// Whether a package manager has installed anything where the importer would find it.
    pub fn has_installs(&self, importer: &str) -> bool {
        self.bundler.session(Access::Disk, |session| {
            let view = &session.view;
            let has =
                |folder| ["node_modules", ".pnp.cjs"].iter().any(|name| view.kind(&Spot::new(folder, name)).is_some());
            view.tree.ancestors(view.locate_absolute(importer).folder).any(has)
        })
    }
}
