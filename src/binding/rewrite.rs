//! The rewriting of tsc's output, run off the main thread as the checks are.

use napi::bindgen_prelude::{AsyncTask, Error, Result};
use napi_derive::napi;

use super::check::Job;
use super::state::resolver_of;
use crate::rewrite::{Task, rewrite};
use crate::syntax::on_more_roomy_threads;

/// Takes a [`Task`] as JSON, and gives the report as JSON.
#[napi(catch_unwind)]
fn rewrite_output(handle: u32, task: String) -> Result<AsyncTask<Job>> {
    let task: Task = serde_json::from_str(&task).map_err(|error| Error::from_reason(error.to_string()))?;
    let resolver = resolver_of(handle)?;
    let run = move || on_more_roomy_threads(|| rewrite(resolver.cache().fs(), resolver.options(), &task)).flatten();
    Ok(Job::start_outside_pool(run))
}
