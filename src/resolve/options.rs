//! A resolver's options. `index.d.ts` says what each means, and `binding/options.rs` has checked their types.

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::Kind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    #[default]
    Bundler,
    Node,
    TypeScript,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Platform {
    #[default]
    Node,
    Browser,
    Neutral,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(from = "Value")]
pub enum ConfigChoice {
    #[default]
    Auto,
    None,
    /// One config for every importer.
    Path(String),
    /// The same, except for the files that one of its references lists.
    WithReferences(String),
}

impl From<Value> for ConfigChoice {
    fn from(value: Value) -> Self {
        match value {
            Value::String(text) if text == "auto" => Self::Auto,
            Value::String(path) => Self::Path(path),
            Value::Object(ref fields) if let Some(path) = fields.get("configFile").and_then(Value::as_str) => {
                if fields.contains_key("references") {
                    Self::WithReferences(path.into())
                } else {
                    Self::Path(path.into())
                }
            }
            _ => Self::None,
        }
    }
}

impl ConfigChoice {
    /// Whether two files of one folder can get different configs.
    pub fn depends_on_file(&self) -> bool {
        matches!(self, Self::Auto | Self::WithReferences(_))
    }
}

/// Replacements to try in order. `None` stands for `false`.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Value")]
pub struct AliasTarget(pub Vec<Option<String>>);

impl From<Value> for AliasTarget {
    fn from(value: Value) -> Self {
        let items = value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice);
        Self(items.iter().map(|item| item.as_str().map(Into::into)).collect())
    }
}

/// Paths are absolute, except inside `compiler_options`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    pub mode: Mode,
    pub conditions: Vec<String>,
    pub preserve_symlinks: Option<bool>,
    pub module_paths: Option<Vec<String>>,
    /// NODE_PATH and the legacy global folders, which `require` searches unless there are `module_paths`.
    pub global_paths: Vec<String>,
    /// In milliseconds. `None` is for ever.
    pub max_age: Option<f64>,

    /// `None` is the newest known.
    pub node_version: Option<String>,
    /// The builtins of the running Node, which may be newer than any known, with commas between them.
    pub extra_builtins: String,

    pub tsconfig: ConfigChoice,
    pub project_root: Option<String>,
    pub compiler_options: Option<Map<String, Value>>,
    /// Where relative paths in `compiler_options` start, and whose Yarn project answers for the global cache.
    pub working_directory: String,
    pub typescript_version: Option<String>,
    pub resolution_mode: Option<Kind>,

    pub platform: Platform,
    pub extensions: Option<Vec<String>>,
    pub extension_alias: Option<IndexMap<String, Vec<String>>>,
    pub alias: IndexMap<String, AliasTarget>,
    pub fallback: IndexMap<String, AliasTarget>,
    pub main_fields: Option<Vec<String>>,
    pub main_files: Option<Vec<String>>,
    pub modules: Option<Vec<String>>,
    pub roots: Vec<String>,
    pub fully_specified: bool,
}
