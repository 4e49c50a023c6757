//! N-API, and nothing else. `lib/` is its only caller, and has checked every argument.

mod answers;
mod batch;
mod inspect;
mod memo;
mod resolver;
mod tether;
mod values;

use crate::resolve::Kind;

/// As `lib/arguments.js` numbers them. Any other number leaves the kind to the resolver.
fn kind_of(code: u32) -> Option<Kind> {
    [Kind::Import, Kind::Require].get(code as usize).copied()
}
