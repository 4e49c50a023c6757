//! Many requests in one crossing. `lib/batch.js` packs them and unpacks the answers.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;
use napi::bindgen_prelude::{Env, Task, Uint32Array, Unknown};

use super::answers::{self, Numbering};
use super::values::read_long_string;
use super::{guarded, kind_of};
use crate::cache::{Access, Spot};
use crate::failure::Failure;
use crate::resolve::{Kind, LEAST_TO_SHARE, Origin, Resolution, Resolver, Session, in_parallel, is_name};

/// Neighbouring requests share folders and answers, so threads take long runs of them.
const RUNS: usize = 16;
const RUN_LENGTH: Range<usize> = 256..8192;

/// The text holds each request's importer, unless it is that of the request before, and then its specifier.
pub struct Batch {
    resolver: Arc<Resolver>,
    text: String,
    requests: Vec<Request>,
}

struct Request {
    importer: Range<u32>,
    specifier: Range<u32>,
    kind: Option<Kind>,
}

/// Distinct answers, each followed by a NUL, and for each request the number of its answer.
#[derive(Default)]
pub struct Answers {
    text: String,
    count: u32,
    numbers: Vec<u32>,
}

impl Batch {
    /// `sizes` has two numbers a request: the length of the importer or 0, and 4 times that of the specifier plus the kind.
    pub fn new(env: Env, resolver: Arc<Resolver>, text: Unknown, sizes: &[u32]) -> napi::Result<Self> {
        let sizes = sizes.as_chunks().0;
        let units = sizes.iter().map(|[importer, rest]| (importer + rest / 4) as usize).sum();
        let text = read_long_string(env, text, units)?;
        let (mut cutter, mut importer) =
            (Cutter { text: &text, is_ascii: text.len() == units, end: 0, surplus: 0 }, 0..0);
        let mut take = |length| cutter.take(length);
        let request = |&[importer_length, rest]: &[u32; 2]| {
            if importer_length > 0 {
                importer = take(importer_length);
            }
            Request { importer: importer.clone(), specifier: take(rest / 4), kind: kind_of(rest % 4) }
        };
        let requests = sizes.iter().map(request).collect();
        Ok(Self { resolver, text, requests })
    }

    /// On this thread alone.
    pub fn run_here(&self) -> Answers {
        self.resolver.session(Access::Disk, |session| self.answer(session, &self.requests))
    }

    fn run(&self, uses_all_cores: bool) -> Answers {
        // An importer in Yarn's global cache may have been asked about before the project that leads to it.
        let projects = &self.resolver.cache().yarn_projects;
        loop {
            let known = projects.count();
            let answers = if uses_all_cores { self.run_in_parallel() } else { self.run_here() };
            if projects.count() == known {
                return answers;
            }
        }
    }

    fn run_in_parallel(&self) -> Answers {
        let length = (self.requests.len() / RUNS).clamp(RUN_LENGTH.start, RUN_LENGTH.end);
        let runs: Vec<_> = self.requests.chunks(length).collect();
        let parts = in_parallel(runs.len(), |run| {
            self.resolver.session(Access::Disk, |session| self.answer(session, runs[run]))
        });
        let mut all = Answers {
            text: String::with_capacity(parts.iter().map(|part| part.text.len()).sum()),
            ..Answers::default()
        };
        for part in parts {
            all.text.push_str(&part.text);
            all.numbers.extend(part.numbers.iter().map(|number| all.count + number));
            all.count += part.count;
        }
        all
    }

    fn part(&self, range: &Range<u32>) -> &str {
        &self.text[range.start as usize..range.end as usize]
    }

