//! Facts about source text. Nothing here touches the disk.

mod detect;
mod guard;

pub use detect::has_module_syntax;
