//! Questions about one file and a text that may not be saved yet, as a linter or an editor asks them.

use hashbrown::HashMap;

use super::problem::Problem;
use super::project::{Runtime, add_edits, problems_in};
use crate::graph::{Counted, Description, Network, Workspace, config_path};

pub struct FileChecker {
    network: Network,
    /// By config. Making one reads the whole project.
    runtimes: HashMap<String, Runtime>,
}

impl FileChecker {
    pub fn new(workspace: Workspace) -> Self {
        Self { network: Network::new(workspace), runtimes: HashMap::new() }
    }

    /// What the check of a project reports for the file. Without a text, the disk's counts.
    pub fn problems_of(
        &mut self,
        file: &str,
        text: Option<&str>,
        checks_runtime: bool,
    ) -> Result<Vec<Problem>, String> {
        let (path, workspace) = (self.network.real_place(file), &self.network.workspace);
        if workspace.settings_of(&path)?.excludes(&path) {
            return Ok(Vec::new());
        }
        let node = match text {
            Some(text) => workspace.node_of_text(&path, text)?.into(),
            None => workspace.node(&path)?,
        };
        let config = config_path(&node.source.project);
        if checks_runtime && !self.runtimes.contains_key(config) {
            self.runtimes.insert(config.to_owned(), Runtime::new(workspace, &[&node])?);
        }
        let runtime = self.runtimes.get(config).filter(|_| checks_runtime);
        let mut problems = problems_in(workspace, &[&node], runtime)?;
        if let Some(text) = text {
            add_edits(workspace, &node, text, runtime, &mut problems);
        }
        Ok(problems)
    }

    pub fn cycles_of(
        &mut self,
        file: &str,
        text: Option<&str>,
        counted: Counted,
    ) -> Result<Vec<Vec<Description>>, String> {
        self.network.cycles_of(&self.network.real_place(file), text, counted)
    }

    pub fn invalidate(&mut self, paths: &[String]) {
        self.network.invalidate(paths);
        self.runtimes.clear();
    }

    pub fn refresh(&mut self) {
        self.network.refresh();
        self.runtimes.clear();
    }
}
