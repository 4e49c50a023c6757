//! The two checks, run off the main thread. Each gives its report as JSON.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use napi::bindgen_prelude::{AsyncTask, Env, Error, Result, Task};
use napi_derive::napi;
use serde::Serialize;

use super::resolver::NativeResolver;
use crate::check::{Progress, check_package, check_project};
use crate::resolve::Resolver;
use crate::syntax::on_roomy_threads;

#[napi]
pub struct NativeChecker {
    /// Lends its options and its file system, not its cache.
    resolver: Arc<Resolver>,
    progress: Arc<Progress>,
}

#[napi]
impl NativeChecker {
    #[napi(constructor, catch_unwind)]
    pub fn new(resolver: &NativeResolver) -> Result<Self> {
        Ok(Self { resolver: resolver.resolver()?, progress: Arc::default() })
    }

    #[napi(catch_unwind)]
    pub fn project(&self, paths: Vec<String>, checks_runtime: bool) -> AsyncTask<Job> {
        let (resolver, progress) = (Arc::clone(&self.resolver), Arc::clone(&self.progress));
        Job::start(move || check_project(resolver.cache().fs(), resolver.options(), &paths, checks_runtime, &progress))
    }

    #[napi(catch_unwind)]
    pub fn package(&self, target: String, from: String) -> AsyncTask<Job> {
        let resolver = Arc::clone(&self.resolver);
        Job::start(move || check_package(resolver.cache().fs(), resolver.options(), &target, &from))
    }

    /// How many files are done, and of how many.
    #[napi(catch_unwind)]
    pub fn progress(&self) -> (u32, u32) {
        (self.progress.done.load(Relaxed), self.progress.total.load(Relaxed))
    }
}

pub struct Job(Box<dyn Fn() -> Result<String> + Send>);

impl Job {
    fn start<T: Serialize + Send>(
        check: impl Fn() -> std::result::Result<T, String> + Send + Sync + 'static,
    ) -> AsyncTask<Self> {
        AsyncTask::new(Self(Box::new(move || {
            let report = on_roomy_threads(&check).flatten().map_err(Error::from_reason)?;
            serde_json::to_string(&report).map_err(|error| Error::from_reason(error.to_string()))
        })))
    }
}

impl Task for Job {
    type Output = String;
    type JsValue = String;

    fn compute(&mut self) -> Result<String> {
        catch_unwind(AssertUnwindSafe(&self.0)).unwrap_or_else(|_| Err(Error::from_reason("the check panicked")))
    }

    fn resolve(&mut self, _: Env, json: String) -> Result<String> {
        Ok(json)
    }
}
