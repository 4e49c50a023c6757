//! A project's files and what they import. `check` reads from it.

mod erasure;
mod files;
mod lookup;
mod output;
mod sources;
mod traversal;
mod workspace;

pub use erasure::is_emitted;
pub use files::source_files;
pub use lookup::{Found, find, find_file, format_of, is_in_node_modules, real_path, written_kind};
pub use output::{Output, Outputs, is_compiled};
pub use sources::Sources;
pub use traversal::{Memo, map_in_parallel, reachable};
pub use workspace::{Source, Workspace, config_path};
