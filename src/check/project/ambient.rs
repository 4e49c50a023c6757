//! Modules that exist only through `declare module`. Finding them means reading every declaration file of a program,
//! so it is done only for the projects that have an import left to explain.

use hashbrown::HashMap;

use crate::cache::Access;
use crate::check::problem::Problem;
use crate::graph::{Source, Workspace, config_path};
use crate::syntax::is_typescript;

/// Takes the unresolved imports of each source.
pub fn drop_declared(workspace: &Workspace, sources: &[Source], problems: &mut [Vec<Problem>]) {
    let mut by_project = HashMap::new();
    for (source, problems) in sources.iter().zip(problems).filter(|(_, problems)| !problems.is_empty()) {
        let names = by_project
            .entry(config_path(&source.project))
            .or_insert_with(|| declared_names(workspace, source, sources));
        problems.retain(|problem| {
            !problem.specifier.iter().any(|specifier| names.iter().any(|name| covers(name, specifier)))
        });
    }
}

fn covers(name: &str, specifier: &str) -> bool {
    match name.split_once('*') {
        Some((prefix, suffix)) => specifier.strip_prefix(prefix).is_some_and(|rest| rest.ends_with(suffix)),
        None => name == specifier,
    }
}

fn declared_names(workspace: &Workspace, member: &Source, sources: &[Source]) -> Vec<String> {
    let project = &member.project;
    let siblings = sources.iter().filter(|source| config_path(&source.project) == config_path(project));
    let from = project.config.as_ref().map_or(&member.path, |config| &config.path);
    let mut types = project.options.texts("types");
    // TypeScript 6 takes none unless asked, but a module that is declared somewhere is hardly the mistake sought here.
    if !project.options.values().contains_key("types") || types.iter().any(|name| name == "*") {
        types.extend(installed_types(workspace, from, project.options.texts("typeRoots")));
    }
    let roots = (workspace.listed_files(project).iter().cloned())
        .chain(siblings.map(|source| source.path.clone()))
        .chain(types.iter().filter_map(|name| workspace.types_named(name, from, project)))
        .collect();
    let files = workspace.program(roots, is_typescript);
    files.iter().flat_map(|file| workspace.sources.outline(file).ambient_modules.clone()).collect()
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
