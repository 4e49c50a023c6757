//! The native half of the answers that `lib/memo.js` remembers: it numbers origins and answers, and knows
//! which of them a change on disk outdates.

use hashbrown::HashMap;

use super::answers::{self, Numbering};
use crate::cache::{FolderId, Footprint, Tree};
use crate::resolve::{Kind, Mode, Origin, Session};

pub enum Answer<'a> {
    Known(u32),
    /// It has the next number.
    New(&'a str),
}

#[derive(Default)]
pub struct Memo {
    /// Of the tree to which all here refers.
    revision: u64,
    caught_up: u64,
    origins: Vec<(Origin, Footprint)>,
    origin_numbers: HashMap<(FolderId, usize), u32>,
    last_folder: Option<FolderId>,
    answers: Numbering,
    text: String,
}

impl Memo {
    pub fn new(tree: &Tree) -> Self {
        Self { revision: tree.revision(), caught_up: tree.now(), ..Self::default() }
    }

    /// The origins whose answers are out of date, or `None` if everything is.
    pub fn catch_up(&mut self, tree: &Tree) -> Option<Vec<u32>> {
        if tree.revision() != self.revision {
            return None;
        }
        let changed = tree.files_changed_since(std::mem::replace(&mut self.caught_up, tree.now()));
        let outdated = self.origins.iter_mut().zip(0..).filter(|((_, footprint), _)| footprint.overlaps(&changed));
        let forget = |((_, footprint), number): (&mut (Origin, Footprint), u32)| {
            *footprint = Footprint::default();
            number
        };
        Some(outdated.map(forget).collect())
    }

    /// The number of the importer's origin, and its static kind unless that means reading a file in vain.
    /// A failure gives `None`, and is for an unremembered request to report.
    #[inline]
    pub fn origin(&mut self, session: &Session, importer: &str, needs_kind: bool) -> Option<(u32, Option<Kind>)> {
        if session.view.tree.revision() != self.revision {
            return None;
        }
        self.last_folder.inspect(|&folder| session.expect_near(folder));
        let importer = session.file(importer).ok()?;
        self.last_folder = Some(importer.folder.id());
        let origin = session.origin(&importer).ok()?;
        let finds_kind = needs_kind || session.resolver.options().mode == Mode::Bundler;
        let kind = finds_kind.then(|| session.static_kind(&importer, &origin)).transpose().ok()?;
        let number = self.origin_numbers.entry(origin.key()).or_insert_with(|| {
            self.origins.push((origin, Footprint::default()));
            self.origins.len() as u32 - 1
        });
        Some((*number, kind))
    }

    /// Gives `None` for an answer that must not be remembered.
    #[inline]
    pub fn resolve(&mut self, session: &Session, origin: u32, specifier: &str, kind: Kind) -> Option<Answer<'_>> {
        let (origin, footprint) =
            self.origins.get_mut(origin as usize).filter(|_| session.view.tree.revision() == self.revision)?;
        let resolution = session.resolve_from(origin, specifier, kind);
        if session.view.is_provisional() || resolution.as_ref().is_err_and(|failure| failure.code.may_pass()) {
            return None;
        }
        footprint.add(&session.view.footprint());
        let (number, is_new) = self.answers.number(&resolution);
        if !is_new {
            return Some(Answer::Known(number));
        }
        self.text.clear();
        answers::write(&session.view, &resolution, &mut self.text);
        Some(Answer::New(&self.text))
    }
}
