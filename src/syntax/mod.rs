//! Facts about source text. Nothing here touches the disk.

mod comments;
mod commonjs;
mod detect;
mod exports;
mod guard;
mod imports;
mod parse;
mod position;

pub use commonjs::{Script, scan_script};
pub use detect::has_module_syntax;
pub use exports::{Export, Exports};
pub use guard::{TooComplex, on_roomy_threads};
pub use imports::{Form, Import, Needs, Outline, outline};
pub use parse::{Language, is_typescript};
pub use position::{Lines, Position};
