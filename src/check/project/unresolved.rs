//! Imports that lead nowhere, and on which the type check, the build or the program therefore fails.

use super::causes::cause_of;
use super::excuses::{is_optional, may_be_absent};
use super::remedy::Mender;
use crate::check::problem::{Code, Fix, Problem};
use crate::failure::{self, Failure};
use crate::graph::{Found, Link, Node, Workspace, written_kind};
use crate::resolve::{Kind, Resolver, is_declaration};
use crate::syntax::{Form, Import, Language, Needs, is_typescript};

/// An import that someone who reads it cannot resolve.
pub struct Miss<'n> {
    pub node: &'n Node,
    pub import: &'n Import,
    pub link: &'n Link,
    pub failure: &'n Failure,
    /// Whether it is tsc that cannot resolve it, and not the bundler.
    pub is_for_tsc: bool,
}

impl<'n> Miss<'n> {
    pub fn of(workspace: &Workspace, node: &'n Node, import: &'n Import, link: &'n Link) -> Option<Self> {
        let miss = |failure, is_for_tsc| Some(Self { node, import, link, failure, is_for_tsc });
        if skips_declarations(node) {
            return None;
        }
        let for_tsc = link.typed.as_ref().and_then(|typed| typed.as_ref().err());
        let is_silenced = is_silenced_for_tsc(node, import);
        if is_silenced && !is_bundled_file(workspace, node, import, link) {
            return None;
        }
        match (&link.loaded, for_tsc.filter(|_| !is_silenced && is_type_checked(node, import))) {
            // Assets get their types from declarations that a framework may not have generated yet.
            (Ok(Found::File(path)), Some(failure)) if Language::of(path).is_some() => miss(failure, true),
            (Ok(_), Some(failure)) if guesses_json(import, link) => miss(failure, true),
            (Ok(_), _) => None,
            (Err(failure), _) if failure.code == failure::Code::UnknownBuiltinModule => miss(failure, false),
            (Err(_), Some(failure)) => miss(failure, true),
            (Err(_), None) if is_optional(workspace, node, import) || may_be_absent(workspace, node, import) => None,
            (Err(_), None) if link.resolution().is_ok() && !lacks_code(workspace, node, import, link) => None,
            (Err(failure), None) => miss(failure, false),
        }
    }

