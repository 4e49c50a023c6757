//! The check of a package: how its entry points look to tsc under each way of resolving.

mod cell;
mod default_export;
mod entry_points;
mod internal;
mod locate;
mod manifest;
mod module_kind;
mod resolution;
mod subject;

use std::sync::Arc;

use hashbrown::HashSet;
use indexmap::IndexMap;
use serde::Serialize;

use super::problem::{Code, Problem};
use crate::fs::FileSystem;
use crate::graph::map_in_parallel;
use crate::resolve::Options;
use cell::{Cell, Column};
use subject::Subject;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<String>,
    directory: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    types_package: Option<String>,
    entry_points: Vec<EntryPoint>,
    problems: Vec<Problem>,
}

#[derive(Serialize)]
struct EntryPoint {
    subpath: String,
    /// Empty for a pattern.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    resolutions: IndexMap<&'static str, CellReport>,
}

#[derive(Serialize)]
struct CellReport {
    #[serde(skip_serializing_if = "Option::is_none")]
    types: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implementation: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    format: Option<&'static str>,
    problems: Vec<Code>,
}

/// `target` is a folder, or the name of a package that is installed at or above the absolute path `from`.
pub fn check_package(fs: Arc<dyn FileSystem>, options: &Options, target: &str, from: &str) -> Result<Report, String> {
    let subject = Subject::new(fs, options, target, from)?;
    let subpaths = entry_points::of(&subject);
    let fixed = subpaths.iter().filter(|subpath| !subpath.contains('*'));
    let places: Vec<_> = fixed.flat_map(|subpath| Column::ALL.map(|column| (subpath, column))).collect();
    let cells = map_in_parallel(&places, |&(subpath, column)| Cell::resolve(&subject, subpath, column));
    let declarations = internal::Declarations::read(&subject, &cells);
    let found = map_in_parallel(&cells, |cell| problems_of(&subject, &declarations, cell));

    let mut rows: IndexMap<_, _> = subpaths.iter().map(|subpath| (subpath.as_str(), IndexMap::new())).collect();
    for (cell, problems) in cells.iter().zip(&found) {
        rows[cell.subpath].insert(cell.column.name(), CellReport::new(cell, problems));
    }
    let mut seen = HashSet::new();
    let mut problems: Vec<_> = found.iter().flatten().filter(|problem| seen.insert(*problem)).cloned().collect();
    problems.extend(manifest::check(&subject));
    problems.sort_by_key(|problem| problem.code);
    Ok(Report {
        name: subject.name.clone(),
        version: subject.package.manifest.string("version").map(str::to_owned),
        directory: subject.package.folder.clone(),
        types_package: subject.types_package_name(),
        entry_points: rows
            .into_iter()
            .map(|(subpath, resolutions)| EntryPoint { subpath: subpath.to_owned(), resolutions })
            .collect(),
        problems,
    })
}

fn problems_of(subject: &Subject, declarations: &internal::Declarations, cell: &Cell) -> Vec<Problem> {
    let mut problems = Vec::from_iter(module_kind::ambiguous_format(subject, cell));
    // The other problems are all about how tsc sees the package, which without types it hardly does.
    if subject.types_package_name().is_some() {
        problems.extend(resolution::check(subject, cell));
        problems.extend(module_kind::disagreement(cell));
        problems.extend(module_kind::unexpected_syntax(subject, cell));
        problems.extend(declarations.problems_behind(cell));
        problems.extend(default_export::only_in_types(subject, cell));
        problems.extend(default_export::only_as_property(subject, cell));
    }
    problems
}

impl CellReport {
    fn new(cell: &Cell, problems: &[Problem]) -> Self {
        let mut codes: Vec<_> = problems.iter().map(|problem| problem.code).collect();
        codes.sort_unstable();
        codes.dedup();
        let format = cell.implementation.iter().chain(&cell.resolved).find_map(|file| file.format);
        Self {
            types: cell.types().map(|file| file.path.clone()),
            implementation: cell.implementation.as_ref().map(|file| file.path.clone()),
            format: format.map(|format| format.as_str()),
            problems: codes,
        }
    }
}
