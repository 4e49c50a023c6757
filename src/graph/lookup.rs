//! Single questions to a resolver, with answers that can be kept after its session.

use crate::cache::Access;
use crate::failure::Failure;
use crate::resolve::{Format, Kind, Resolved, Resolver};
use crate::syntax::{Form, Import, Needs};

/// A resolution that borrows nothing from the cache.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    File(String),
    Url(String),
    /// A builtin, or a module that is ignored.
    Provided,
}

pub fn find(resolver: &Resolver, specifier: &str, importer: &str, kind: Option<Kind>) -> Result<Found, Failure> {
    resolver.session(Access::Disk, |session| {
        Ok(match session.resolve(specifier, importer, kind)? {
            Resolved::File { spot, .. } => Found::File(session.view.path_of(&spot)),
            Resolved::Url(url) => Found::Url(url),
            Resolved::Builtin(_) | Resolved::Ignored => Found::Provided,
        })
    })
}

pub fn find_file(resolver: &Resolver, specifier: &str, importer: &str, kind: Option<Kind>) -> Option<String> {
    if let Ok(Found::File(path)) = find(resolver, specifier, importer, kind) { Some(path) } else { None }
}

pub fn format_of(resolver: &Resolver, file: &str) -> Option<Format> {
    resolver.session(Access::Disk, |session| session.format_of(&session.file(file).ok()?).ok()?)
}

/// The real path of whatever is there.
pub fn real_path(resolver: &Resolver, path: &str) -> Option<String> {
    resolver.session(Access::Disk, |session| {
        let (view, spot) = (&session.view, session.view.locate_absolute(path));
        match view.enter(&spot) {
            Some(folder) => Some(view.real_folder(folder)?.path().to_owned()),
            None => view.is_file(&spot).then(|| view.path_of(&view.real(spot))),
        }
    })
}

pub fn is_in_node_modules(path: &str) -> bool {
    path.split(['/', '\\']).any(|name| name == "node_modules")
}

/// The kind that an import's own syntax fixes. `None` leaves it to the file's format.
pub fn written_kind(import: &Import) -> Option<Kind> {
    match (import.form, import.attribute("resolution-mode").filter(|_| import.needs == Needs::Types)) {
        (Form::Require | Form::ImportEquals, _) | (_, Some("require")) => Some(Kind::Require),
        (Form::Dynamic, _) | (_, Some("import")) => Some(Kind::Import),
        _ => None,
    }
}
