//! Imports that tsc accepts and Node rejects. Each is resolved by Node's rules from the place of the output, on a disk
//! to which all of the output has been added.

use std::sync::Arc;

use super::diagnosis::diagnose;
use super::loading::{check_format, check_target};
use super::unresolved::is_optional_package;
use crate::cache::Cache;
use crate::check::problem::{Code, Problem};
use crate::fs::Overlay;
use crate::graph::{Found, Outputs, Source, Workspace, find, is_compiled, is_emitted, written_kind};
use crate::resolve::{ConfigChoice, Kind, Mode, Options, Resolver};
use crate::syntax::{Form, Import, Needs, is_typescript};

pub struct Runtime<'w> {
    pub workspace: &'w Workspace,
    pub outputs: Outputs,
    pub node: Resolver,
    /// Detects ES modules that an older Node would only choke on.
    pub newest_node: Resolver,
    /// Shows what is left without the config's aliases.
    pub without_config: Resolver,
}

/// An import as Node meets it.
pub struct Request<'r> {
    pub source: &'r Source,
    pub import: &'r Import,
    /// The output, or the source if that is what runs.
    pub importer: &'r str,
    pub specifier: String,
    pub kind: Kind,
}

impl<'w> Runtime<'w> {
    pub fn new(workspace: &'w Workspace, options: &Options, sources: &[Source]) -> Result<Self, String> {
        let outputs = Outputs::of(workspace, sources);
        let mut disk = Overlay::new(Arc::clone(&workspace.sources.fs));
        outputs.add_to(&mut disk);
        let cache = Arc::new(Cache::new(Arc::new(disk)));
        let node = Options { mode: Mode::Node, ..options.clone() };
        let without_config = Options { mode: Mode::TypeScript, tsconfig: ConfigChoice::None, ..Options::default() };
        Ok(Self {
            workspace,
            outputs,
            newest_node: Resolver::new(Options { node_version: None, ..node.clone() }, Arc::clone(&cache))?,
            node: Resolver::new(node, cache)?,
            without_config: Resolver::new(without_config, Arc::clone(workspace.typescript.cache()))?,
        })
    }

    /// Passes over the imports that are `known` not to resolve at all.
    pub fn check(&self, source: &Source, known: &[Problem]) -> Vec<Problem> {
        let output = self.outputs.get(&source.path);
        // A TypeScript file that its project leaves out, such as a test, is for some other tool to run.
        if output.is_none() && is_typescript(&source.path) && is_compiled(&source.project) {
            return Vec::new();
        }
        let runs = |import: &Import| match output {
            Some(_) => is_emitted(self.workspace, source, import),
            None => import.needs != Needs::Types,
        };
        let requests: Vec<_> = (source.outline.imports.iter())
            .filter(|import| {
                import.needs != Needs::Types && known.iter().all(|problem| problem.position != Some(import.position))
            })
            .map(|import| self.request(source, import))
            .collect();
        // Whether an import is erased is asked last, since that may mean reading other files.
        let mut statics =
            requests.iter().filter(|request| matches!(request.import.form, Form::Static | Form::SideEffect));
        let mismatch = statics.find_map(|request| check_format(self, request).filter(|_| runs(request.import)));
        let failures =
            requests.iter().filter_map(|request| self.check_request(request).filter(|_| runs(request.import)));
        mismatch.into_iter().chain(failures).collect()
    }

    fn request<'r>(&'r self, source: &'r Source, import: &'r Import) -> Request<'r> {
        let Some(output) = self.outputs.get(&source.path) else {
            let kind = written_kind(import).unwrap_or(Kind::Import);
            return Request { source, import, importer: &source.path, specifier: import.specifier.clone(), kind };
        };
        let is_rewritten = source.project.options.flag("rewriteRelativeImportExtensions") == Some(true)
            && self.workspace.style().is_relative(&import.specifier)
            && is_typescript(&import.specifier)
            && !(import.form == Form::Require && is_typescript(&source.path));
        let specifier =
            if is_rewritten { source.project.compiled_name(&import.specifier) } else { import.specifier.clone() };
        let kind = self.workspace.kind_for_tsc(source, import).unwrap_or(output.kind);
        Request { source, import, importer: &output.path, specifier, kind }
    }

    fn check_request(&self, request: &Request) -> Option<Problem> {
        let problem = match find(&self.node, &request.specifier, request.importer, Some(request.kind)) {
            Ok(Found::File(target)) => check_target(self, request, &target)?,
            Ok(Found::Url(url)) if !url.starts_with("data:") => {
                Problem::new(Code::UnresolvedAtRuntime, format!("Node cannot load '{url}': it takes no such URL."))
            }
            Ok(_) => return None,
            Err(failure) => diagnose(self, request, &failure),
        };
        let is_expected = matches!(problem.code, Code::UnresolvedAtRuntime | Code::RequireOfEsm)
            && is_optional_package(self.workspace, request.import);
        (!is_expected).then(|| problem.at_import(&request.source.path, request.import))
    }
}
