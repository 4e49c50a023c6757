//! Mistakes in package.json itself, which count whether or not the four resolutions meet them.

use super::cell::Column;
use super::subject::Subject;
use crate::cache::Access;
use crate::check::problem::{Code, Problem};
use crate::graph::find_file;
use crate::manifest::{Shape, Target};
use crate::resolve::Kind;

pub fn check(subject: &Subject) -> Vec<Problem> {
    let manifest = &subject.package.manifest;
    let path = subject.style().join(&subject.package.folder, "package.json");
    let mut problems = Vec::new();
    for field in ["main", "module", "browser", "types", "typings"] {
        // These may leave out the extension, or name a folder.
        let resolver = &subject.compiler(Column::Node10).types;
        let is_found = |target: &str| {
            exists(subject, target) || find_file(resolver, &format!("./{target}"), &path, Some(Kind::Require)).is_some()
        };
        let is_redirected = field.starts_with("typ") && manifest.types_versions().is_some();
        if let Some(target) = manifest.string(field).filter(|target| !is_redirected && !is_found(target)) {
            problems.push(missing(field, target));
        }
    }
    for (field, map) in [("exports", manifest.exports()), ("imports", manifest.imports())] {
        match map {
            Some(map) if field == "exports" && map.shape() == Shape::Sugar => {
                visit(subject, field, map.whole().target, &mut problems)
            }
            Some(map) => map
                .entries()
                .for_each(|(key, target)| visit(subject, &format!("{field}[\"{key}\"]"), target, &mut problems)),
            None => {}
        }
    }
    problems.into_iter().map(|problem| problem.in_file(&path, None)).collect()
}

fn visit(subject: &Subject, place: &str, target: &Target, problems: &mut Vec<Problem>) {
    match target {
        // In `imports`, anything but a path names a package.
        Target::Path(path) if path.starts_with("./") && !exists(subject, path) => problems.push(missing(place, path)),
        Target::List(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| visit(subject, &format!("{place}[{index}]"), item, problems)),
        Target::Conditions(branches) => {
            let last = branches.iter().position(|(name, branch)| name == "default" && always_matches(branch));
            for (index, (name, branch)) in branches.iter().enumerate() {
                let place = format!("{place}.{name}");
                if last.is_some_and(|last| index > last) {
                    problems.push(Problem::new(
                        Code::UnreachableCondition,
                        format!("{place} comes after \"default\", which always matches."),
                    ));
                }
                visit(subject, &place, branch, problems);
            }
        }
        _ => {}
    }
}

/// Node goes on past a `default` whose own conditions do not match.
fn always_matches(target: &Target) -> bool {
    match target {
        Target::Conditions(branches) => {
            branches.iter().any(|(name, branch)| name == "default" && always_matches(branch))
        }
        Target::List(items) => items.is_empty() || items.iter().any(always_matches),
        _ => true,
    }
}

fn missing(place: &str, target: &str) -> Problem {
    Problem::new(Code::MissingTarget, format!("{place} names \"{target}\", which matches no file."))
}

/// A pattern, or a folder with its `/`, needs one file to match.
fn exists(subject: &Subject, target: &str) -> bool {
    let (style, package) = (subject.style(), &subject.package);
    let path = style.join(&package.folder, target);
    let mut files = package.files.iter();
    if let (Some((prefix, _)), Some((_, suffix))) = (path.split_once('*'), path.rsplit_once('*')) {
        files.any(|file| file.strip_prefix(prefix).is_some_and(|rest| rest.ends_with(suffix)))
    } else if target.ends_with('/') {
        files.any(|file| style.below(&path, file).is_some())
    } else {
        let resolver = &subject.compiler(Column::Node10).types;
        resolver.session(Access::Disk, |session| session.view.is_file(&session.view.locate_absolute(&path)))
    }
}
