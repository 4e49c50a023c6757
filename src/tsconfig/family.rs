//! A config with all that it refers to, indexed so that a file is matched only against those that could list it.

use std::sync::Arc;

use hashbrown::HashMap;

use super::Config;
use crate::fs::PathStyle;

pub(super) struct Family {
    members: Vec<Arc<Config>>,
    /// The members that list files in or below a folder. Folders are in lower case and end in a separator.
    by_folder: HashMap<String, Vec<usize>>,
}

impl Family {
    pub fn new(members: Vec<Arc<Config>>, style: PathStyle) -> Self {
        let mut by_folder = HashMap::<_, Vec<_>>::new();
        for (number, member) in members.iter().enumerate() {
            for folder in member.sources.folders(style) {
                let numbers = by_folder.entry(folder.to_lowercase()).or_default();
                if numbers.last() != Some(&number) {
                    numbers.push(number);
                }
            }
        }
        Self { members, by_folder }
    }

    pub fn members(&self) -> &[Arc<Config>] {
        &self.members
    }

    /// In their order, the members that may list a file in the folder of `path`.
    pub fn near(&self, path: &str, style: PathStyle) -> impl Iterator<Item = &Arc<Config>> {
        let path = path.to_lowercase();
        let folders =
            path.bytes().enumerate().filter(|&(_, byte)| style.is_separator(byte)).map(|(at, _)| &path[..=at]);
        let mut numbers: Vec<usize> =
            folders.filter_map(|folder| self.by_folder.get(folder)).flatten().copied().collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers.into_iter().map(|number| &self.members[number])
    }
}
