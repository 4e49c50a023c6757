//! Resolving one file's imports, each by the rules of its form.

use super::lookup::resolution_mode;
use super::{Builds, Found, Link, Source, Workspace, written_kind};
use crate::cache::Access;
use crate::failure::{Code, Failure};
use crate::resolve::{Kind, Origin, OriginKey, Resolver, split_package_name};
use crate::syntax::{Form, Import, Language};

pub(super) type Answer = Result<Found, Failure>;

/// The importer's origin, the kind of its static imports for tsc, and the specifier.
pub(super) type PackageKey = (OriginKey, Kind, String);

pub(super) struct Locator<'a> {
    pub workspace: &'a Workspace,
    pub source: &'a Source,
    pub builds: &'a Builds,
    typescript: Viewpoint<'a>,
    bundler: Viewpoint<'a>,
    follows_tsc: bool,
}

/// A resolver that has chosen the importer's config once, for all of its imports.
struct Viewpoint<'a> {
    resolver: &'a Resolver,
    origin: Origin,
    static_kind: Kind,
}

impl<'a> Viewpoint<'a> {
    fn new(resolver: &'a Resolver, importer: &str) -> Result<Self, Failure> {
        resolver.session(Access::Disk, |session| {
            let file = session.file(importer)?;
            let origin = session.origin(&file)?;
            Ok(Self { resolver, static_kind: session.static_kind(&file, &origin)?, origin })
        })
    }

    fn find(&self, specifier: &str, kind: Option<Kind>) -> Answer {
        self.resolver.session(Access::Disk, |session| {
            let resolved = session.resolve_from(&self.origin, specifier, kind.unwrap_or(self.static_kind))?;
            Ok(Found::of(&session.view, resolved))
        })
    }
}

impl<'a> Locator<'a> {
    pub fn new(workspace: &'a Workspace, source: &'a Source, builds: &'a Builds) -> Result<Self, Failure> {
        let viewpoint = |resolver| Viewpoint::new(resolver, &source.path);
        let (typescript, bundler) =
            (viewpoint(&workspace.typescript)?, viewpoint(builds.mapped.as_ref().unwrap_or(&workspace.bundler))?);
        let follows_tsc = builds.follows_tsc && is_source(&source.path);
        Ok(Self { workspace, source, builds, typescript, bundler, follows_tsc })
    }

    /// Asks one of the resolvers of [`Builds`].
    pub fn find(&self, resolver: &Resolver, specifier: &str, kind: Kind) -> Answer {
        resolver.session(Access::Disk, |session| {
            Ok(Found::of(&session.view, session.resolve(specifier, &self.source.path, Some(kind))?))
        })
    }

    /// The answer of each of the bundler's builds in turn.
    fn answers(&self, specifier: &str, kind: Kind) -> impl Iterator<Item = Answer> {
        self.builds.resolvers.iter().map(move |resolver| self.find(resolver, specifier, kind))
    }

    /// The files of a folder mostly import the same few packages, whose lookup costs the most, so they share it.
    pub fn link(&self, import: &Import) -> Link {
        let specifier = &import.specifier;
        let is_shared = import.form == Form::Static
            && !self.workspace.style().is_relative(specifier)
            && import.attributes.as_ref().is_some_and(Vec::is_empty)
            && self.source.project.paths_match(specifier).is_none()
            // A scope of an import map may be for one file.
            && self.bundler.resolver.options().import_map.is_none();
        if !is_shared {
            return self.look_up(import);
        }
        let key = (self.typescript.origin.key(), self.typescript.static_kind, specifier.clone());
        (*self.workspace.derived.package_links.get(&key, || self.look_up(import))).clone()
    }

    fn look_up(&self, import: &Import) -> Link {
        let (specifier, kind) = (import.specifier.as_str(), written_kind(import).unwrap_or(Kind::Import));
        let typed = self.typed(import);
        let loaded = match import.form {
            form if form.loads_module()
                && let Some(file) = self.shared_answer(specifier, &typed) =>
            {
                Ok(file)
            }
            Form::Static | Form::SideEffect | Form::Dynamic | Form::Require | Form::ImportEquals => {
                self.module(specifier, kind)
            }
            Form::RequireResolve | Form::MetaResolve | Form::BlockSource => self.module(specifier, kind),
            Form::Mock(_) => self.mock(specifier, kind),
            Form::ReferencePath | Form::ReferenceTypes => typed.clone().unwrap_or_else(no_such_file),
            // tsc knows a builtin from a `declare module`, and not by resolving it.
            Form::Augmentation | Form::JsDoc => typed.clone().unwrap_or_else(no_such_file).or_else(|failure| {
                self.bundler
                    .find(specifier, None)
                    .ok()
                    .filter(|found| matches!(found, Found::Builtin(_)))
                    .ok_or(failure)
            }),
            Form::StyleImport(language) => self.style_sheet(specifier, language),
            Form::Composes => self.composed_sheet(specifier),
            Form::Resource => self.file_at(self.folder(), specifier).map_or_else(no_such_file, Ok),
            Form::Url { .. } | Form::StyleUrl | Form::TemplateAsset | Form::PageScript { .. } | Form::PageStyle => {
                self.url(specifier)
            }
        };
        let typed = typed.map(|typed| typed.or_else(|failure| self.typed_by_deno(specifier, &loaded).ok_or(failure)));
        let variants = self.variants(import, kind, &loaded);
        let mut link = Link { loaded, typed, variants, miscased: None };
        self.workspace.spellings.correct(&self.source.path, &mut link);
        link
    }

