//! Modules that exist only through `declare module`. Finding them means reading every declaration file of a program,
//! so it is done only for the projects that have an import left to explain.

use std::sync::Arc;

use super::{Omissions, Source, Workspace, config_path};
use crate::cache::Access;
use crate::fs::FileSystem;
use crate::resolve::Options;
use crate::syntax::is_typescript;

/// The names and patterns of `declare module` that a project sees.
#[derive(Clone, Default)]
pub struct DeclaredModules(Vec<String>);

impl DeclaredModules {
    /// Those that cover the specifier.
    pub fn covering(&self, specifier: &str) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str).filter(move |name| match name.split_once('*') {
            Some((prefix, suffix)) => specifier.strip_prefix(prefix).is_some_and(|rest| rest.ends_with(suffix)),
            None => *name == specifier,
        })
    }
}

/// The name or pattern of the `declare module` through which tsc accepts a specifier that it cannot resolve.
pub fn declaration_for(
    fs: Arc<dyn FileSystem>,
    options: &Options,
    specifier: &str,
    importer: &str,
) -> Result<Option<String>, String> {
    let workspace = Workspace::new(fs, options, Omissions::default())?;
    let declared = workspace.declared_modules(&[&workspace.source(importer)?]);
    // `tryFindAmbientModule` passes over a relative name, which only a pattern can cover.
    let counts = |name: &&str| name.contains('*') || !workspace.style().is_relative(specifier);
    Ok(declared.covering(specifier).find(counts).map(str::to_owned))
}

impl Workspace {
    /// Takes sources of one project. Those that its config does not list add their own declarations.
    pub fn declared_modules(&self, members: &[&Source]) -> DeclaredModules {
        let Some(member) = members.first() else { return DeclaredModules::default() };
        let config = config_path(&member.project);
        let mut declared = match self.derived.declared.peek(config) {
            Some(known) => (*known).clone(),
            // Reading a program is parallel work, which a memo must not start.
            None => self.declared_from(self.roots_of(member)),
        };
        if !config.is_empty() {
            self.derived.declared.get(config, || declared.clone());
        }
        let unlisted = members.iter().filter(|source| !source.is_listed()).map(|source| source.path.clone());
        declared.0.extend(self.declared_from(unlisted.collect()).0);
        declared
    }

    fn declared_from(&self, roots: Vec<String>) -> DeclaredModules {
        let files = self.program(roots, is_typescript);
        DeclaredModules(files.iter().flat_map(|file| self.sources.outline(file).ambient_modules.clone()).collect())
    }

    /// The files that the member's config lists, and those of its `types`.
    fn roots_of(&self, member: &Source) -> Vec<String> {
        let project = &member.project;
        let from = project.config.as_ref().map_or(&member.path, |config| &config.path);
        let mut types = project.options.texts("types");
        // TypeScript 6 takes none unless asked, but a module that is declared somewhere is hardly the mistake sought.
        if !project.options.values().contains_key("types") || types.iter().any(|name| name == "*") {
            types.extend(installed_types(self, from, project.options.texts("typeRoots")));
        }
        let named = types.iter().filter_map(|name| self.types_named(name, from, project));
        self.listed_files(project).iter().cloned().chain(named).collect()
    }
}

/// The names in `typeRoots`, or else in every `node_modules/@types` above.
fn installed_types(workspace: &Workspace, from: &str, type_roots: Vec<String>) -> Vec<String> {
    workspace.typescript.session(Access::Disk, |session| {
        let view = &session.view;
        let folders: Vec<_> = if type_roots.is_empty() {
            let above = view.tree.ancestors(view.locate_absolute(from).folder);
            above.filter_map(|folder| view.subfolder(view.subfolder(folder, "node_modules")?, "@types")).collect()
        } else {
            type_roots.iter().map(|root| view.tree.folder_at(root)).collect()
        };
        folders.into_iter().flat_map(|folder| view.names_in(folder)).collect()
    })
}
