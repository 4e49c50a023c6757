//! Remembers the answers to single requests. Each distinct answer has a number, which is its place in an array
//! that `lib/index.js` keeps, so that a repeated answer crosses the boundary as a number.

use hashbrown::HashMap;

use super::answers::{self, Numbering};
use super::text_map::{Keys, TextMap};
use crate::cache::{Access, Cache, FolderId, Footprint};
use crate::failure::Failure;
use crate::fs::PathStyle;
use crate::limits;
use crate::resolve::{ConfigChoice, Kind, LEAST_TO_SHARE, Mode, Origin, Resolution, Session, is_name};

/// Bounds the memo of a process that is asked ever new things, such as specifiers with a timestamp.
const MOST_BYTES: usize = 256 << 20;
/// Roughly what a request takes besides its text, here and in JavaScript.
const BYTES_PER_REQUEST: usize = 96;

pub struct Request<'a> {
    pub specifier: &'a str,
    pub importer: &'a str,
    pub kind: Option<Kind>,
}

pub enum Answer<'a> {
    Known(u32),
    /// It has the next number.
    New(&'a str),
}

/// What is known of an importer.
#[derive(Clone, Copy)]
struct Importer {
    origin: u32,
    /// Absent until it is needed, since finding it may mean reading the file.
    static_kind: Option<Kind>,
    /// Whether every file of its folder has the same origin.
    stands_for_folder: bool,
}

/// The answers that importers of one origin get.
struct Answers {
    origin: Origin,
    /// The origin that stands for this one in requests by name.
    namer: Option<u32>,
    footprint: Footprint,
    by_kind: [TextMap<u32>; 2],
}

#[derive(Default)]
pub struct Memo {
    /// Of the tree to which all here refers.
    revision: u64,
    notices: u64,
    caught_up: u64,
    /// How many requests, and roughly what they take.
    remembered: usize,
    bytes: usize,
    keys: Keys,
    importers: TextMap<Importer>,
    /// That of the latest request.
    importer: Option<Importer>,
    last_folder: Option<FolderId>,
    origins: Vec<Answers>,
    origin_numbers: HashMap<(FolderId, bool, usize), u32>,
    numbering: Numbering,
    text: String,
}

impl Memo {
    pub fn new(cache: &Cache) -> Self {
        let tree = cache.lasting_tree();
        Self { revision: tree.revision(), notices: cache.notices(), caught_up: tree.now(), ..Self::default() }
    }

    /// Drops what reported changes have outdated. `kept` is how many answers JavaScript has. If the two sides
    /// disagree, this one is empty afterwards and the result is false.
    #[inline]
    pub fn catch_up(&mut self, cache: &Cache, kept: u32) -> bool {
        if cache.notices() != self.notices {
            self.drop_outdated(cache);
        }
        let agrees = kept == self.numbering.len() && self.bytes <= MOST_BYTES;
        if !agrees {
            *self = Self::new(cache);
        }
        agrees
    }

    #[cold]
    fn drop_outdated(&mut self, cache: &Cache) {
        let tree = cache.lasting_tree();
        if tree.revision() != self.revision {
            return *self = Self::new(cache);
        }
        self.notices = cache.notices();
        let changed = tree.files_changed_since(std::mem::replace(&mut self.caught_up, tree.now()));
        for answers in self.origins.iter_mut().filter(|answers| answers.footprint.overlaps(&changed)) {
            (answers.footprint, answers.by_kind) = Default::default();
        }
    }

    /// Says that the coming requests are from another importer. Files come folder by folder, and comparing two
    /// paths costs less than looking one up.
    #[inline]
    pub fn move_on(&mut self, style: PathStyle, from: &str, to: &str) {
        let is_neighbour = || {
            let ((old_folder, old_name), (folder, name)) = (style.split_last(from), style.split_last(to));
            let is_file = |name| !matches!(name, "" | "." | "..");
            folder == old_folder && is_file(name) && is_file(old_name) && to.len() <= limits::PATH_BYTES
        };
        let neighbour = self.importer.filter(|importer| importer.stands_for_folder && is_neighbour());
        self.importer = neighbour.map(|importer| Importer { static_kind: None, ..importer });
    }

    /// Gives `None` where the answer needs the disk, and the session may not read it.
    #[inline]
    pub fn resolve(&mut self, session: &Session, request: &Request) -> Option<Answer<'_>> {
        let (origin, kind) = match self.origin_and_kind(session, request) {
            Ok(found) => found,
            Err(failure) => return self.passing_answer(session, &Err(failure)),
        };
        let answers = &mut self.origins[origin as usize];
        let key = self.keys.key(request.specifier);
        if let Some(&mut number) = answers.by_kind[kind as usize].get(&self.keys, key) {
            return Some(Answer::Known(number));
        }

