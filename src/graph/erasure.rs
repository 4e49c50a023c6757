//! Which imports are still there when the program runs. It follows `shouldEmitAliasDeclaration` in tsc's transformer,
//! and `markLinkedReferences` in its checker.

use hashbrown::{HashMap, HashSet};

use super::{Link, Memo, Source, Workspace, find_file};
use crate::syntax::{Binding, Export, Import, Needs, Usage};

#[derive(Default)]
pub(super) struct Meanings {
    /// By file and name.
    names: Memo<(String, String), Option<Export>>,
    /// For each file, where the specifiers lead whose names it passes on.
    passed_on: Memo<String, HashMap<String, String>>,
}

impl Workspace {
    /// Whether tsc leaves the import out of its output. Finding out may mean reading the files that it leads to.
    pub fn is_erased(&self, source: &Source, import: &Import, link: &Link) -> bool {
        match import.needs {
            Needs::Types => true,
            Needs::Module => false,
            Needs::Names { .. } if keeps_unused_imports(source) => false,
            Needs::Names { .. } => !import.bindings.iter().any(|binding| self.is_kept(source, binding, link)),
        }
    }

    /// Whether tsc's output still names the binding.
    pub fn is_kept(&self, source: &Source, binding: &Binding, link: &Link) -> bool {
        let is_on = |option| source.project.options.flag(option) == Some(true);
        let is_value = |keeps_const_enum: bool| {
            let meaning =
                link.typed_file().zip(binding.imported.as_ref()).and_then(|(file, name)| self.meaning(file, name));
            meaning != Some(Export::Type) && (keeps_const_enum || meaning != Some(Export::ConstEnum))
        };
        match binding.usage {
            Usage::MarkedType => false,
            _ if is_on("verbatimModuleSyntax") || is_jsx_factory(source, &binding.local) => true,
            Usage::Value => is_value(is_on("isolatedModules")),
            Usage::Exported => is_value(is_on("isolatedModules") || is_on("preserveConstEnums")),
            // `serializeUnionOrIntersectionConstituents` writes `Object` for such a union.
            Usage::Metadata(_) if binding.is_nullable && checks_null(source) => false,
            Usage::Metadata(_) => is_on("emitDecoratorMetadata") && is_value(false),
            Usage::NoValue => false,
        }
    }

    /// What an exported name is, behind all the files that pass it on. `None` where that cannot be found out.
    fn meaning(&self, file: &str, name: &str) -> Option<Export> {
        let start = (file.to_owned(), name.to_owned());
        let search = || {
            let (mut pending, mut seen) = (vec![start.clone()], HashSet::new());
            while let Some((file, name)) = pending.pop() {
                if !seen.insert((file.clone(), name.clone())) {
                    continue;
                }
                let exports = &self.sources.outline(&file).exports;
                let next: Vec<_> = match exports.named.get(&name) {
                    Some(Export::From { specifier, name }) => vec![(specifier, name)],
                    Some(export) => return Some(export.clone()),
                    None => exports.stars.iter().map(|specifier| (specifier, &name)).collect(),
                };
                let targets = self.derived.meanings.passed_on.get(&file, || self.reexported_files(&file));
                pending.extend(
                    next.into_iter().filter_map(|(from, name)| Some((targets.get(from)?.clone(), name.clone()))),
                );
            }
            None
        };
        (*self.derived.meanings.names.get(&start, search)).clone()
    }

    fn reexported_files(&self, file: &str) -> HashMap<String, String> {
        let exports = &self.sources.outline(file).exports;
        let named = exports.named.values().filter_map(|export| match export {
            Export::From { specifier, .. } => Some(specifier),
            _ => None,
        });
        let specifiers: HashSet<_> = named.chain(&exports.stars).collect();
        let resolved =
            |specifier: &String| Some((specifier.clone(), find_file(&self.typescript, specifier, file, None)?));
        specifiers.into_iter().filter_map(resolved).collect()
    }
}

fn checks_null(source: &Source) -> bool {
    let options = &source.project.options;
    options.flag("strictNullChecks").or(options.flag("strict")).unwrap_or(false)
}

/// The last two options are the forerunners of the first, which TypeScript 5.5 removed.
fn keeps_unused_imports(source: &Source) -> bool {
    let options = &source.project.options;
    options.flag("verbatimModuleSyntax") == Some(true)
        || options.flag("preserveValueImports") == Some(true)
        || options.text("importsNotUsedAsValues").is_some_and(|setting| !setting.eq_ignore_ascii_case("remove"))
}

/// Whether the file's JSX is compiled to calls on that name, as `markJsxAliasReferenced` decides.
fn is_jsx_factory(source: &Source, local: &str) -> bool {
    let (Some(jsx), options) = (&source.outline.jsx, &source.project.options) else { return false };
    // `getJSXImplicitImportBase`
    let is_automatic = jsx.runtime.as_deref().map_or_else(
        || {
            options.text("jsx").is_some_and(|mode| mode.to_ascii_lowercase().starts_with("react-jsx"))
                || jsx.import_source.as_deref().or(options.text("jsxImportSource")).is_some()
        },
        |runtime| runtime != "classic",
    );
    let factory = jsx.factory.as_deref().or(options.text("jsxFactory")).or(options.text("reactNamespace"));
    let fragment = jsx.fragment_factory.as_deref().or(options.text("jsxFragmentFactory")).filter(|_| jsx.has_fragment);
    let mut used = [factory.unwrap_or("React")].into_iter().chain(fragment);
    !is_automatic && used.any(|name| name.split('.').next() == Some(local))
}
