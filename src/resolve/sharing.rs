//! Which importers get the same answer for a name such as `react` or `@/utils`. Most folders of a package do,
//! and they ask for the same names over and over.

use super::{Mode, ModuleResolution, Origin, Session};
use crate::cache::Folder;

/// Over fewer requests, finding out which importers agree on names costs more than it saves.
pub const LEAST_TO_SHARE: usize = 64;

/// Whether a specifier is surely not relative.
#[inline]
pub fn is_name(specifier: &str) -> bool {
    specifier.bytes().next().is_some_and(|first| first >= b'@' && first != b'\\')
}

impl<'t> Session<'t> {
    /// An origin that gives the same answers as `origin` wherever [`is_name`] holds: the root of its package if
    /// possible, and else itself. Gives `None` where the disk failed.
    pub fn origin_of_names(&self, origin: &Origin) -> Option<Origin> {
        let root = self.equivalent_root(origin).map_or(origin.folder, Folder::id);
        self.view.unless_faulted(Origin { folder: root, ..origin.clone() }).ok()
    }

    fn equivalent_root(&self, origin: &Origin) -> Option<&'t Folder> {
        let (view, options) = (&self.view, self.resolver.options());
        // Each of these can lead from a name to somewhere that depends on the importer's own folder.
        let depends_on_folder = !options.alias.is_empty()
            || !options.fallback.is_empty()
            || options.modules.is_some()
            || options.module_paths.is_some()
            || (origin.project.as_ref()).is_some_and(|project| {
                options.mode == Mode::TypeScript && project.module_resolution == ModuleResolution::Classic
            });
        let from = view.tree.folder(origin.folder);
        if depends_on_folder || from.is_installed_by_yarn() || view.tree.yarn_projects.count() > 0 {
            return None;
        }
        let root = view.package_around(from)?.folder;
        let nearest = view.nearest_install(from)?;
        // Yarn's manifest may tell the folders of one package apart.
        let mut installs =
            std::iter::successors(Some(nearest), |modules| view.nearest_install(view.tree.ancestors(modules).nth(2)?));
        let is_equivalent = !from.leaves_node_modules_for(root)
            && view.nearest_install(root) == Some(nearest)
            && installs.all(Folder::is_node_modules);
        is_equivalent.then_some(root)
    }
}
