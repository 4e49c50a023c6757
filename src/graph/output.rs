//! The files that tsc would write, without running it.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Workspace, config_path, format_of, is_in_node_modules, real_path};
use crate::fs::{Overlay, PathStyle};
use crate::resolve::{Format, Kind, Project};
use crate::syntax::{Language, is_typescript};

pub struct Output {
    pub path: String,
    /// What its static imports become.
    pub kind: Kind,
}

/// By the path of the source.
pub struct Outputs(HashMap<String, Output>);

impl Outputs {
    /// Of these projects, and of those that they import from.
    pub fn of(workspace: &Workspace, mut pending: Vec<Arc<Project>>) -> Self {
        let mut projects: HashMap<String, (Arc<Project>, Vec<String>)> = HashMap::new();
        while let Some(project) = pending.pop() {
            if !is_compiled(&project) || projects.contains_key(config_path(&project)) {
                continue;
            }
            let is_input = |file: &str| is_typescript(file) || file.ends_with(".json") || project.options.allows_js();
            let roots = workspace.listed_files(&project).to_vec();
            let mut files = workspace.program(roots, |file| is_input(file) && !is_in_node_modules(file));
            files.retain(|file| {
                let owner = workspace.project_of(file).ok().filter(|owner| config_path(owner) != config_path(&project));
                let owner = owner.filter(|owner| owner.config.as_ref().is_some_and(|config| config.compiles(file)));
                let is_own = owner.is_none();
                pending.extend(owner);
                is_own && Language::of(file) != Some(Language::Declarations)
            });
            projects.insert(config_path(&project).to_owned(), (project, files));
        }
        Self(projects.values().flat_map(|(project, files)| outputs_of(workspace, project, files)).collect())
    }

    pub fn get(&self, source: &str) -> Option<&Output> {
        self.0.get(source)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &Output)> {
        self.0.iter()
    }

    /// Each script gets just enough content for Node to tell its format. JSON is copied, as it may be a package.json.
    pub fn add_to(&self, disk: &mut Overlay) {
        for (source, Output { path, kind }) in &self.0 {
            if source.ends_with(".json") {
                disk.add_copy(path, source);
            } else {
                disk.add_file(path, if *kind == Kind::Import { "export {}" } else { "" });
            }
        }
    }
}

/// A project that imports `.ts` files by that name, and does not rewrite them, is run from its sources.
pub fn is_compiled(project: &Project) -> bool {
    let is_on = |option| project.options.flag(option) == Some(true);
    project.config.is_some() && (!is_on("allowImportingTsExtensions") || is_on("rewriteRelativeImportExtensions"))
}

fn outputs_of(workspace: &Workspace, project: &Project, files: &[String]) -> Vec<(String, Output)> {
    let style = workspace.style();
    let root = project.root_dir(style).map_or_else(|| common_folder(style, files), str::to_owned);
    let out_dir = project
        .options
        .text("outDir")
        .map(|folder| real_path(&workspace.bundler, folder).unwrap_or_else(|| folder.to_owned()));
    let output = |file: &String| {
        let moved = match &out_dir {
            Some(folder) => style.join(folder, style.below(&root, file)?),
            None => file.clone(),
        };
        let is_module = format_of(&workspace.typescript, file) == Some(Format::Module);
        let output =
            Output { path: project.compiled_name(&moved), kind: if is_module { Kind::Import } else { Kind::Require } };
        (output.path != *file).then(|| (file.clone(), output))
    };
    files.iter().filter_map(output).collect()
}

fn common_folder(style: PathStyle, files: &[String]) -> String {
    let mut folder = files.first().map(|file| style.join(file, "..")).unwrap_or_default();
    for file in files {
        while style.below(&folder, file).is_none() && !style.names_folder(&folder) {
            folder = style.join(&folder, "..");
        }
    }
    folder
}
