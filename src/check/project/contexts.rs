//! `require.context()` of a folder that is not there, on which webpack and Metro fail.

use crate::check::problem::{Code, Problem};
use crate::graph::{Node, Workspace, real_path};
use crate::syntax::Selection;

pub fn check(workspace: &Workspace, node: &Node) -> Vec<Problem> {
    let (importer, style) = (&node.source.path, workspace.style());
    let problems = node.source.outline.computed_imports.iter().filter_map(|computed| {
        let Selection::Context { folder, .. } = &computed.files else { return None };
        let is_missing = style.is_relative(folder)
            && real_path(&workspace.bundler, &style.join(style.split_last(importer).0, folder)).is_none()
            && !workspace.settings_of(importer).ok()?.ignores(folder);
        is_missing.then(|| {
            let problem =
                Problem::new(Code::UnresolvedImport, format!("Cannot resolve '{folder}': there is no such folder."));
            Problem { specifier: Some(folder.clone()), ..problem.in_file(importer, Some(computed.position)) }
        })
    });
    problems.collect()
}
