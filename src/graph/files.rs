//! Finding the source files of a project.

use super::{Workspace, real_path};
use crate::fs::{EntryKind, unignored_files_below};
use crate::syntax::Language;

/// The real paths, sorted, of the sources among the absolute `paths` and in the folders among them.
pub fn source_files(workspace: &Workspace, paths: &[String]) -> Result<Vec<String>, String> {
    let mut files = Vec::new();
    for path in paths {
        let real =
            real_path(&workspace.bundler, path).ok_or_else(|| format!("Cannot check {path}: it does not exist"))?;
        if workspace.sources.fs.kind(&real).is_ok_and(|kind| kind == EntryKind::Folder) {
            let is_wanted = |file: &str| Language::of(file).is_some() && !workspace.is_output_below(&real, file);
            files.extend(unignored_files_below(&real, is_wanted)?);
        } else if Language::of(&real).is_some() {
            files.push(real);
        } else {
            return Err(format!("Cannot check {path}: it is neither JavaScript nor TypeScript"));
        }
    }
    files.sort_unstable();
    files.dedup();
    Ok(files)
}
