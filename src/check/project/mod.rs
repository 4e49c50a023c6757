//! The check of a project's imports.

mod causes;
mod contexts;
mod diagnosis;
mod excuses;
mod fix;
mod loading;
mod named_exports;
mod other_module;
mod remedy;
mod runtime;
mod unresolved;
mod wrong_case;

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use hashbrown::HashSet;
use serde::{Deserialize, Serialize};

use super::problem::{Code, Problem};
use crate::fs::FileSystem;
use crate::graph::{Link, Node, Omissions, Skipped, SourceFiles, Workspace, drop_later, map_in_parallel, source_files};
use crate::resolve::Options;
use crate::syntax::{Import, Position, Syntax};
pub use fix::add_edits;
pub use runtime::Runtime;
use unresolved::{Miss, check_ts_extension, is_alias, is_silenced_for_tsc};

/// Counts of files, for another thread to read.
#[derive(Default)]
pub struct Progress {
    pub done: AtomicU32,
    pub total: AtomicU32,
}

/// What a user asks of a check, besides the options of its resolvers.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Task {
    /// Absolute paths of files and folders.
    pub paths: Vec<String>,
    pub omissions: Omissions,
    pub checks_runtime: bool,
    pub fix: Option<fix::FixMode>,
}

#[derive(Serialize)]
pub struct Report {
    files: usize,
    imports: usize,
    problems: Vec<Problem>,
    causes: Vec<causes::SharedCause>,
    skipped: Vec<Skipped>,
    #[serde(flatten)]
    fixes: Option<fix::Fixes>,
}

/// Fails with a message where it is misused.
pub fn check_project(
    fs: Arc<dyn FileSystem>,
    options: &Options,
    task: &Task,
    progress: &Progress,
) -> Result<Report, String> {
    let workspace = Workspace::new(fs, options, task.omissions.clone().also_from(&task.paths))?;
    let SourceFiles { files, mut skipped } = source_files(&workspace, &task.paths)?;
    progress.total.store(files.len() as u32, Relaxed);
    let stamps = task.fix.map(|_| fix::stamps_of(&workspace, &files));
    let nodes =
        map_in_parallel(&files, |path| workspace.node(path).inspect(|_| _ = progress.done.fetch_add(1, Relaxed)));
    let shared_nodes = nodes.into_iter().collect::<Result<Vec<_>, _>>()?;
    let nodes: Vec<&Node> = shared_nodes.iter().map(Arc::as_ref).collect();

    let runtime = task.checks_runtime.then(|| Runtime::new(&workspace, &nodes)).transpose()?;
    let mut problems = problems_in(&workspace, &nodes, runtime.as_ref())?;
    let fixes = stamps.map(|stamps| fix::fix_files(&workspace, &nodes, &stamps, runtime.as_ref(), &problems, task));
    if let Some(fixes) = &fixes {
        problems = fixes.problems_left(problems, || {
            let (fs, task) = (Arc::clone(&workspace.sources.fs), Task { fix: None, ..task.clone() });
            Ok(check_project(fs, options, &task, &Progress::default())?.problems)
        })?;
    }
    skipped.extend(nodes.iter().flat_map(|node| unread_parts(node)));
    skipped.extend(nodes.iter().flat_map(|node| unread_aliases(node)));
    skipped.sort_unstable();
    skipped.dedup();
    let imports = nodes.iter().map(|node| node.source.outline.imports.len()).sum();
    drop(runtime);
    drop_later((shared_nodes, workspace));
    Ok(Report { files: files.len(), imports, causes: causes::shared_causes(&problems), problems, skipped, fixes })
}

