//! Listing the files below a folder. Neither walk follows links or enters `node_modules`.

use std::path::Path;

use ignore::{DirEntry, WalkBuilder, WalkState};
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

/// The wanted files and links on the real disk that git would not ignore, in no order. A folder that is not wanted is
/// not entered. Fails where a folder cannot be read.
pub fn unignored_entries_below(
    root: &str,
    is_wanted: impl Fn(&str, EntryKind) -> bool + Sync,
) -> Result<Vec<(String, EntryKind)>, String> {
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
                match &entry {
                    Ok(entry) if let Some((path, kind)) = entry.path().to_str().zip(kind_of(entry)) => {
                        if !is_wanted(path, kind) {
                            return WalkState::Skip;
                        } else if kind != EntryKind::Folder {
                            files.lock().push((path.to_owned(), kind));
                        }
                    }
                    Err(error) if error.is_io() => *failure.lock() = Some(format!("Cannot read {error}")),
                    _ => {}
                }
                WalkState::Continue
            })
        });
    failure.into_inner().map_or(Ok(files.into_inner()), Err)
}

/// `None` for a pipe, a socket or a device.
fn kind_of(entry: &DirEntry) -> Option<EntryKind> {
    match entry.file_type()? {
        kind if kind.is_symlink() => Some(EntryKind::Link),
        kind if kind.is_dir() => Some(EntryKind::Folder),
        kind => kind.is_file().then_some(EntryKind::File),
    }
}