    /// The resolver that failed, and the kind under which it did.
    pub fn request<'w>(&self, workspace: &'w Workspace) -> Option<(&'w Resolver, Option<Kind>)>
    where
        'n: 'w,
    {
        let (import, builds) = (self.import, &self.node.builds);
        let is_path =
            workspace.style().is_relative(&import.specifier) || workspace.style().is_absolute(&import.specifier);
        let is_module = import.form.loads_module()
            || matches!(import.form, Form::Mock(_) | Form::RequireResolve | Form::MetaResolve | Form::BlockSource);
        Some(match import.form {
            Form::ReferenceTypes => return None,
            _ if self.is_for_tsc && import.form != Form::ReferencePath => {
                (&workspace.typescript, workspace.kind_for_tsc(&self.node.source, import))
            }
            // Elsewhere than in a script, a bare name is more often a file than a package.
            _ if !is_module && !is_path && !is_alias(self.node, &import.specifier) => return None,
            Form::StyleImport(language) => (builds.for_styles(language), None),
            _ if builds.bundler.is_alias(&import.specifier) => (&builds.resolvers[0], written_kind(import)),
            _ => (builds.mapped.as_ref().unwrap_or(&workspace.bundler), written_kind(import)),
        })
    }

    /// The paths that the specifier spells out, by itself or through `paths`.
    pub fn written_paths(&self, workspace: &Workspace) -> Vec<String> {
        let (source, style) = (&self.node.source, workspace.style());
        let path = self.import.specifier.split(['?', '#']).next().unwrap_or_default();
        if let Some((found, base)) = source.project.specific_paths_match(&self.import.specifier) {
            return found.candidates().map(|(_, target)| style.join(base, &target)).collect();
        }
        let is_url =
            matches!(self.import.form, Form::Url { .. } | Form::StyleUrl | Form::PageScript { .. } | Form::PageStyle);
        let folder = style.split_last(&source.path).0;
        match path.strip_prefix('/') {
            Some(rest) if is_url => {
                let served = self.node.builds.bundler.served.iter().filter(|served| served.url.is_empty());
                served.map(|served| served.path.as_str()).chain([folder]).map(|root| style.join(root, rest)).collect()
            }
            _ if is_url || style.is_relative(path) => vec![style.join(folder, path)],
            _ => Vec::new(),
        }
    }

    pub fn problem(&self, workspace: &Workspace) -> Problem {
        let (specifier, importer) = (&self.import.specifier, &self.node.source.path);
        let message = format!("Cannot resolve '{specifier}': {}.", self.failure.reason);
        let problem = Problem::new(Code::UnresolvedImport, message).at_import(importer, self.import);
        let problem = Problem { cause: cause_of(workspace, self), ..problem };
        let Some((resolver, kind)) = self.request(workspace) else { return problem };
        let explained = problem.clone().explained(resolver, specifier, importer, kind);
        let names_fix = explained.hints.iter().any(|hint| hint.fix.as_ref().is_some_and(|fix| fix.specifier.is_some()));
        if !names_fix && let Some(name) = self.name_in_place_of_alias(workspace) {
            let why = "A bundler finds the file by this alias, but the tsconfig's moduleResolution does not.";
            return problem.with_hint("other-name", why, Fix::specifier(name));
        }
        explained
    }

    /// What `--fix` would write for an alias to which no ending can be added, such as `"@": ["./src"]` under nodenext.
    fn name_in_place_of_alias(&self, workspace: &Workspace) -> Option<String> {
        let Self { node, import, link, .. } = *self;
        let mender = Mender { workspace, source: &node.source, import, link, runtime: None };
        let is_found_by_bundler = self.is_for_tsc && link.loaded.is_ok() && is_alias(node, &import.specifier);
        is_found_by_bundler.then(|| mender.right_specifier())?
    }
}

/// Whether the import stands under `@ts-ignore` or `@ts-expect-error`.
pub fn is_silenced_for_tsc(node: &Node, import: &Import) -> bool {
    node.source.outline.directives.silenced_lines.binary_search(&import.position.line).is_ok()
}

/// Whether the project's bundler must find a file for the import, whatever tsc is told. Any other name may be one that
/// a plugin makes up, and an `import()` from the root may be a URL for the browser.
fn is_bundled_file(workspace: &Workspace, node: &Node, import: &Import, link: &Link) -> bool {
    let (style, specifier) = (workspace.style(), &import.specifier);
    let is_from_root = style.is_absolute(specifier) && import.form != Form::Dynamic;
    node.builds.bundler.is_known()
        && import.form.loads_module()
        && (style.is_relative(specifier) || is_from_root || is_alias(node, specifier))
        && !is_type_test(&node.source.path)
        && !workspace.is_erased(&node.source, import, link)
}

/// Whether a bundler comes to JSON by a name that does not say so. tsc never adds that extension.
pub fn guesses_json(import: &Import, link: &Link) -> bool {
    link.loaded_file().is_some_and(|file| file.ends_with(".json"))
        && !import.specifier.ends_with(".json")
        && !import.specifier.contains(['?', '!'])
        && !import.specifier.contains(".json#")
}

