//! The `restrictions` option. Follows enhanced-resolve's `RestrictionsPlugin`.

use regress::Regex;

use super::Search;
use crate::cache::{Spot, StepKind};
use crate::resolve::WrittenRestriction;

pub enum Restriction {
    Folder(String),
    Pattern { regex: Regex, is_sticky: bool },
}

impl Restriction {
    /// Fails with a message that names the option.
    pub fn new(written: &WrittenRestriction) -> Result<Self, String> {
        match written {
            WrittenRestriction::Folder(path) => Ok(Self::Folder(path.clone())),
            WrittenRestriction::Pattern { source, flags } => Regex::with_flags(source, flags.as_str())
                .map(|regex| Self::Pattern { regex, is_sticky: flags.contains('y') })
                .map_err(|error| format!("in the option 'restrictions', /{source}/ cannot be read: {error}")),
        }
    }
}

impl<'t> Search<'_, 't> {
    /// A file that is ruled out counts as missing, so the search goes on.
    #[inline]
    pub(super) fn is_allowed(&self, spot: &Spot<'t>) -> bool {
        self.resolver.restrictions.is_empty() || self.meets_restrictions(spot)
    }

    fn meets_restrictions(&self, spot: &Spot<'t>) -> bool {
        let path = self.view.path_of(&self.as_answered(spot.clone()));
        let is_allowed = self.resolver.restrictions.iter().all(|restriction| match restriction {
            Restriction::Folder(folder) => self.view.style().below(folder, &path).is_some(),
            Restriction::Pattern { regex, is_sticky } => {
                regex.find(&path).is_some_and(|found| !is_sticky || found.start() == 0)
            }
        });
        if !is_allowed {
            self.view.note(StepKind::Rule, || format!("\"restrictions\" rules out {path}"));
            self.restricted_count.set(self.restricted_count.get() + 1);
        }
        is_allowed
    }
}
