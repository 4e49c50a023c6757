//! The class behind `Resolver`.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use napi::bindgen_prelude::{AsyncTask, Either3, Env, Error, ObjectFinalize, Result, Uint32Array, Unknown};
use napi_derive::napi;
use serde_json::json;

use super::batch::Batch;
use super::memo::{Answer, Memo};
use super::values::{Reader, all_units};
use super::{answers, inspect, kind_of};
use crate::cache::{Access, Cache};
use crate::fs::Disk;
use crate::resolve::{Kind, Resolver};

#[napi(custom_finalize)]
pub struct NativeResolver {
    resolver: Arc<Resolver>,
    memo: Memo,
    reader: Reader,
    /// How much of the cache V8 has been told of. The resolvers that share the cache share this.
    reported_bytes: Rc<Cell<i64>>,
}

/// Counts for the native state of each resolver, so that V8 collects abandoned ones even if their caches are empty.
const OWN_BYTES: i64 = 8 << 10;

fn access(is_cache_only: bool) -> Access {
    if is_cache_only { Access::CacheOnly } else { Access::Disk }
}

#[napi]
impl NativeResolver {
    /// `options` is JSON. The cache of `sibling` is shared.
    #[napi(constructor, catch_unwind)]
    pub fn new(env: Env, options: String, sibling: Option<&NativeResolver>) -> Result<Self> {
        let cache = sibling
            .map_or_else(|| Arc::new(Cache::new(Arc::new(Disk))), |sibling| Arc::clone(sibling.resolver.cache()));
        let options = serde_json::from_str(&options)
            .map_err(|error| Error::from_reason(format!("the options cannot be read: {error}")))?;
        let resolver = Arc::new(Resolver::new(options, cache).map_err(Error::from_reason)?);
        let memo = Memo::new(&resolver.cache().lasting_tree());
        let reported_bytes = sibling.map(|sibling| Rc::clone(&sibling.reported_bytes)).unwrap_or_default();
        env.adjust_external_memory(OWN_BYTES)?;
        Ok(Self { resolver, memo, reader: Reader::default(), reported_bytes })
    }

    /// 4 times the number of the importer's origin plus its static kind (2 if unknown), or -1.
    #[napi(catch_unwind)]
    pub fn origin(&mut self, importer: Unknown, needs_kind: bool, is_cache_only: bool) -> Result<i32> {
        let importer = self.reader.read(importer)?;
        let origin =
            self.resolver.session(access(is_cache_only), |session| self.memo.origin(session, importer, needs_kind));
        Ok(origin.map_or(-1, |(number, kind)| number as i32 * 4 + kind.map_or(2, |kind| kind as i32)))
    }

    /// `slot` is twice the number of an origin plus a kind. Gives the number of a known answer, the text of a
    /// new one, or nothing for one that must not be remembered.
    #[napi(catch_unwind)]
    pub fn resolve(
        &mut self,
        env: Env,
        slot: u32,
        specifier: Unknown,
        is_cache_only: bool,
    ) -> Result<Either3<u32, &str, ()>> {
        let (specifier, kind) = (self.reader.read(specifier)?, kind_of(slot % 2).unwrap_or(Kind::Import));
        let memo = &mut self.memo;
        let (answer, bytes) = self.resolver.session(access(is_cache_only), move |session| {
            (memo.resolve(session, slot / 2, specifier, kind), session.view.tree.bytes())
        });
        if bytes as i64 > self.reported_bytes.get() + OWN_BYTES {
            report_memory(env, &self.resolver, &self.reported_bytes)?;
        }
        Ok(match answer {
            Some(Answer::Known(number)) => Either3::A(number),
            Some(Answer::New(text)) => Either3::B(text),
            None => Either3::C(()),
        })
    }

    /// The text of an answer that is not remembered.
    #[napi(catch_unwind)]
    pub fn resolve_once(&self, env: Env, specifier: String, importer: String, kind: u32) -> Result<String> {
        let text = self.resolver.session(Access::Disk, |session| {
            answers::text(&session.view, &session.resolve(&specifier, &importer, kind_of(kind)))
        });
        self.report_memory(env).map(|()| text)
    }

    #[napi(catch_unwind)]
    pub fn batch_sync(&self, env: Env, text: Unknown, sizes: &[u32]) -> Result<(String, Uint32Array)> {
        let answers = Batch::new(Arc::clone(&self.resolver), all_units(text)?, sizes).run();
        self.report_memory(env).map(|()| answers.into())
    }

    #[napi(catch_unwind)]
    pub fn batch(&self, text: Unknown, sizes: &[u32]) -> Result<AsyncTask<Batch>> {
        Ok(AsyncTask::new(Batch::new(Arc::clone(&self.resolver), all_units(text)?, sizes)))
    }

    /// Gives JSON.
    #[napi(catch_unwind)]
    pub fn explain(&self, env: Env, specifier: String, importer: String, kind: u32) -> Result<String> {
        let explanation = inspect::explanation(&self.resolver, &specifier, &importer, kind_of(kind));
        self.report_memory(env).map(|()| explanation.to_string())
    }

    /// Gives JSON: a `value`, or the `code` and `reason` of a failure.
    #[napi(catch_unwind)]
    pub fn inspect(&self, env: Env, question: String, file: String, detail: String) -> Result<String> {
        let ask = inspect::question(&question)
            .ok_or_else(|| Error::from_reason(format!("there is no question '{question}'")))?;
        let reply = match self.resolver.session(Access::Disk, |session| ask(session, &session.file(&file)?, &detail)) {
            Ok(value) => json!({ "value": value }),
            Err(failure) => json!({ "code": failure.code.as_str(), "reason": failure.reason }),
        };
        self.report_memory(env).map(|()| reply.to_string())
    }

    #[napi(catch_unwind)]
    pub fn invalidate(&self, paths: Vec<String>) {
        self.resolver.cache().invalidate(&paths);
    }

    #[napi(catch_unwind)]
    pub fn refresh(&self) {
        self.resolver.cache().refresh();
    }

    #[napi(catch_unwind)]
    pub fn clear_cache(&self, env: Env) -> Result<()> {
        self.resolver.cache().clear();
        self.report_memory(env)
    }

    /// The origins whose answers a change has outdated, or null if the caller must start over.
    #[napi(catch_unwind)]
    pub fn catch_up(&mut self) -> Option<Vec<u32>> {
        self.memo.catch_up(&self.resolver.cache().lasting_tree())
    }

    /// Forgets the numbers of origins and answers.
    #[napi(catch_unwind)]
    pub fn start_over(&mut self) {
        self.memo = Memo::new(&self.resolver.cache().lasting_tree());
    }

    /// V8 sees only the small wrapper, and without this would be in no hurry to collect it.
    #[napi(catch_unwind)]
    pub fn report_memory(&self, env: Env) -> Result<()> {
        report_memory(env, &self.resolver, &self.reported_bytes)
    }
}

fn report_memory(env: Env, resolver: &Resolver, reported: &Cell<i64>) -> Result<()> {
    let bytes = resolver.cache().bytes() as i64;
    env.adjust_external_memory(bytes - reported.replace(bytes)).map(drop)
}

impl ObjectFinalize for NativeResolver {
    fn finalize(self, env: Env) -> Result<()> {
        let cache_bytes = Rc::into_inner(self.reported_bytes).map_or(0, Cell::into_inner);
        env.adjust_external_memory(-OWN_BYTES - cache_bytes).map(drop)
    }
}
