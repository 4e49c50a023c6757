//! Many requests in one crossing. `lib/batch.js` packs them and unpacks the answers.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use hashbrown::HashMap;
use napi::bindgen_prelude::{Env, Task, Uint32Array};

use super::answers::{self, Numbering};
use super::values::narrow;
use super::{kind_of, panic_error};
use crate::cache::{Access, Spot};
use crate::failure::Failure;
use crate::resolve::{Kind, Origin, Resolution, Resolver, Session, in_parallel};

/// Neighbouring requests share folders and answers, so threads take long runs of them.
const RUNS: usize = 16;
const RUN_LENGTH: Range<usize> = 512..8192;

/// The text holds each request's importer, unless it is that of the request before, and then its specifier.
pub struct Batch {
    resolver: Arc<Resolver>,
    text: Vec<u16>,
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
    pub fn new(resolver: Arc<Resolver>, text: Vec<u16>, sizes: &[u32]) -> Self {
        let (mut end, mut importer) = (0, 0..0);
        let mut take = |length: u32| {
            end += length;
            end - length..end
        };
        let request = |&[importer_length, rest]: &[u32; 2]| {
            if importer_length > 0 {
                importer = take(importer_length);
            }
            Request { importer: importer.clone(), specifier: take(rest / 4), kind: kind_of(rest % 4) }
        };
        Self { resolver, text, requests: sizes.as_chunks().0.iter().map(request).collect() }
    }

    pub fn run(&self) -> Answers {
        // An importer in Yarn's global cache may have been asked about before the project that leads to it.
        let projects = &self.resolver.cache().yarn_projects;
        loop {
            let (known, answers) = (projects.count(), self.run_once());
            if projects.count() == known {
                return answers;
            }
        }
    }

    fn run_once(&self) -> Answers {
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

    fn units(&self, range: &Range<u32>) -> &[u16] {
        &self.text[range.start as usize..range.end as usize]
    }

    fn answer(&self, session: &Session, requests: &[Request]) -> Answers {
        let mut output = Output { session, numbering: Numbering::default(), answers: Answers::default() };
        let (mut seen, mut buffer) = (HashMap::new(), String::new());
        for group in requests.chunk_by(|a, b| a.importer == b.importer) {
            let mut importer = Importer::new(session, narrow(self.units(&group[0].importer), &mut buffer));
            for request in group {
                let specifier = self.units(&request.specifier);
                let importer = importer.as_mut().map_err(|failure| failure.clone());
                let number = match importer.and_then(|importer| importer.with_kind(session, request.kind)) {
                    Ok((origin, kind)) => *seen.entry((origin.key(), kind, specifier)).or_insert_with(|| {
                        output.number(&session.resolve_from(origin, narrow(specifier, &mut buffer), kind))
                    }),
                    Err(failure) => output.number(&Err(failure)),
                };
                output.answers.numbers.push(number);
            }
        }
        output.answers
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

impl Task for Batch {
    type Output = Answers;
    type JsValue = (String, Uint32Array);

    fn compute(&mut self) -> napi::Result<Answers> {
        catch_unwind(AssertUnwindSafe(|| self.run())).map_err(|panic| panic_error(&*panic))
    }

    fn resolve(&mut self, _: Env, answers: Answers) -> napi::Result<Self::JsValue> {
        Ok(answers.into())
    }
}
