//! The class behind `Resolver`.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use napi::JsValue;
use napi::bindgen_prelude::{AsyncTask, Env, Error, External, ObjectFinalize, Result, This, Uint32Array, Unknown};
use napi_derive::napi;
use serde_json::json;

use super::batch::Batch;
use super::hot::HANDLES;
use super::job::Job;
use super::memo::Memo;
use super::options::{self, Settings};
use super::tether::{Queue, Tether};
use super::{answers, inspect, kind_of};
use crate::cache::{Access, Cache};
use crate::fs::{Disk, YarnMounts};
use crate::resolve::Resolver;

/// No method may take `&mut self`: napi-rs would refuse the call while a batch is in flight.
#[napi(custom_finalize)]
pub struct NativeResolver {
    tether: Rc<Tether<State>>,
}

pub struct State {
    pub resolver: Arc<Resolver>,
    settings: Settings,
    pub memo: Memo,
    /// The string argument of the current hot call.
    pub text: String,
    handle: u32,
    /// How much of the cache V8 has been told of. The resolvers that share the cache share this.
    reported_bytes: Rc<Cell<i64>>,
}

thread_local! {
    static TETHERS: RefCell<Queue<State>> = RefCell::default();
}

/// Counts for the native state of each resolver, so that V8 collects abandoned ones even if their caches are empty.
const OWN_BYTES: i64 = 8 << 10;

impl NativeResolver {
    pub(super) fn resolver(&self) -> Result<Arc<Resolver>> {
        Ok(Arc::clone(&self.tether.state()?.resolver))
    }
}

#[napi]
impl NativeResolver {
    /// `options` and `host` are JSON. The cache of `sibling` is shared, and its options are inherited.
    #[napi(constructor, catch_unwind)]
    pub fn new(env: Env, this: This, options: String, host: String, sibling: Option<&NativeResolver>) -> Result<Self> {
        TETHERS.with_borrow_mut(Tether::abandoned).into_iter().try_for_each(|state| state.release(env))?;
        let sibling = sibling.map(|sibling| sibling.tether.state()).transpose()?;
        let cache = (sibling.as_ref()).map_or_else(
            || Arc::new(Cache::new(Arc::new(YarnMounts::new(Disk)))),
            |sibling| Arc::clone(sibling.resolver.cache()),
        );
        let inherited = sibling.as_ref().map(|sibling| sibling.settings.clone()).unwrap_or_default();
        let (settings, options) =
            options::layer(inherited, &options, &host, cache.fs().style()).map_err(Error::from_reason)?;
        let resolver = Arc::new(Resolver::new(options, cache).map_err(Error::from_reason)?);
        let memo = Memo::new(&resolver.cache().lasting_tree());
        let reported_bytes = sibling.map(|sibling| Rc::clone(&sibling.reported_bytes)).unwrap_or_default();
        env.adjust_external_memory(OWN_BYTES)?;
        let state = State { resolver, settings, memo, text: String::new(), handle: 0, reported_bytes };
        let tether = TETHERS.with_borrow_mut(|queue| Tether::new(env, this.object.raw(), state, queue))?;
        tether.state()?.handle = HANDLES.with_borrow_mut(|handles| handles.add(Rc::clone(&tether)));
        Ok(Self { tether })
    }

    /// Stands for this resolver in the hot calls.
    #[napi(catch_unwind)]
    pub fn handle(&self) -> Result<u32> {
        Ok(self.tether.state()?.handle)
    }

    /// The text of an answer that is not remembered.
    #[napi(catch_unwind)]
    pub fn resolve_once(&self, env: Env, specifier: String, importer: String, kind: u32) -> Result<String> {
        let state = &mut *self.tether.state()?;
        let text = state.resolver.session(Access::Disk, |session| {
            answers::text(&session.view, &session.resolve(&specifier, &importer, kind_of(kind)))
        });
        state.report_memory(env).map(|()| text)
    }

    /// Begins a part of a synchronous batch. The caller will want the last part first, so that one is left to it.
    #[napi(catch_unwind)]
    pub fn begin(&self, env: Env, text: Unknown, sizes: &[u32], is_last: bool) -> Result<External<Job>> {
        let job = Job::new(Batch::new(env, Arc::clone(&self.tether.state()?.resolver), text, sizes)?);
        if !is_last {
            job.offer_to_other_threads();
        }
        Ok(External::new(job))
    }

