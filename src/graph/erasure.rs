//! Which imports are still there when the program runs.

use hashbrown::HashSet;

use super::{Source, Workspace, find_file};
use crate::syntax::{Export, Import, Needs};

/// Whether tsc keeps the import in its output.
pub fn is_emitted(workspace: &Workspace, source: &Source, import: &Import) -> bool {
    let is_on = |option| source.project.options.flag(option) == Some(true);
    match &import.needs {
        Needs::Types => false,
        Needs::Module => true,
        Needs::Names(_) if is_on("verbatimModuleSyntax") => true,
        // A `const enum` is not inlined then.
        Needs::Names(names) if is_on("isolatedModules") && !names.is_empty() => {
            names.iter().any(|name| meaning(workspace, source, import, name) != Some(Export::Type))
        }
        Needs::Names(names) => {
            let is_erased = |name: &String| {
                matches!(meaning(workspace, source, import, name), Some(Export::Type | Export::ConstEnum))
            };
            !names.iter().all(is_erased)
        }
    }
}

/// What an imported name is, behind all the files that pass it on. `None` where that cannot be found out.
fn meaning(workspace: &Workspace, source: &Source, import: &Import, name: &str) -> Option<Export> {
    let mut pending = vec![(workspace.file_for_tsc(source, import)?, name.to_owned())];
    let mut seen = HashSet::new();
    while let Some(wanted) = pending.pop() {
        if !seen.insert(wanted.clone()) {
            continue;
        }
        let (file, name) = wanted;
        let exports = &workspace.sources.outline(&file).exports;
        let behind = |specifier: &str, name: &str| {
            Some((find_file(&workspace.typescript, specifier, &file, None)?, name.to_owned()))
        };
        match exports.named.get(&name) {
            Some(Export::From { specifier, name }) => pending.extend(behind(specifier, name)),
            Some(export) => return Some(export.clone()),
            None => pending.extend(exports.stars.iter().filter_map(|specifier| behind(specifier, &name))),
        }
    }
    None
}
