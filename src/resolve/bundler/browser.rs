//! The object form of the `browser` field.

use super::{Attempt, Search, Spelling};
use crate::cache::{Folder, Package, Spot};
use crate::manifest::BrowserMap;
use crate::resolve::Platform;

impl<'t> Search<'_, 't> {
    #[inline]
    fn browser_map(&self, folder: &'t Folder) -> Option<(Package<'t>, &'t BrowserMap)> {
        let package = (self.options.platform == Platform::Browser).then(|| self.view.package_around(folder))??;
        Some((package, package.manifest.browser_map()?))
    }

    /// By the map of the importer's package. `None` where no entry applies.
    #[inline]
    pub(super) fn through_browser_map(&self, from: &'t Folder, specifier: &str) -> Option<Attempt<'t>> {
        let (package, map) = self.browser_map(from)?;
        if self.view.style().is_relative(specifier) {
            let ending = if specifier.ends_with('/') { "/" } else { "" };
            self.replace_file(package, map, &self.view.locate(from, specifier), ending)
        } else {
            self.replace(package, specifier, map.get(specifier)?.as_deref())
        }
    }

    /// By the map of the package that holds the file, which need not exist.
    #[inline]
    pub(super) fn through_browser_map_of_file(&self, file: &Spot<'t>) -> Option<Attempt<'t>> {
        let (package, map) = self.browser_map(file.folder)?;
        self.replace_file(package, map, file, "")
    }

    /// `ending` is the request's trailing slash, which asks for a folder in the replacement too.
    fn replace_file(&self, package: Package<'t>, map: &BrowserMap, file: &Spot, ending: &str) -> Option<Attempt<'t>> {
        let (style, path) = (self.view.style(), self.view.path_of(file));
        let key = ["./", &style.with_slashes(style.below(package.folder.path(), &path)?)].concat();
        let replacement = map.get(&key).or_else(|| map.get(&key[2..]))?.as_ref().map(|path| path.clone() + ending);
        self.replace(package, &(key + ending), replacement.as_deref())
    }

    fn replace(&self, package: Package<'t>, key: &str, replacement: Option<&str>) -> Option<Attempt<'t>> {
        const RULE: &str = "the \"browser\" field";
        match replacement {
            None => Some(Ok(Some(self.ignored(RULE, key)))),
            // An entry that leads back to itself, as "./a.js": "./a" does, means the file itself.
            Some(replacement) if replacement == key || self.is_being_rewritten(package.folder, replacement) => None,
            Some(replacement) => Some(match self.rewrite(RULE, key, package.folder, replacement, Spelling::Loose) {
                // Going on to other extensions or folders would load the very code that was to be replaced.
                Ok(None) => {
                    let manifest = self.view.manifest_path(package);
                    let reason =
                        format!("{RULE} in {manifest} maps \"{key}\" to \"{replacement}\", which does not exist");
                    Err(self.conditions.kind.not_found(reason))
                }
                decided => decided,
            }),
        }
    }
}
