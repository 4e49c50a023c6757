//! Reading ahead in `node_modules`. Listings and manifests are half of the wait in a long run of single requests,
//! and another thread can read them meanwhile. It does so only where the requests so far promise that much will be used.

use std::sync::atomic::Ordering::Relaxed;

use super::{Access, Cache, Folder, FolderId, View};
use crate::fs::EntryKind;

/// A shorter run would be over before a thread had paid for itself.
const FOLDERS_BEFORE_START: usize = 128;
/// Bounds what is wasted on a huge package of which little is used.
const MOST_FOLDERS: usize = 2048;
/// The rest of a `node_modules` is read once this many of its packages, and a quarter of them, have been.
const PACKAGES_BEFORE_THE_REST: u32 = 64;

/// Folders that are worth listing.
#[derive(Clone, Copy)]
pub struct ReadAhead {
    root: FolderId,
    /// How many levels below the root. A scope does not count.
    levels: u8,
    revision: u64,
}

fn is_scope(folder: &Folder) -> bool {
    folder.name().starts_with('@')
}

impl View<'_> {
    /// A tool that resolves the imports of a package's own files goes on to most of its folders.
    pub fn note_importer_in(&self, folder: &Folder) {
        let is_store = |folder: &Folder| folder.is_node_modules() || is_scope(folder);
        if folder.is_in_node_modules()
            && let Some(root) = self.tree.ancestors(folder).find(|inner| self.tree.parent(inner).is_some_and(is_store))
            && !is_store(root)
        {
            self.wish_for(root, u8::MAX);
        }
    }

    /// Takes a real folder whose package.json has just been looked for.
    pub(super) fn note_manifest_in(&self, folder: &Folder) {
        if let Some(store) = self.tree.parent(folder).filter(|parent| parent.is_node_modules()) {
            let used = store.derived.packages_read.fetch_add(1, Relaxed);
            let listing = store.listing.get().and_then(Option::as_ref);
            if used >= PACKAGES_BEFORE_THE_REST && listing.is_some_and(|listing| used as usize * 4 >= listing.len()) {
                // Each package's root, and the folders in it, where its entry points are.
                self.wish_for(store, 2);
            }
        }
    }

    fn wish_for(&self, root: &Folder, levels: u8) {
        if !root.derived.is_read_ahead.load(Relaxed) && self.tree.folders.count() >= FOLDERS_BEFORE_START {
            self.wish.set(Some(ReadAhead { root: root.id, levels, revision: self.tree.revision }));
        }
    }

    /// What another thread could usefully read. It is given once.
    #[inline]
    pub fn take_wish(&self) -> Option<ReadAhead> {
        self.wish.take().filter(|wish| !self.tree.folder(wish.root).derived.is_read_ahead.swap(true, Relaxed))
    }
}

impl Cache {
    /// Takes the lock folder by folder, so that a report of change hardly waits, and stops after one.
    pub fn read_ahead(&self, wish: ReadAhead) {
        let mut waiting = vec![(wish.root, wish.levels)];
        for _ in 0..MOST_FOLDERS {
            let tree = self.lasting_tree();
            let Some((folder, levels)) = waiting.pop().filter(|_| tree.revision == wish.revision) else { return };
            let view = View::new(&tree, Access::Disk);
            // A workspace package is linked here too, but its files are still being written.
            let Some(folder) = view.real_folder(tree.folder(folder)).filter(|real| real.is_in_node_modules()) else {
                continue;
            };
            let Some(listing) = view.listing(folder) else { continue };
            view.package_in(folder);
            let Some(levels) = levels.checked_sub(u8::from(!is_scope(folder))) else { continue };
            let folders = listing.iter().filter(|&(_, kind)| kind == Some(EntryKind::Folder)).map(|(name, _)| name);
            let mut names: Vec<_> = folders.filter(|name| *name != "node_modules" && !name.starts_with('.')).collect();
            // Last first, since tools go through files in sorted order.
            names.sort_unstable_by(|a, b| b.cmp(a));
            waiting.extend(names.into_iter().filter_map(|name| Some((view.subfolder(folder, name)?.id, levels))));
        }
    }
}
