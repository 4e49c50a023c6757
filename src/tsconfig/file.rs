//! One config file, as written.

use serde_json::{Map, Value};

use crate::cache::Document;
use crate::failure::Failure;
use crate::text::{Flaw, decode, jsonc};

#[derive(PartialEq)]
pub(super) struct ConfigFile {
    pub root: Map<String, Value>,
    pub flaws: Vec<Flaw>,
    /// tsc makes the best of such a file, except as a base, which it then ignores.
    pub has_syntax_error: bool,
    text: String,
    keys: Vec<(usize, String, usize)>,
}

impl Document for ConfigFile {
    fn parse(path: &str, bytes: &[u8]) -> Result<Self, Failure> {
        let text = decode(bytes).0.into_owned();
        let jsonc::Jsonc { value, mut flaws, is_broken, keys } =
            jsonc::parse(&text).map_err(|error| error.in_file(path))?;
        let root = match value {
            Some(Value::Object(root)) => root,
            Some(_) => {
                flaws.push(Flaw::at(&text, 0, "a config must be an object"));
                Map::new()
            }
            None => Map::new(),
        };
        Ok(Self { root, flaws, has_syntax_error: is_broken, text, keys })
    }
}

impl ConfigFile {
    /// A flaw placed at a top-level key.
    pub fn flaw_at_key(&self, key: &str, message: String) -> Flaw {
        self.flaw_at(0, key, message)
    }

    /// A flaw placed at a key of `compilerOptions`.
    pub fn flaw_at_option(&self, option: &str, message: String) -> Flaw {
        self.flaw_at(1, option, message)
    }

    fn flaw_at(&self, depth: usize, key: &str, message: String) -> Flaw {
        let found = self.keys.iter().rfind(|(at_depth, name, _)| *at_depth == depth && name == key);
        Flaw::at(&self.text, found.map_or(0, |(_, _, offset)| *offset), message)
    }
}
