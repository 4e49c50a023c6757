//! Imports that lead to no file, and yet make nothing fail.

use hashbrown::HashMap;

use super::unresolved::{Miss, is_alias, is_silenced_for_tsc};
use crate::graph::{Node, Workspace, config_path, reachable};
use crate::resolve::split_package_name;
use crate::syntax::{Form, Import, Language, StyleLanguage, Syntax};

/// The files that a program shows or plays, and hardly ever writes.
const ASSET_EXTENSIONS: [&str; 25] = [
    "apng", "avif", "bmp", "gif", "ico", "jpeg", "jpg", "png", "svg", "webp", "eot", "otf", "ttf", "woff", "woff2",
    "flac", "mp3", "mp4", "ogg", "wav", "webm", "glb", "gltf", "wasm", "css",
];

const OUTPUT_FOLDERS: [&str; 6] = ["dist", "build", "out", "lib", ".next", ".output"];

/// Whether the program gets to catch the failure. A bundler stops at the `import()` of a missing file, caught or not.
pub fn is_optional(workspace: &Workspace, node: &Node, import: &Import) -> bool {
    import.is_guarded
        && (!workspace.style().is_relative(&import.specifier)
            || import.form == Form::Require
            || (import.form == Form::Dynamic && !node.builds.bundler.is_known()))
}

/// Whether the form of an import lets it name what is not there, where tsc has no say.
pub fn may_be_absent(workspace: &Workspace, node: &Node, import: &Import) -> bool {
    let (style, specifier) = (workspace.style(), import.specifier.as_str());
    let is_path = style.is_relative(specifier) || style.is_absolute(specifier);
    let has_own_rule =
        || is_alias(node, specifier) || workspace.installed_package(specifier, &node.source.path).is_some();
    match import.form {
        _ if node.builds.bundler.leaves_unchecked(specifier) && !has_own_rule() => true,
        // Only tsc reads these.
        Form::JsDoc => true,
        Form::Augmentation => !is_path || import.syntax == Syntax::Script(Language::Declarations),
        Form::ReferencePath | Form::ReferenceTypes => !import.syntax.is_typescript(),
        Form::MetaResolve => is_path || import.is_guarded,
        Form::RequireResolve | Form::StyleImport(_) => import.is_guarded,
        Form::Url { is_worker } => !is_worker && !names_asset(node, specifier),
        // Vue's plugin for Vite sets `includeAbsolute`. Other tools leave such a URL to the server.
        Form::TemplateAsset => !specifier.starts_with(['.', '~', '@']) && !node.builds.bundler.has_vite(),
        // A bundler leaves it alone, so it may well be what some other step of the build writes.
        Form::PageScript { is_module } => !is_module,
        // Sass and Less do not touch a URL, and without a bundler it starts at their output.
        // Angular leaves one alone that starts with `^`.
        Form::StyleUrl => (is_preprocessed(import) && !node.builds.bundler.is_known()) || specifier.starts_with('^'),
        // Vitest has no option for a virtual mock, and takes a factory for a module that is not there.
        Form::Mock(mock) if !mock.is_jest && mock.has_factory => !is_path && !is_alias(node, specifier),
        _ => node.source.outline.imports.iter().any(|other| is_virtual_mock(other) && other.specifier == specifier),
    }
}

fn is_virtual_mock(import: &Import) -> bool {
    matches!(import.form, Form::Mock(mock) if mock.is_virtual)
}

fn is_preprocessed(import: &Import) -> bool {
    matches!(import.syntax, Syntax::Style(language) if language != StyleLanguage::Css)
}

/// Whether a `new URL()` names a file that must be there. A program that uses Node's `fs` may be about to write it.
fn names_asset(node: &Node, url: &str) -> bool {
    let extension = url.split(['?', '#']).next().and_then(|path| path.rsplit_once('.')).map_or("", |(_, end)| end);
    let is_for_files = |import: &Import| {
        matches!(import.specifier.trim_start_matches("node:"), "fs" | "fs/promises" | "fs-extra" | "url" | "path")
    };
    ASSET_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
        && !node.source.outline.imports.iter().any(is_for_files)
}

