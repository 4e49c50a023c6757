//! The check of a project's imports.

mod ambient;
mod diagnosis;
mod loading;
mod runtime;
mod unresolved;

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use serde::Serialize;

use super::problem::{Code, Problem};
use crate::fs::FileSystem;
use crate::graph::{Source, Workspace, map_in_parallel, source_files};
use crate::resolve::Options;
use runtime::Runtime;

/// Counts of files, for another thread to read.
#[derive(Default)]
pub struct Progress {
    pub done: AtomicU32,
    pub total: AtomicU32,
}

#[derive(Serialize)]
pub struct Report {
    files: usize,
    imports: usize,
    problems: Vec<Problem>,
}

/// Takes absolute paths of files and folders. Fails with a message where it is misused.
pub fn check_project(
    fs: Arc<dyn FileSystem>,
    options: &Options,
    paths: &[String],
    checks_runtime: bool,
    progress: &Progress,
) -> Result<Report, String> {
    let workspace = Workspace::new(fs, options)?;
    let files = source_files(&workspace, paths)?;
    progress.total.store(files.len() as u32, Relaxed);
    let examined = map_in_parallel(&files, |path| {
        let source = workspace.source(path)?;
        let problems = unresolved::check(&workspace, &source);
        progress.done.fetch_add(1, Relaxed);
        Ok((source, problems))
    });
    let (sources, mut problems): (Vec<Source>, Vec<Vec<Problem>>) =
        examined.into_iter().collect::<Result<_, String>>()?;
    ambient::drop_declared(&workspace, &sources, &mut problems);

    let mut problems = if checks_runtime {
        let runtime = Runtime::new(&workspace, options, &sources)?;
        let files: Vec<_> = sources.iter().zip(&problems).collect();
        map_in_parallel(&files, |&(source, known)| [known.clone(), runtime.check(source, known)].concat()).concat()
    } else {
        problems.concat()
    };
    problems.extend(sources.iter().filter_map(unreadable));
    problems.sort_by(|a, b| (&a.file, a.position).cmp(&(&b.file, b.position)));
    let imports = sources.iter().map(|source| source.outline.imports.len()).sum();
    Ok(Report { files: files.len(), imports, problems })
}

fn unreadable(source: &Source) -> Option<Problem> {
    let (position, reason) = source.outline.syntax_error.as_ref()?;
    let problem = Problem::new(Code::UnreadableSource, format!("The imports of this file were not checked: {reason}."));
    Some(Problem { specifier: Some(String::new()), ..problem.in_file(&source.path, Some(*position)) })
}
