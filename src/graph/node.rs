//! One file of the graph, with each of its imports resolved.

use std::sync::Arc;

use super::locator::Locator;
use super::{Builds, Found, Source, Workspace};
use crate::failure::Failure;
use crate::syntax::Import;

pub struct Node {
    pub source: Source,
    pub builds: Arc<Builds>,
    /// One for each import of the outline, in the same order.
    links: Vec<Link>,
}

/// Where an import leads.
#[derive(Clone)]
pub struct Link {
    /// What the project's bundler loads. For a form that only tsc reads, it is tsc's answer.
    pub loaded: Result<Found, Failure>,
    /// What tsc reads. `None` for a form that tsc does not resolve, such as `url()` or a mock.
    pub typed: Option<Result<Found, Failure>>,
    /// The files that are loaded in its place on other platforms, as `a.android.js` is beside `a.ios.js`.
    pub variants: Vec<String>,
    /// The path as the import spells it, if only a disk that ignores case has it. The answers above have the true one.
    pub miscased: Option<String>,
}

impl Node {
    pub(super) fn new(workspace: &Workspace, source: Source) -> Result<Self, Failure> {
        let builds = workspace.builds_for(&source)?;
        let locator = Locator::new(workspace, &source, &builds)?;
        let links = source.outline.imports.iter().map(|import| locator.link(import)).collect();
        Ok(Self { source, builds, links })
    }

    /// In source order.
    pub fn imports(&self) -> impl Iterator<Item = (&Import, &Link)> {
        self.source.outline.imports.iter().zip(&self.links)
    }
}

impl Workspace {
    /// Where an import would lead if it stood in the source.
    pub fn link_of(&self, source: &Source, import: &Import) -> Result<Link, Failure> {
        let builds = self.builds_for(source)?;
        Ok(Locator::new(self, source, &builds)?.link(import))
    }
}

impl Link {
    /// The one answer to show: what is loaded, or else the declarations, which are all that a type may have.
    pub fn resolution(&self) -> &Result<Found, Failure> {
        self.typed.as_ref().filter(|typed| typed.is_ok() && self.loaded.is_err()).unwrap_or(&self.loaded)
    }

    /// Every file that the import depends on: what is loaded, on each platform, and what tsc reads.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        let (loaded, typed) = (self.loaded_file(), self.typed_file());
        let typed = typed.filter(|&typed| Some(typed) != loaded && self.variants.iter().all(|other| other != typed));
        loaded.into_iter().chain(self.variants.iter().map(String::as_str)).chain(typed)
    }

    pub fn loaded_file(&self) -> Option<&str> {
        self.loaded.as_ref().ok()?.file()
    }

    pub fn typed_file(&self) -> Option<&str> {
        self.typed.as_ref()?.as_ref().ok()?.file()
    }
}