        let resolution = session.resolve_from(&answers.origin, request.specifier, kind);
        session.read_ahead();
        if session.view.is_provisional() || resolution.as_ref().is_err_and(|failure| failure.code.may_pass()) {
            return self.passing_answer(session, &resolution);
        }
        let numbered = self.numbering.number(&resolution);
        answers.footprint.add(&session.view.footprint());
        answers.by_kind[kind as usize].add(&mut self.keys, key, numbered.0);
        self.remembered += 1;
        self.bytes += BYTES_PER_REQUEST + request.specifier.len();
        Some(self.answer(session, &resolution, numbered))
    }

    /// For a resolver with a `maxAge`, whose folders mean nothing beyond one session.
    pub fn resolve_once(&mut self, session: &Session, request: &Request) -> Answer<'_> {
        let resolution = session.resolve(request.specifier, request.importer, request.kind);
        // The next request finds that JavaScript has an answer too many, and has it dropped.
        self.text.clear();
        answers::write(&session.view, &resolution, &mut self.text);
        Answer::New(&self.text)
    }

    /// An answer that the same request may not get again.
    #[cold]
    fn passing_answer(&mut self, session: &Session, resolution: &Resolution) -> Option<Answer<'_>> {
        (session.view.access() != Access::CacheOnly).then(|| {
            let numbered = self.numbering.number(resolution);
            self.bytes += BYTES_PER_REQUEST;
            self.answer(session, resolution, numbered)
        })
    }

    #[inline]
    fn answer(&mut self, session: &Session, resolution: &Resolution, (number, is_new): (u32, bool)) -> Answer<'_> {
        if !is_new {
            return Answer::Known(number);
        }
        self.text.clear();
        answers::write(&session.view, resolution, &mut self.text);
        self.bytes += self.text.len();
        Answer::New(&self.text)
    }

    #[inline]
    fn origin_and_kind(&mut self, session: &Session, request: &Request) -> Result<(u32, Kind), Failure> {
        let known = |importer: Importer| Some((importer.origin, request.kind.or(importer.static_kind)?));
        let (origin, kind) =
            self.importer.and_then(known).map_or_else(|| self.look_up_importer(session, request), Ok)?;
        if !is_name(request.specifier) {
            return Ok((origin, kind));
        }
        let namer = self.origins[origin as usize].namer;
        Ok((namer.or_else(|| self.find_namer(session, origin)).unwrap_or(origin), kind))
    }

    fn look_up_importer(&mut self, session: &Session, request: &Request) -> Result<(u32, Kind), Failure> {
        let key = self.keys.key(request.importer);
        let known = self.importers.get(&self.keys, key).copied();
        let mut importer = match known {
            Some(importer) => importer,
            None => self.new_importer(session, request.importer)?,
        };
        let kind = match request.kind.or(importer.static_kind) {
            Some(kind) => kind,
            None => {
                let origin = &self.origins[importer.origin as usize].origin;
                session.expect_near(origin.folder);
                *importer.static_kind.insert(session.static_kind(&session.file(request.importer)?, origin)?)
            }
        };
        match self.importers.get(&self.keys, key) {
            Some(known) => *known = importer,
            None => {
                self.importers.add(&mut self.keys, key, importer);
                self.bytes += BYTES_PER_REQUEST + request.importer.len();
            }
        }
        self.importer = Some(importer);
        Ok((importer.origin, kind))
    }

    fn new_importer(&mut self, session: &Session, path: &str) -> Result<Importer, Failure> {
        self.last_folder.inspect(|&folder| session.expect_near(folder));
        let file = session.file(path)?;
        self.last_folder = Some(file.folder.id());
        let (origin, options) = (session.origin(&file)?, session.resolver.options());
        session.view.note_importer_in(file.folder);
        session.read_ahead();
        Ok(Importer {
            stands_for_folder: options.mode == Mode::Node
                || options.tsconfig != ConfigChoice::Auto
                || origin.is_dependency,
            static_kind: (options.mode == Mode::Bundler).then_some(Kind::Import),
            origin: self.number(origin),
        })
    }

    fn find_namer(&mut self, session: &Session, origin: u32) -> Option<u32> {
        if self.remembered < LEAST_TO_SHARE {
            return None;
        }
        let namer = self.number(session.origin_of_names(&self.origins[origin as usize].origin)?);
        Some(*self.origins[origin as usize].namer.insert(namer))
    }

    fn number(&mut self, origin: Origin) -> u32 {
        *self.origin_numbers.entry(origin.key()).or_insert_with(|| {
            let (footprint, by_kind) = Default::default();
            self.origins.push(Answers { origin, namer: None, footprint, by_kind });
            self.origins.len() as u32 - 1
        })
    }
}
