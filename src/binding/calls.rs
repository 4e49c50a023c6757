//! What a resolver can do besides single requests. Most take its handle first.

use napi::bindgen_prelude::{AsyncTask, Env, Error, External, Result, Uint32Array, Unknown};
use napi_derive::napi;
use serde_json::json;

use super::batch::{AsyncBatch, Batch};
use super::job::Job;
use super::memo::Memo;
use super::state::{resolver_of, with_state};
use super::{Calls, inspect, kind_of};
use crate::cache::Access;

pub const CALLS: Calls = &[
    ("batch", batch_c_callback),
    ("begin", begin_c_callback),
    ("clearCache", clear_cache_c_callback),
    ("collect", collect_c_callback),
    ("explain", explain_c_callback),
    ("inspect", inspect_c_callback),
    ("invalidate", invalidate_c_callback),
    ("refresh", refresh_c_callback),
    ("reportMemory", report_memory_c_callback),
    ("yarnProjects", yarn_projects_c_callback),
];

/// Begins a part of a synchronous batch. The caller will want the last part first, so that one is left to it.
#[napi(no_export, catch_unwind)]
fn begin(env: Env, handle: u32, text: Unknown, sizes: &[u32], is_last: bool) -> Result<External<Job>> {
    let job = Job::new(Batch::new(env, resolver_of(handle)?, text, sizes)?);
    if !is_last {
        job.offer_to_other_threads();
    }
    Ok(External::new(job))
}

#[napi(no_export, catch_unwind)]
fn collect(job: &External<Job>) -> Result<(String, Uint32Array)> {
    job.collect().map(Into::into)
}

/// Grows when a request leads to a Yarn project, on which answers for importers in its global cache may rest.
#[napi(no_export, catch_unwind)]
fn yarn_projects(handle: u32) -> Result<u32> {
    Ok(resolver_of(handle)?.cache().yarn_projects.count() as u32)
}

#[napi(no_export, catch_unwind)]
fn batch(env: Env, handle: u32, text: Unknown, sizes: &[u32], uses_all_cores: bool) -> Result<AsyncTask<AsyncBatch>> {
    Ok(AsyncTask::new(AsyncBatch { batch: Batch::new(env, resolver_of(handle)?, text, sizes)?, uses_all_cores }))
}

/// Gives JSON.
#[napi(no_export, catch_unwind)]
fn explain(env: Env, handle: u32, specifier: String, importer: String, kind: u32) -> Result<String> {
    with_state(handle, |state| {
        let explanation = inspect::explanation(&state.resolver, &specifier, &importer, kind_of(kind));
        state.report_memory(env).map(|()| explanation.to_string())
    })
}

/// Gives JSON: a `value`, or the `code` and `reason` of a failure.
#[napi(no_export, catch_unwind)]
fn inspect(env: Env, handle: u32, question: String, file: String, detail: String) -> Result<String> {
    let ask =
        inspect::question(&question).ok_or_else(|| Error::from_reason(format!("there is no question '{question}'")))?;
    with_state(handle, |state| {
        let reply = match state.resolver.session(Access::Disk, |session| ask(session, &session.file(&file)?, &detail)) {
            Ok(value) => json!({ "value": value }),
            Err(failure) => json!({ "code": failure.code.as_str(), "reason": failure.reason }),
        };
        state.report_memory(env).map(|()| reply.to_string())
    })
}

#[napi(no_export, catch_unwind)]
fn invalidate(handle: u32, paths: Vec<String>) -> Result<()> {
    resolver_of(handle).map(|resolver| resolver.cache().invalidate(&paths))
}

#[napi(no_export, catch_unwind)]
fn refresh(handle: u32) -> Result<()> {
    resolver_of(handle).map(|resolver| resolver.cache().refresh())
}

#[napi(no_export, catch_unwind)]
fn clear_cache(env: Env, handle: u32) -> Result<()> {
    with_state(handle, |state| {
        state.resolver.cache().clear();
        state.memo = Memo::new(state.resolver.cache());
        state.report_memory(env)
    })
}

#[napi(no_export, catch_unwind)]
fn report_memory(env: Env, handle: u32) -> Result<()> {
    with_state(handle, |state| state.report_memory(env))
}
