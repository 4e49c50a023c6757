//! The native half of the answers that `lib/memo.js` remembers: it numbers origins and answers, and knows
//! which of them a change on disk outdates.

use hashbrown::HashMap;

use super::answers::{self, Numbering};
use crate::cache::{FolderId, Footprint, Tree};
use crate::resolve::{ConfigChoice, Kind, Mode, Origin, Session};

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
    origin_numbers: HashMap<(FolderId, bool, usize), u32>,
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

    /// 8 times the number of the importer's origin, plus 4 if that holds for every file of its folder and
    /// extension, plus its static kind, which is 2 where finding it might mean reading a file in vain.
    /// A failure gives `None`, and is for an unremembered request to report.
    #[inline]
    pub fn origin(&mut self, session: &Session, importer: &str, needs_kind: bool) -> Option<u32> {
        if session.view.tree.revision() != self.revision {
            return None;
        }
        self.last_folder.inspect(|&folder| session.expect_near(folder));
        let importer = session.file(importer).ok()?;
        self.last_folder = Some(importer.folder.id());
        let origin = session.origin(&importer).ok()?;
        let options = session.resolver.options();
        let finds_kind = needs_kind || options.mode == Mode::Bundler;
        let kind = finds_kind.then(|| session.static_kind(&importer, &origin)).transpose().ok()?;
        let is_shared = match options.mode {
            Mode::Node => !finds_kind,
            _ => options.tsconfig != ConfigChoice::Auto || origin.is_dependency,
        };
        session.view.note_importer_in(importer.folder);
        session.read_ahead();
        Some(self.number(origin) * 8 + u32::from(is_shared) * 4 + kind.map_or(2, |kind| kind as u32))
    }

    /// The number of the origin that stands for the given one in requests by name.
    pub fn origin_of_names(&mut self, session: &Session, origin: u32) -> Option<u32> {
        let (origin, _) =
            self.origins.get(origin as usize).filter(|_| session.view.tree.revision() == self.revision)?;
        Some(self.number(session.origin_of_names(origin)?))
    }

    fn number(&mut self, origin: Origin) -> u32 {
        *self.origin_numbers.entry(origin.key()).or_insert_with(|| {
            self.origins.push((origin, Footprint::default()));
            self.origins.len() as u32 - 1
        })
    }

    /// Gives `None` for an answer that must not be remembered.
    #[inline]
    pub fn resolve(&mut self, session: &Session, origin: u32, specifier: &str, kind: Kind) -> Option<Answer<'_>> {
        let (origin, footprint) =
            self.origins.get_mut(origin as usize).filter(|_| session.view.tree.revision() == self.revision)?;
        let resolution = session.resolve_from(origin, specifier, kind);
        session.read_ahead();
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