    fn answer(&self, session: &Session, requests: &[Request]) -> Answers {
        let (text, numbers) = (String::with_capacity(requests.len() * 64), Vec::with_capacity(requests.len()));
        let answers = Answers { text, numbers, count: 0 };
        let mut output = Output { session, numbering: Numbering::with_capacity(requests.len() / 2), answers };
        // Names aside, only the answers for the latest origin are kept, so that they stay in the processor's cache.
        let (mut seen, mut seen_for) = (HashMap::with_capacity(128), None);
        let (mut named, mut namer) = (HashMap::new(), None);
        for group in requests.chunk_by(|a, b| a.importer == b.importer) {
            let mut importer = Importer::new(session, self.part(&group[0].importer));
            let key = importer.as_ref().ok().map(|importer| importer.origin.key());
            if std::mem::replace(&mut seen_for, key) != key {
                seen.clear();
                namer = None;
            }
            for request in group {
                let specifier = self.part(&request.specifier);
                let importer = importer.as_mut().map_err(|failure| failure.clone());
                let number = match importer.and_then(|importer| importer.with_kind(session, request.kind)) {
                    Ok((origin, kind)) => {
                        let namer = (is_name(specifier) && requests.len() >= LEAST_TO_SHARE)
                            .then(|| namer.get_or_insert_with(|| session.origin_of_names(origin)).as_ref());
                        let resolve = || output.number(&session.resolve_from(origin, specifier, kind));
                        match namer.flatten() {
                            Some(namer) => *named.entry((namer.key(), kind, specifier)).or_insert_with(resolve),
                            None => *seen.entry((kind, specifier)).or_insert_with(resolve),
                        }
                    }
                    Err(failure) => output.number(&Err(failure)),
                };
                output.answers.numbers.push(number);
            }
        }
        output.answers
    }
}

/// Cuts UTF-8 into parts whose lengths JavaScript gave in UTF-16 code units.
struct Cutter<'a> {
    text: &'a str,
    is_ascii: bool,
    end: u32,
    /// Units taken beyond the last part, where two halves of a surrogate pair met between parts.
    surplus: u32,
}

impl Cutter<'_> {
    fn take(&mut self, units: u32) -> Range<u32> {
        let start = self.end;
        if self.is_ascii {
            self.end += units;
            return start..self.end;
        }
        let mut characters = self.text[start as usize..].chars();
        while self.surplus < units
            && let Some(character) = characters.next()
        {
            self.surplus += character.len_utf16() as u32;
            self.end += character.len_utf8() as u32;
        }
        self.surplus = self.surplus.saturating_sub(units);
        start..self.end
    }
}

struct Importer<'t> {
    file: Spot<'t>,
    origin: Origin,
    static_kind: Option<Kind>,
}

impl<'t> Importer<'t> {
    fn new(session: &Session<'t>, path: &str) -> Result<Self, Failure> {
        let file = session.file(path)?;
        Ok(Self { origin: session.origin(&file)?, file, static_kind: None })
    }

    fn with_kind(&mut self, session: &Session<'t>, given: Option<Kind>) -> Result<(&Origin, Kind), Failure> {
        let kind = match given.or(self.static_kind) {
            Some(kind) => kind,
            None => *self.static_kind.insert(session.static_kind(&self.file, &self.origin)?),
        };
        Ok((&self.origin, kind))
    }
}

struct Output<'s, 't> {
    session: &'s Session<'t>,
    numbering: Numbering,
    answers: Answers,
}

impl Output<'_, '_> {
    fn number(&mut self, resolution: &Resolution) -> u32 {
        let (number, is_new) = self.numbering.number(resolution);
        if is_new {
            answers::write(&self.session.view, resolution, &mut self.answers.text);
            self.answers.text.push('\0');
            self.answers.count += 1;
        }
        number
    }
}

impl From<Answers> for (String, Uint32Array) {
    fn from(answers: Answers) -> Self {
        (answers.text, Uint32Array::new(answers.numbers))
    }
}

/// A batch on libuv's thread pool.
pub struct AsyncBatch {
    pub batch: Batch,
    /// Not for a lot of single requests, since libuv already spreads the lots over its threads.
    pub uses_all_cores: bool,
}

impl Task for AsyncBatch {
    type Output = Answers;
    type JsValue = (String, Uint32Array);

    fn compute(&mut self) -> napi::Result<Answers> {
        guarded(|| Ok(self.batch.run(self.uses_all_cores)))
    }

    fn resolve(&mut self, _: Env, answers: Answers) -> napi::Result<Self::JsValue> {
        Ok(answers.into())
    }
}
