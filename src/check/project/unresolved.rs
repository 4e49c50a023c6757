//! Imports that lead nowhere.

use crate::check::problem::{Code, Problem};
use crate::failure;
use crate::graph::{Found, Source, Workspace, find, written_kind};
use crate::resolve::Kind;
use crate::syntax::{Form, Import, Language, is_typescript};

pub fn check(workspace: &Workspace, source: &Source) -> Vec<Problem> {
    let directives = &source.outline.directives;
    let is_type_checked = is_typescript(&source.path) && source.is_listed() && !directives.no_check;
    (source.outline.imports.iter())
        .filter(|import| directives.silenced_lines.binary_search(&import.position.line).is_err())
        .filter_map(|import| check_import(workspace, source, import, is_type_checked))
        .collect()
}

fn check_import(workspace: &Workspace, source: &Source, import: &Import, is_type_checked: bool) -> Option<Problem> {
    let (specifier, importer) = (&import.specifier, &source.path);
    let tsc_kind = workspace.kind_for_tsc(source, import);
    let for_tsc = find(&workspace.typescript, specifier, importer, tsc_kind).err()?;
    // tsc does not look at a `require()` in TypeScript, nor, unless asked to, at an `import 'a'`.
    let is_for_tsc = is_type_checked && !matches!(import.form, Form::Require | Form::SideEffect);
    let (failure, explain) = match find(&workspace.bundler, specifier, importer, written_kind(import)) {
        Ok(Found::File(path)) if is_for_tsc && Language::of(&path).is_some() => (for_tsc, ("typescript", tsc_kind)),
        Ok(_) => return None,
        Err(failure) if is_for_tsc && failure.code != failure::Code::UnknownBuiltinModule => {
            (for_tsc, ("typescript", tsc_kind))
        }
        Err(_) if is_optional_package(workspace, import) => return None,
        Err(failure) => (failure, ("bundler", written_kind(import))),
    };
    let problem = Problem::new(Code::UnresolvedImport, format!("Cannot resolve '{specifier}': {}.", failure.reason));
    Some(Problem { explain: Some((explain.0, explain.1.map(Kind::as_str))), ..problem.at_import(importer, import) })
}

pub fn is_optional_package(workspace: &Workspace, import: &Import) -> bool {
    import.is_guarded && !workspace.style().is_relative(&import.specifier)
}
