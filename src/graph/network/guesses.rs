//! The files that an import may load besides those of its edges. They count for what a change affects, and make no cycle.

use super::origins::{is_installed, linked_package};
use super::{Id, Network};
use crate::graph::{Node, find_file};
use crate::resolve::Kind;
use crate::syntax::{Import, Syntax};

pub fn guesses_of(network: &Network, file: Id) -> Vec<String> {
    let (workspace, path) = (&network.workspace, network.path(file));
    let Some(vertex) = network.vertex(file).filter(|vertex| vertex.project.is_some()) else { return Vec::new() };
    // A template is matched against the changed paths themselves. Only sources can pass on some other change.
    let templates = vertex.patterns.iter().filter(|pattern| !pattern.is_exact());
    let mut files: Vec<_> = templates.flat_map(|pattern| pattern.files(workspace, &network.lookups.listings)).collect();
    files.retain(|file| Syntax::of(file).is_some());

    let has_conditions = |import: &&Import| {
        import.form.loads_module()
            && (import.specifier.starts_with('#') || linked_package(workspace, path, import).is_some())
    };
    for import in vertex.outline.imports.iter().filter(has_conditions) {
        files.extend(workspace.node(path).iter().flat_map(|node| under_any_condition(network, node, import)));
    }
    files.retain(|file| !is_installed(file, path));
    files
}

/// A test runner may turn `import` into `require`, and may act as a browser.
fn under_any_condition(network: &Network, node: &Node, import: &Import) -> Vec<String> {
    let (workspace, origins, source) = (&network.workspace, &network.lookups.origins, &node.source);
    let resolvers = node.builds.resolvers.iter().chain([&workspace.bundler]);
    let target = |(resolver, kind)| match find_file(resolver, &import.specifier, &source.path, Some(kind)) {
        Some(file) => Some(origins.of_output(workspace, source, import, &file).unwrap_or(file)),
        None => {
            let package = linked_package(workspace, &source.path, import)?;
            origins.of_entry(workspace, resolver, &package, &import.specifier, &source.path, kind)
        }
    };
    resolvers.flat_map(|resolver| [(resolver, Kind::Import), (resolver, Kind::Require)]).filter_map(target).collect()
}
