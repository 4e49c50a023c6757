//! What a bundler takes from the tsconfig: `paths`, `baseUrl`, `rootDirs`, and sources in place of output.

use super::{Attempt, Search, Spelling, attempt, first};
use crate::cache::{Folder, Package, Spot, StepKind};
use crate::resolve::typescript::known_extension;
use crate::resolve::{Platform, Resolved};

impl<'t> Search<'_, 't> {
    /// A project's mappings are for its own files, and for what those files say.
    fn takes_mappings(&self) -> bool {
        !self.origin.is_dependency
    }

    fn mapped(&self, attempt: impl FnOnce() -> Attempt<'t>) -> Attempt<'t> {
        let before = self.is_mapped.replace(true);
        let found = attempt();
        self.is_mapped.set(before);
        found
    }

    fn mapped_path(&self, base: &'t Folder, path: &str) -> Attempt<'t> {
        let load = |path: &str, spelling| self.path(base, path, spelling);
        self.mapped(|| self.with_extension_aliases(path, Spelling::Loose, &load))
    }

    #[inline]
    pub(super) fn through_paths(&self, specifier: &str) -> Attempt<'t> {
        if !self.takes_mappings() || self.view.style().is_relative(specifier) {
            return Ok(None);
        }
        let tree = self.view.tree;
        let (found, is_named) = if let Some((found, base)) = self.project.paths_match(specifier) {
            let base = self.project.mapping_folder(tree, base);
            let file = first(found.candidates(), |(written, path)| {
                self.view.note(StepKind::Tsconfig, || {
                    format!("the pattern \"{}\" maps it to \"{path}\" in {}", found.key, base.path())
                });
                let path = if path.contains('\\') { path.replace('\\', "/").into() } else { path };
                // As in tsc, a target written with an extension is first tried as it stands.
                if !known_extension(written).is_empty() {
                    attempt!(self.mapped(|| self.exact_file(self.view.locate(base, &path))));
                }
                self.mapped_path(base, &path)
            });
            (file?, found.key == specifier)
        } else if let Some(base_url) = self.project.base_url.as_ref().filter(|_| !self.is_path(specifier)) {
            self.view.note(StepKind::Tsconfig, || format!("trying \"baseUrl\", {base_url}"));
            (self.mapped_path(self.project.mapping_folder(tree, base_url), specifier)?, false)
        } else {
            return Ok(None);
        };
        // A catch-all such as "*": ["node_modules/*"] must not put a package before the builtin of its name.
        let is_shadowing = |found: &Resolved| {
            matches!(found, Resolved::File { spot, .. } if spot.folder.is_in_node_modules())
                && self.options.platform == Platform::Node
                && self.resolver.builtin(specifier).is_some()
        };
        Ok(found.filter(|found| is_named || !is_shadowing(found)))
    }

    pub(super) fn through_root_dirs(&self, from: &'t Folder, specifier: &str, spelling: Spelling) -> Attempt<'t> {
        if self.project.root_dirs.is_empty() || !self.takes_mappings() {
            return Ok(None);
        }
        let style = self.view.style();
        let is_folder = self.names_folder(specifier);
        let path =
            self.view.path_of(&self.view.locate(from, specifier)) + if is_folder { style.separator() } else { "" };
        first(self.project.in_other_root_dirs(style, &path).into_iter().flatten(), |other| {
            self.view.note(StepKind::Tsconfig, || format!("\"rootDirs\" maps it to {other}"));
            self.mapped(|| self.file_or_folder(&self.view.locate_absolute(&other), is_folder, spelling))
        })
    }

    /// The source of a target of the project's own `exports` or `imports` that lies in `outDir`.
    pub(super) fn source_of(&self, output: &Spot<'t>, package: Package<'t>) -> Attempt<'t> {
        let sources = self.project.sources_of(self.view, output, package, self.view.tree.folder(self.origin.folder));
        first(sources.into_iter().filter(|_| !output.name.ends_with(".json")), |source| {
            self.view.note(StepKind::Tsconfig, || {
                format!("{} may be compiled from {}", self.view.path_of(output), self.view.path_of(&source))
            });
            self.exact_file(source)
        })
    }
}