    /// tsc's answer, where a bundler is bound to give the same. That is so for most imports of a TypeScript project,
    /// which are then resolved only once.
    fn shared_answer(&self, specifier: &str, typed: &Option<Answer>) -> Option<Found> {
        let found = typed.as_ref()?.as_ref().ok()?;
        let is_own =
            || self.workspace.style().is_relative(specifier) || self.source.project.paths_match(specifier).is_some();
        let is_shared = self.follows_tsc && is_own() && is_source(found.file()?);
        is_shared.then(|| found.clone())
    }

    /// Deno checks types through its map. A dependency of package.json is tsc's to find, in a project for both.
    fn typed_by_deno(&self, specifier: &str, loaded: &Answer) -> Option<Found> {
        let is_mapped = self.builds.is_for_deno()
            && !self.workspace.style().is_relative(specifier)
            && !self.workspace.declares_package(split_package_name(specifier).0, &self.source.path);
        loaded.as_ref().ok().filter(|_| is_mapped).cloned()
    }

    pub fn folder(&self) -> &str {
        self.workspace.style().split_last(&self.source.path).0
    }

    /// The file at exactly that path.
    pub fn file_at(&self, folder: &str, path: &str) -> Option<Found> {
        self.workspace.bundler.session(Access::Disk, |session| {
            let (view, spot) =
                (&session.view, session.view.locate_absolute(&self.workspace.style().join(folder, path)));
            view.is_file(&spot).then(|| Found::File(view.path_of(&view.real(spot))))
        })
    }

    /// What a script's import loads. The user's own options come first, and give the reason for a failure, unless the
    /// specifier is one of the bundler's aliases.
    pub fn module(&self, specifier: &str, kind: Kind) -> Answer {
        let bundler = &self.builds.bundler;
        let specifier = bundler.module_in(specifier);
        let plain = self.bundler.find(specifier, Some(kind));
        if plain.is_ok() {
            return plain;
        }
        match self.answers(specifier, kind).find(Result::is_ok) {
            Some(found) => found,
            None if bundler.is_alias(specifier) => self.find(&self.builds.resolvers[0], specifier, kind),
            None => plain,
        }
    }

    /// A test may load the module by either kind of import. Jest and Vitest also take a file in the package's
    /// `__mocks__` for a package that is not installed.
    fn mock(&self, specifier: &str, kind: Kind) -> Answer {
        self.module(specifier, kind).or_else(|failure| {
            let stand_in = || {
                let mocks =
                    self.workspace.style().join(&self.workspace.package_folder(&self.source.path)?, "__mocks__");
                self.bundler
                    .find(&[&mocks, "/", specifier].concat(), None)
                    .ok()
                    .filter(|_| !self.workspace.style().is_relative(specifier))
            };
            self.module(specifier, Kind::Require).ok().or_else(stand_in).ok_or(failure)
        })
    }

    fn typed(&self, import: &Import) -> Option<Answer> {
        let (workspace, source, specifier) = (self.workspace, self.source, import.specifier.as_str());
        Some(match import.form {
            // `resolveTripleslashReference` takes a path from the file, and `getSourceFileFromReferenceWorker` adds an
            // extension to one that has none.
            Form::ReferencePath => {
                let with = |extension| self.file_at(self.folder(), &[specifier, extension].concat().replace('\\', "/"));
                ["", ".ts", ".tsx", ".d.ts"].into_iter().find_map(with).map_or_else(no_such_file, Ok)
            }
            Form::ReferenceTypes => (workspace.types_named(specifier, &source.path, &source.project).map(Found::File))
                .ok_or_else(|| Failure::new(Code::ModuleNotFound, "no type declarations of that name are found")),
            form if form.loads_module() || matches!(form, Form::Augmentation | Form::JsDoc) => {
                match resolution_mode(import) {
                    Some(mode) => workspace.typescript.session(Access::Disk, |session| {
                        Ok(Found::of(&session.view, session.resolve_with_attribute(specifier, &source.path, mode)?))
                    }),
                    None => self.typescript.find(specifier, workspace.kind_for_tsc(source, import)),
                }
            }
            _ => return None,
        })
    }

    fn variants(&self, import: &Import, kind: Kind, loaded: &Answer) -> Vec<String> {
        let has_variants = import.form.loads_module() && self.builds.bundler.has_platform_files();
        let Some(first) = loaded.as_ref().ok().filter(|_| has_variants).and_then(Found::own_file) else {
            return Vec::new();
        };
        let answers = self.answers(&import.specifier, kind).flatten();
        let mut files: Vec<_> = answers.filter_map(|found| found.own_file().map(str::to_owned)).collect();
        files.retain(|file| file != first);
        files.sort_unstable();
        files.dedup();
        files
    }
}

fn is_source(path: &str) -> bool {
    matches!(Language::of(path), Some(Language::TypeScript | Language::Tsx))
}

pub(super) fn no_such_file() -> Answer {
    Err(Failure::new(Code::ImportNotFound, "there is no such file"))
}
