//! What `exports`, `imports`, `paths` and `typesVersions` share: keys with a `*`.

use compact_str::CompactString;
use hashbrown::HashMap;

use crate::limits;

/// Finds the keys whose fixed start a text has, in time that does not grow with the number of keys.
#[derive(Debug, Default)]
pub struct PrefixIndex {
    keys: HashMap<CompactString, Vec<usize>>,
    /// Distinct, longest first.
    lengths: Vec<usize>,
}

impl PrefixIndex {
    /// Takes each key's number and its prefix.
    pub fn new<'a>(prefixes: impl Iterator<Item = (usize, &'a str)>) -> Self {
        let mut keys = HashMap::<CompactString, Vec<usize>>::new();
        for (number, prefix) in prefixes {
            keys.entry(prefix.into()).or_default().push(number);
        }
        let mut lengths: Vec<usize> = keys.keys().map(CompactString::len).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Self { keys, lengths }
    }

    /// Each key's number and the length of its prefix: longest prefix first, then in the order given.
    pub fn candidates(&self, text: &str) -> impl Iterator<Item = (usize, usize)> {
        self.lengths
            .iter()
            .filter_map(move |&length| Some((self.keys.get(text.get(..length)?)?, length)))
            .flat_map(|(numbers, length)| numbers.iter().map(move |&number| (number, length)))
    }
}

/// Replaces every `*`. Gives nothing where the result would be too long to be a path.
pub fn fill_stars(template: &str, matched: &str) -> Option<String> {
    let stars = template.bytes().filter(|&byte| byte == b'*').count();
    (template.len() + stars.saturating_mul(matched.len()) <= limits::PATH_BYTES).then(|| template.replace('*', matched))
}
