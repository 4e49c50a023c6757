//! The places in which an importer's packages are looked for: `node_modules` folders, and Yarn's manifest.

use super::Dependent;
use crate::cache::{Folder, Spot, View};
use crate::failure::{Code, Failure};
use crate::fs::yarn_paths::{VIRTUAL_FOLDER, is_archive_name};

pub enum Store<'t> {
    Modules(&'t Folder),
    Yarn(Dependent<'t>),
}

impl<'t> Store<'t> {
    /// Where the package `name` would be.
    #[inline]
    pub fn locate(&self, view: &View<'t>, name: &str) -> Option<Spot<'t>> {
        match self {
            Self::Modules(modules) => Some(view.locate(modules, name)),
            Self::Yarn(dependent) => dependent.locate(view, name),
        }
    }
}

impl<'t> View<'t> {
    /// Nearest first. A manifest that knows the importer has the last word. `name` is the package wanted.
    #[inline]
    pub fn all_stores(&self, importer: &'t Folder, name: &str) -> impl Iterator<Item = Store<'t>> {
        // Lazy, unlike `successors`, which would look one folder too far.
        let (mut from, mut is_first, mut is_done) = (Some(importer), true, false);
        std::iter::from_fn(move || {
            if is_first
                && importer.is_installed_by_yarn()
                && let Some(dependent) = self.yarn_dependent_of_installed(importer, name)
            {
                (is_first, is_done) = (false, true);
                return Some(Store::Yarn(dependent));
            }
            let was_first = std::mem::take(&mut is_first);
            while !is_done {
                let Some(found) = from.and_then(|folder| self.nearest_install(folder)) else {
                    is_done = true;
                    // A `portal:` package lies anywhere. Importers with a `node_modules` must not pay for that.
                    let may_be_portal =
                        !importer.is_installed_by_yarn() && (was_first || self.tree.yarn_projects.count() > 0);
                    return may_be_portal.then(|| self.yarn_dependent_from_afar(importer, name))?.map(Store::Yarn);
                };
                if found.is_node_modules() {
                    from = self.tree.ancestors(found).nth(2);
                    return Some(Store::Modules(found));
                }
                if let Some(dependent) = Dependent::find(self, found, importer) {
                    is_done = true;
                    return Some(Store::Yarn(dependent));
                }
                from = self.tree.parent(found);
                if let Some(modules) = self.subfolder(found, "node_modules") {
                    return Some(Store::Modules(modules));
                }
            }
            None
        })
    }

    /// The same, less any `node_modules/node_modules`, which only Node's `import` looks into.
    #[inline]
    pub fn stores(&self, importer: &'t Folder, name: &str) -> impl Iterator<Item = Store<'t>> {
        self.all_stores(importer, name).filter(|store| {
            !matches!(store, Store::Modules(modules) if self.tree.parent(modules).is_some_and(Folder::is_node_modules))
        })
    }

    /// Why Yarn keeps the package `name` from the importer, if that is so.
    pub fn yarn_refusal(&self, importer: &'t Folder, name: &str) -> Option<String> {
        match self.all_stores(importer, name).last()? {
            Store::Yarn(dependent) => dependent.refusal(self, name),
            Store::Modules(_) => {
                self.tree.ancestors(importer).any(|folder| is_archive_name(folder.name())).then(|| {
                    "the importer is in Yarn's cache, and no project that uses it is known: start in the project's \
                 folder, or resolve from one of its files first"
                        .into()
                })
            }
        }
    }

    fn yarn_roots_above(&self, folder: &'t Folder) -> impl Iterator<Item = &'t Folder> {
        self.tree.ancestors(folder).filter(|folder| self.is_yarn_root(folder))
    }

    /// For an importer in an archive, behind a virtual path or unplugged, whose own `node_modules` means nothing.
    #[cold]
    fn yarn_dependent_of_installed(&self, importer: &'t Folder, name: &str) -> Option<Dependent<'t>> {
        // A virtual path may mirror the project's folder, manifest and all.
        let outside = self.tree.ancestors(importer).filter(|folder| folder.name() == VIRTUAL_FOLDER).last();
        (self.yarn_roots_above(outside.unwrap_or(importer)).find_map(|root| Dependent::find(self, root, importer)))
            .or_else(|| self.yarn_dependent_from_afar(importer, name))
    }

    /// For an importer whose path does not tell its project, as in the global cache: the project of the working
    /// directory, or else those that earlier requests came from, provided that they agree.
    #[cold]
    fn yarn_dependent_from_afar(&self, importer: &'t Folder, name: &str) -> Option<Dependent<'t>> {
        let home = (!self.working_directory.is_empty()).then(|| self.tree.folder_at(self.working_directory));
        let home = home.and_then(|folder| self.off_the_record(|| self.yarn_roots_above(folder).next()));
        if let Some(dependent) = home.and_then(|root| self.reaches_out(root, importer)) {
            return Some(dependent);
        }
        self.mark_provisional();
        let roots = self.tree.yarn_projects.0.read().clone();
        let mut users = roots.iter().filter_map(|root| self.reaches_out(self.tree.folder_at(root), importer));
        let first = users.next()?;
        if let Some(other) = users.find(|other| other.location_of(self, name) != first.location_of(self, name)) {
            let (first, other) = (first.manifest_path(self), other.manifest_path(self));
            let reason = format!(
                "{first} and {other} both use the importer's package, and differ on \"{name}\": give each project \
                 a resolver of its own"
            );
            self.fail(Failure::new(Code::AmbiguousYarnProject, reason));
        }
        Some(first)
    }

    /// A project that is not above the importer has no business failing its requests with a broken manifest.
    fn reaches_out(&self, root: &'t Folder, importer: &'t Folder) -> Option<Dependent<'t>> {
        let was_sound = self.is_sound();
        let dependent = Dependent::find(self, root, importer);
        if was_sound
            && let Err(fault) = self.unless_faulted(())
            && fault.code != Code::InvalidYarnManifest
        {
            self.fail(fault);
        }
        dependent
    }
}