/// Drops the misses of files that a build will write, and that nobody asks for until it has: the bundle that a page
/// loads, or the `dist/index.js` that a `bin.js` starts.
pub fn drop_build_products(workspace: &Workspace, misses: &mut Vec<Miss>) {
    misses.retain(|miss| {
        let is_fetched_later = match miss.import.form {
            Form::PageStyle | Form::Url { is_worker: false } => true,
            Form::StyleUrl => miss.import.specifier.starts_with('/'),
            Form::PageScript { .. } | Form::Url { .. } => miss.node.builds.bundler.served.is_empty(),
            _ => false,
        };
        let is_unbuilt = |folder: &str| {
            OUTPUT_FOLDERS.contains(&workspace.style().split_last(folder).1)
                && workspace.sources.fs.kind(folder).is_err()
        };
        let is_starter = (Language::of(&miss.node.source.path) == Some(Language::JavaScript) && !miss.is_for_tsc)
            || is_silenced_for_tsc(miss.node, miss.import);
        let is_product = |path: &String| {
            let ignored = workspace.ignored_by_git(path, &miss.node.source.path);
            ignored.is_some_and(|folder| is_fetched_later || is_unbuilt(&folder))
        };
        !(is_fetched_later || is_starter) || !miss.written_paths(workspace).iter().any(is_product)
    });
}

/// Drops the misses of modules that a `declare module` stands for.
pub fn drop_declared(workspace: &Workspace, nodes: &[&Node], misses: &mut Vec<Miss>) {
    let mut by_project = HashMap::new();
    misses.retain(|miss| {
        if !miss.import.form.loads_module()
            && !matches!(miss.import.form, Form::Mock(_) | Form::Augmentation | Form::JsDoc)
        {
            return true;
        }
        // No declaration does more than one of this very name or one for all names. Most mistakes are spared the search.
        if ![miss.import.specifier.as_str(), "*"].iter().any(|name| stands_for_module(workspace, miss, name)) {
            return true;
        }
        let config = config_path(&miss.node.source.project);
        let declared = by_project.entry(config.to_owned()).or_insert_with(|| {
            let sources = nodes.iter().map(|node| &node.source);
            workspace.declared_modules(sources.filter(|other| config_path(&other.project) == config).collect())
        });
        !declared.covering(&miss.import.specifier).any(|name| stands_for_module(workspace, miss, name))
    });
}

/// `virtual:*` declares modules, whereas `*.css` only gives a type to files, which must exist.
fn stands_for_module(workspace: &Workspace, miss: &Miss, declared: &str) -> bool {
    // tsc finds no fault, and the bundler has its file.
    if miss.link.loaded.is_ok() {
        return declared.contains('*') || !workspace.style().is_relative(declared);
    }
    let (node, specifier) = (miss.node, miss.import.specifier.as_str());
    let is_erased = || workspace.is_erased(&node.source, miss.import, miss.link);
    if workspace.style().is_relative(specifier) {
        return false;
    }
    // A declaration for a dependency gives it types, and the package must still be installed.
    let package = split_package_name(specifier).0;
    if workspace.declares_package(package, &node.source.path)
        && workspace.installed_package(package, &node.source.path).is_none()
    {
        return is_erased();
    }
    if !declared.contains('*') {
        return true;
    }
    let is_below_base = |base| {
        let start = workspace.style().join(base, package);
        workspace.sources.fs.kind(&start).is_ok()
    };
    let names_file = workspace.style().is_absolute(specifier)
        || is_alias(node, specifier)
        || node.source.project.options.text("baseUrl").is_some_and(is_below_base);
    !names_file && (!declared.starts_with('*') || is_erased())
}

/// Drops the misses of URLs in Sass and Less that are right for a sheet which imports theirs. webpack's loaders, and
/// Vite for a mixin, take a URL from the sheet that is being compiled.
pub fn drop_inherited_urls(workspace: &Workspace, nodes: &[&Node], misses: &mut Vec<Miss>) {
    let is_inherited = |miss: &Miss| miss.import.form == Form::StyleUrl && is_preprocessed(miss.import);
    if !misses.iter().any(is_inherited) {
        return;
    }
    let mut importers = HashMap::<&str, Vec<&str>>::new();
    for node in nodes {
        let sheets = node.imports().filter(|(import, _)| matches!(import.form, Form::StyleImport(_)));
        for sheet in sheets.filter_map(|(_, link)| link.loaded_file()) {
            importers.entry(sheet).or_default().push(&node.source.path);
        }
    }
    misses.retain(|miss| {
        let above = |level: &[&str]| level.iter().filter_map(|sheet| importers.get(*sheet).cloned()).collect();
        let sheets = || reachable(vec![miss.node.source.path.as_str()], above);
        !is_inherited(miss) || !sheets().iter().any(|sheet| workspace.finds_url(&miss.import.specifier, sheet))
    });
}
