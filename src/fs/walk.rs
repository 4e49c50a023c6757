//! Listing the files below a folder. Neither walk follows links or enters `node_modules`.

use std::path::Path;

use ignore::WalkBuilder;
use parking_lot::Mutex;

use super::{EntryKind, FileSystem};

/// Every file, sorted, but for those in a folder that `enters` turns down by name.
pub fn files_below(fs: &dyn FileSystem, root: &str, enters: impl Fn(&str) -> bool) -> Vec<String> {
    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        let prefix = [folder.trim_end_matches(fs.style().separator()), fs.style().separator()].concat();
        // A folder that cannot be read holds nothing that a compiler could use either.
        let _ = fs.list(&folder, &mut |name, kind| {
            let path = [&prefix, name].concat();
            match kind.or_else(|| fs.kind(&path).ok()) {
                Some(EntryKind::Folder) if name != "node_modules" && enters(name) => folders.push(path),
                Some(EntryKind::File | EntryKind::Link) => files.push(path),
                _ => {}
            }
            true
        });
    }
    files.sort_unstable();
    files
}

/// The wanted files on the real disk that git would not ignore, in no order. Fails where a folder cannot be read.
pub fn unignored_files_below(root: &str, is_wanted: impl Fn(&str) -> bool + Sync) -> Result<Vec<String>, String> {
    // In a repository, the rules end at its root. Outside one, every .gitignore above counts.
    let is_in_repository = Path::new(root).ancestors().any(|folder| folder.join(".git").exists());
    let is_tooling =
        |name: &str| matches!(name, "node_modules" | ".git" | ".hg" | ".yarn") || name.starts_with(".pnp.");
    let (files, failure) = (Mutex::new(Vec::new()), Mutex::new(None));
    WalkBuilder::new(root)
        .hidden(false)
        .ignore(false)
        .git_global(false)
        .require_git(is_in_repository)
        .filter_entry(move |entry| entry.depth() == 0 || !entry.file_name().to_str().is_none_or(is_tooling))
        .build_parallel()
        .run(|| {
            Box::new(|entry| {
                match entry {
                    Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                        files.lock().extend(entry.path().to_str().filter(|path| is_wanted(path)).map(str::to_owned));
                    }
                    Err(error) if error.is_io() => *failure.lock() = Some(format!("Cannot read {error}")),
                    _ => {}
                }
                ignore::WalkState::Continue
            })
        });
    failure.into_inner().map_or(Ok(files.into_inner()), Err)
}
