//! Checks of a whole project or package. `docs/problems.md` explains each code.
//!
//! Both work in parallel on the rayon pool that they are called in, which should be `syntax::on_roomy_threads`.

mod graph;
mod package;
mod problem;
mod project;
mod sources;

pub use package::check_package;
pub use project::{Progress, check_project};

use crate::cache::Access;
use crate::failure::Failure;
use crate::resolve::{Format, Kind, Resolved, Resolver};

/// A resolution that borrows nothing from the cache.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Found {
    File(String),
    Url(String),
    /// A builtin, or a module that is ignored.
    Provided,
}

fn find(resolver: &Resolver, specifier: &str, importer: &str, kind: Option<Kind>) -> Result<Found, Failure> {
    resolver.session(Access::Disk, |session| {
        Ok(match session.resolve(specifier, importer, kind)? {
            Resolved::File { spot, .. } => Found::File(session.view.path_of(&spot)),
            Resolved::Url(url) => Found::Url(url),
            Resolved::Builtin(_) | Resolved::Ignored => Found::Provided,
        })
    })
}

fn find_file(resolver: &Resolver, specifier: &str, importer: &str, kind: Option<Kind>) -> Option<String> {
    if let Ok(Found::File(path)) = find(resolver, specifier, importer, kind) { Some(path) } else { None }
}

fn format_of(resolver: &Resolver, file: &str) -> Option<Format> {
    resolver.session(Access::Disk, |session| session.format_of(&session.file(file).ok()?).ok()?)
}

/// The real path of whatever is there.
fn real_path(resolver: &Resolver, path: &str) -> Option<String> {
    resolver.session(Access::Disk, |session| {
        let (view, spot) = (&session.view, session.view.locate_absolute(path));
        match view.enter(&spot) {
            Some(folder) => Some(view.real_folder(folder)?.path().to_owned()),
            None => view.is_file(&spot).then(|| view.path_of(&view.real(spot))),
        }
    })
}

fn is_in_node_modules(path: &str) -> bool {
    path.split(['/', '\\']).any(|name| name == "node_modules")
}

/// The kind that an import's own syntax fixes. `None` leaves it to the file's format.
fn written_kind(import: &crate::syntax::Import) -> Option<Kind> {
    use crate::syntax::{Form, Needs};
    match (import.form, import.attribute("resolution-mode").filter(|_| import.needs == Needs::Types)) {
        (Form::Require | Form::ImportEquals, _) | (_, Some("require")) => Some(Kind::Require),
        (Form::Dynamic, _) | (_, Some("import")) => Some(Kind::Import),
        _ => None,
    }
}