/// Follows tsc's `resolveExternalModule`, which finds `./a.ts` and then refuses it unless an option allows that name.
pub fn check_ts_extension(workspace: &Workspace, node: &Node, import: &Import, link: &Link) -> Option<Problem> {
    let (source, specifier) = (&node.source, &import.specifier);
    let is_on = |option| source.project.options.flag(option) == Some(true);
    // An extension that the target of an alias or a package's `exports` supplies is not held against the import.
    let is_own_ending = || {
        workspace.style().is_relative(specifier)
            || source.project.paths_match(specifier).is_some_and(|(found, _)| found.key.ends_with("/*"))
    };
    let is_refused = is_typescript(specifier)
        && import.form.loads_module()
        && import.needs != Needs::Types
        && !is_on("allowImportingTsExtensions")
        && !is_on("rewriteRelativeImportExtensions")
        && link.typed_file().is_some_and(|file| is_typescript(file) && !is_declaration(file))
        && is_own_ending()
        && source.is_listed()
        && is_type_checked(node, import)
        && knows_all_options(node);
    is_refused.then(|| {
        let right = Mender { workspace, source, import, link, runtime: None }.right_specifier();
        let fix = right.map_or_else(|| Fix::advice("Import it by the name of its output."), Fix::specifier);
        let why = "That takes \"allowImportingTsExtensions\" or \"rewriteRelativeImportExtensions\" in the tsconfig.";
        Problem::new(Code::UnresolvedImport, format!("tsc refuses '{specifier}' for its TypeScript extension."))
            .with_hint("ts-extension", why, fix)
            .at_import(&source.path, import)
    })
}

/// A base that is missing may be the one to set an option, and a project with an import map may be for Deno.
fn knows_all_options(node: &Node) -> bool {
    node.source.project.config.as_ref().is_some_and(|config| config.warnings.is_empty()) && node.builds.mapped.is_none()
}

/// Only tsc reads a declaration file, and under `skipLibCheck` it reports nothing there. See `skipTypeChecking`.
fn skips_declarations(node: &Node) -> bool {
    node.source.project.options.flag("skipLibCheck") == Some(true)
        && Language::of(&node.source.path) == Some(Language::Declarations)
}

/// Whether tsc reports the import if it cannot resolve it.
fn is_type_checked(node: &Node, import: &Import) -> bool {
    let (source, language) = (&node.source, Language::of(&node.source.path));
    let directives = &source.outline.directives;
    let is_read = match (import.form, language) {
        (_, None) => false,
        (Form::JsDoc, _) => directives.check || source.project.options.flag("checkJs") == Some(true),
        (_, Some(Language::JavaScript)) => false,
        // `mergeModuleAugmentation` asks for no error in a declaration file.
        (Form::Augmentation, Some(Language::Declarations)) => false,
        (Form::SideEffect, _) => {
            source.project.options.flag("noUncheckedSideEffectImports").unwrap_or(source.project.has_defaults_of_6())
        }
        // tsc does not look at a `require()` in TypeScript.
        (form, _) => form != Form::Require,
    };
    let asks_for_check = directives.check && source.project.config.is_none();
    is_read && !directives.no_check && (source.is_listed() || asks_for_check)
}

/// Whether a bundler or a browser must load an import for which only tsc finds something. Without either, that is a
/// matter for the check of the runtime. An alias is spared, since frameworks use one to give types to what they make up.
fn lacks_code(workspace: &Workspace, node: &Node, import: &Import, link: &Link) -> bool {
    let specifier = &import.specifier;
    // A source that only tsc finds by a path, as through `rootDirs`, may be put there by a step of the build.
    let names_package = || !workspace.style().is_relative(specifier) && !specifier.starts_with('#');
    (node.builds.bundler.is_known() || node.builds.mapped.is_some())
        && import.needs != Needs::Types
        && !is_type_test(&node.source.path)
        && link.typed_file().is_some_and(|file| is_declaration(file) || names_package())
        && !is_alias(node, specifier)
        && !workspace.is_erased(&node.source, import, link)
}

/// tsd, Vitest and TSTyche only check the types of such a file, and never run it.
fn is_type_test(path: &str) -> bool {
    path.rsplit('.').nth(1).is_some_and(|mark| matches!(mark, "test-d" | "spec-d" | "tst"))
}

/// Whether `paths` or the bundler has a rule for the specifier. The key `*` does not count, since packages match it too.
pub fn is_alias(node: &Node, specifier: &str) -> bool {
    node.builds.bundler.is_alias(specifier) || node.source.project.specific_paths_match(specifier).is_some()
}