/// Sorted by file and position. An import has at most one problem for the type check and the build, and if it has
/// none, at most one at run time.
pub fn problems_in(workspace: &Workspace, nodes: &[&Node], runtime: Option<&Runtime>) -> Result<Vec<Problem>, String> {
    let judged = map_in_parallel(nodes, |node| Ok((*node, imports_to_judge(workspace, node)?)));
    let judged = judged.into_iter().collect::<Result<Vec<_>, String>>()?;

    let found = map_in_parallel(&judged, |(node, imports)| {
        let heard = imports.iter().filter(|(import, _)| !is_silenced_for_tsc(node, import));
        let refused = heard.filter_map(|(import, link)| {
            loading::check_json_for_tsc(workspace, node, import, link)
                .or_else(|| check_ts_extension(workspace, node, import, link))
        });
        let misses: Vec<_> =
            imports.iter().filter_map(|(import, link)| Miss::of(workspace, node, import, link)).collect();
        let miscased = imports.iter().filter_map(|(import, link)| wrong_case::check(workspace, node, import, link));
        (misses, miscased.chain(refused).collect::<Vec<_>>())
    });
    let (misses, miscased): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    let mut misses = misses.into_iter().flatten().collect();
    excuses::drop_build_products(workspace, &mut misses);
    excuses::drop_declared(workspace, nodes, &mut misses);
    excuses::drop_inherited_urls(workspace, nodes, &mut misses);
    let mut problems = [map_in_parallel(&misses, |miss| miss.problem(workspace)), miscased.concat()].concat();
    problems.sort_by(|a, b| a.place().cmp(&b.place()));
    problems.dedup_by(|later, first| later.place() == first.place());

    if let Some(runtime) = runtime {
        let known: HashSet<_> = problems.iter().map(Problem::place).collect();
        let failures = map_in_parallel(&judged, |(node, imports)| {
            let is_new = |import: &Import| !known.contains(&(Some(node.source.path.as_str()), Some(import.position)));
            runtime.check(workspace, &node.source, imports.iter().copied().filter(|(import, _)| is_new(import)))
        });
        drop(known);
        problems.extend(failures.concat());
    }
    problems.extend(nodes.iter().flat_map(|node| contexts::check(workspace, node)));
    problems.extend(nodes.iter().filter_map(|node| unreadable(node)));
    problems.sort_by(|a, b| a.place().cmp(&b.place()));
    Ok(problems)
}

/// All but those that the user has told the check to leave alone.
fn imports_to_judge<'n>(workspace: &Workspace, node: &'n Node) -> Result<Vec<(&'n Import, &'n Link)>, String> {
    let settings = workspace.settings_of(&node.source.path)?;
    Ok(node.imports().filter(|(import, _)| !import.is_silenced && !settings.ignores(&import.specifier)).collect())
}

/// A page or a document that does not parse is only listed as skipped, since it may be a template for some other tool.
fn unreadable(node: &Node) -> Option<Problem> {
    let source = &node.source;
    let is_code = || !matches!(Syntax::of(&source.path), Some(Syntax::Html | Syntax::Mdx | Syntax::Style(_)));
    let (position, reason) = source.outline.syntax_error.as_ref().filter(|_| is_code())?;
    let problem = Problem::new(Code::UnreadableSource, format!("The imports of this file were not checked: {reason}."));
    Some(Problem { specifier: Some(String::new()), ..problem.in_file(&source.path, Some(*position)) })
}

fn unread_parts(node: &Node) -> impl Iterator<Item = Skipped> {
    let outline = &node.source.outline;
    let at = |position: &Position| format!("at line {}", position.line);
    let failure = outline
        .syntax_error
        .iter()
        .map(move |(position, reason)| format!("reading stopped {}: {reason}", at(position)));
    let blocks = (outline.unread_blocks.iter())
        .map(move |(position, language)| format!("the block {} is in {language}, which is not read", at(position)));
    failure.chain(blocks).map(|reason| Skipped { file: node.source.path.clone(), reason })
}

/// The configs whose computed aliases leave some of the file's imports unchecked.
fn unread_aliases(node: &Node) -> impl Iterator<Item = Skipped> {
    let unresolved =
        node.imports().filter(|(import, link)| link.resolution().is_err() && !is_alias(node, &import.specifier));
    unresolved.filter_map(|(import, _)| node.builds.bundler.computed_alias(&import.specifier)).map(|(key, config)| {
        Skipped {
            file: config.clone(),
            reason: format!("the target of the alias '{key}' is computed, so the imports that use it are not checked"),
        }
    })
}
