//! How a file can change what others do without being imported by them: as a config, a lock file, a mock or a snapshot.

use hashbrown::HashSet;

use crate::fs::PathStyle;
use crate::graph::{Workspace, find_file};
use crate::tsconfig::is_config_name;

/// What is installed, and how.
const INSTALL_FILES: [&str; 14] = [
    "package.json",
    "package-lock.json",
    "npm-shrinkwrap.json",
    "yarn.lock",
    "pnpm-lock.yaml",
    "pnpm-workspace.yaml",
    "bun.lock",
    "bun.lockb",
    "deno.json",
    "deno.jsonc",
    "deno.lock",
    "import_map.json",
    ".pnp.cjs",
    ".pnp.data.json",
];

/// The tools that run or compile tests. Each has files such as `jest.config.js` or `vitest.e2e.config.ts`.
const TOOLS: [&str; 20] = [
    "jest",
    "vitest",
    "vite",
    "ava",
    "karma",
    "playwright",
    "cypress",
    "babel",
    "webpack",
    "rspack",
    "metro",
    "next",
    "nuxt",
    "svelte",
    "astro",
    "postcss",
    "vue",
    "craco",
    "rsbuild",
    "rollup",
];

const TOOL_FILES: [&str; 7] = ["webpack", ".babelrc", ".swcrc", ".mocharc", ".env", "bunfig.toml", "angular.json"];

/// The options of Jest and Vitest that name files which run beside every test.
const SETUP_OPTIONS: [&str; 5] =
    ["setupFiles", "globalSetup", "globalTeardown", "snapshotSerializers", "testEnvironment"];

/// Whether a file of that name has a say in every file below its folder.
pub fn governs_folder(name: &str) -> bool {
    INSTALL_FILES.contains(&name) || is_config_name(name) || configures_tool(name)
}

pub fn configures_tool(name: &str) -> bool {
    let mut words = name.split(['.', '-']);
    let is_named_for_tool = words.next().is_some_and(|tool| TOOLS.contains(&tool))
        && words.any(|word| matches!(word, "config" | "conf" | "workspace" | "preset"));
    let is_variant_of =
        |file: &&str| name.strip_prefix(file).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
    is_named_for_tool || TOOL_FILES.iter().any(is_variant_of)
}

/// The tests' configs and the manifest in a folder.
pub fn configs_in(workspace: &Workspace, folder: &str) -> Vec<String> {
    let mut found = Vec::new();
    // A folder that cannot be listed has no config that a tool could find.
    let _ = workspace.sources.fs.list(folder, &mut |name, _| {
        if name == "package.json" || (configures_tool(name) && !name.starts_with(".env")) {
            found.push(workspace.style().join(folder, name));
        }
        true
    });
    found
}

/// The files that a config has run beside every test. It is not run, so they are the strings that follow the names of
/// the options in its text.
pub fn setup_files(workspace: &Workspace, config: &str) -> HashSet<String> {
    let text = workspace.sources.text(config).unwrap_or_default();
    let values = SETUP_OPTIONS.iter().flat_map(|option| text.match_indices(option)).filter_map(|(at, _)| {
        let value = text[at..].split_once([':', '='])?.1.trim_start();
        let (end, most_strings) = if value.starts_with('[') { (']', usize::MAX) } else { ('\n', 1) };
        Some((value.split(end).next()?, most_strings))
    });
    let strings = values.flat_map(|(value, most)| value.split(['\'', '"', '`']).skip(1).step_by(2).take(most));
    // Create React App runs the last of these without being told.
    let written = strings.chain(text.contains("\"react-scripts\"").then_some("src/setupTests"));
    let find = |written: &str| {
        let path = written.rsplit(['>', '}']).next()?.trim_start_matches('/');
        // `rootDir` and `root` most often name one of these.
        let starts = ["./", "./src/", "./test/", "../", ""];
        starts.iter().find_map(|start| find_file(&workspace.bundler, &[start, path].concat(), config, None))
    };
    written.filter(|written| !matches!(*written, "" | "." | "..")).filter_map(find).collect()
}

/// The test whose snapshots a file holds, as `__snapshots__/a.test.ts.snap` does for `a.test.ts`.
pub fn test_of_snapshot(style: PathStyle, path: &str) -> Option<String> {
    let (folder, name) = style.split_last(path);
    let test = name.strip_suffix(".snap").or_else(|| name.strip_suffix(".snapshot"))?;
    let is_apart = style.segments(folder).next_back() == Some("__snapshots__");
    Some(style.join(&style.join(folder, if is_apart { ".." } else { "." }), test))
}

/// For a file in `__mocks__`: the folder that holds `__mocks__`, and the path from there of what it stands in for.
pub fn mocked_module(style: PathStyle, path: &str) -> Option<(&str, &str)> {
    let (folder, rest) = path.rsplit_once("__mocks__")?;
    let rest = rest.strip_prefix(style.separator()).filter(|_| folder.ends_with(style.separator()))?;
    Some((folder, rest.rsplit_once('.').map_or(rest, |(stem, _)| stem)))
}
