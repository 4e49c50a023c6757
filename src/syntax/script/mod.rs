//! JavaScript and TypeScript.

mod comments;
mod commonjs;
mod detect;
mod exports;
mod imports;
mod parse;

pub use comments::Directives;
pub use commonjs::{Script, scan_script};
pub use detect::has_module_syntax;
pub use exports::{Export, Exports};
pub(super) use imports::outline;