    #[napi(catch_unwind)]
    pub fn collect(&self, env: Env, job: &External<Job>) -> Result<(String, Uint32Array)> {
        let answers = job.collect()?;
        self.report_memory(env).map(|()| answers.into())
    }

    /// Grows when a request leads to a Yarn project, on which answers for importers in its global cache may rest.
    #[napi(catch_unwind)]
    pub fn yarn_projects(&self) -> Result<u32> {
        Ok(self.tether.state()?.resolver.cache().yarn_projects.count() as u32)
    }

    #[napi(catch_unwind)]
    pub fn batch(&self, env: Env, text: Unknown, sizes: &[u32]) -> Result<AsyncTask<Batch>> {
        Batch::new(env, Arc::clone(&self.tether.state()?.resolver), text, sizes).map(AsyncTask::new)
    }

    /// Gives JSON.
    #[napi(catch_unwind)]
    pub fn explain(&self, env: Env, specifier: String, importer: String, kind: u32) -> Result<String> {
        let state = &mut *self.tether.state()?;
        let explanation = inspect::explanation(&state.resolver, &specifier, &importer, kind_of(kind));
        state.report_memory(env).map(|()| explanation.to_string())
    }

    /// Gives JSON: a `value`, or the `code` and `reason` of a failure.
    #[napi(catch_unwind)]
    pub fn inspect(&self, env: Env, question: String, file: String, detail: String) -> Result<String> {
        let state = &mut *self.tether.state()?;
        let ask = inspect::question(&question)
            .ok_or_else(|| Error::from_reason(format!("there is no question '{question}'")))?;
        let reply = match state.resolver.session(Access::Disk, |session| ask(session, &session.file(&file)?, &detail)) {
            Ok(value) => json!({ "value": value }),
            Err(failure) => json!({ "code": failure.code.as_str(), "reason": failure.reason }),
        };
        state.report_memory(env).map(|()| reply.to_string())
    }

    #[napi(catch_unwind)]
    pub fn invalidate(&self, paths: Vec<String>) -> Result<()> {
        let state = &mut *self.tether.state()?;
        state.resolver.cache().invalidate(&paths);
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn refresh(&self) -> Result<()> {
        let state = &mut *self.tether.state()?;
        state.resolver.cache().refresh();
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn clear_cache(&self, env: Env) -> Result<()> {
        let state = &mut *self.tether.state()?;
        state.resolver.cache().clear();
        state.report_memory(env)
    }

    /// The origins whose answers a change has outdated, or null if the caller must start over.
    #[napi(catch_unwind)]
    pub fn catch_up(&self) -> Result<Option<Vec<u32>>> {
        let state = &mut *self.tether.state()?;
        Ok(state.memo.catch_up(&state.resolver.cache().lasting_tree()))
    }

    /// Forgets the numbers of origins and answers.
    #[napi(catch_unwind)]
    pub fn start_over(&self) -> Result<()> {
        let state = &mut *self.tether.state()?;
        state.memo = Memo::new(&state.resolver.cache().lasting_tree());
        Ok(())
    }

    /// V8 sees only the small wrapper, and without this would be in no hurry to collect it.
    #[napi(catch_unwind)]
    pub fn report_memory(&self, env: Env) -> Result<()> {
        self.tether.state()?.report_memory(env)
    }
}

impl State {
    fn report_memory(&self, env: Env) -> Result<()> {
        let bytes = self.resolver.cache().bytes() as i64;
        env.adjust_external_memory(bytes - self.reported_bytes.replace(bytes)).map(drop)
    }

    /// Reports only now and then, as the cache grows to `bytes`.
    #[inline]
    pub fn report_growth(&self, env: Env, bytes: usize) -> Result<()> {
        if bytes as i64 > self.reported_bytes.get() + OWN_BYTES { self.report_memory(env) } else { Ok(()) }
    }

    fn release(self, env: Env) -> Result<()> {
        // Fails only while the thread ends, and the handles with it.
        let _ = HANDLES.try_with(|handles| handles.borrow_mut().remove(self.handle));
        let cache_bytes = Rc::into_inner(self.reported_bytes).map_or(0, Cell::into_inner);
        env.adjust_external_memory(-OWN_BYTES - cache_bytes).map(drop)
    }
}

impl ObjectFinalize for NativeResolver {
    fn finalize(self, env: Env) -> Result<()> {
        self.tether.cut().map_or(Ok(()), |state| state.release(env))
    }
}
