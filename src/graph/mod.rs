//! A project's files, and where their imports lead. [`Workspace`] works out each file's [`Node`] when it is first asked
//! for, so that a question about one file reads only what that file needs.

mod ambient;
mod builds;
mod erasure;
mod files;
mod generated;
mod locator;
mod lookup;
mod maps;
mod meanings;
mod network;
mod node;
mod output;
mod packages;
mod program;
mod settings;
mod sources;
mod spellings;
mod styles;
mod traversal;
mod urls;
mod workspace;

pub use ambient::declaration_for;
pub use builds::Builds;
pub use files::{Skipped, SourceFiles, source_files};
pub use lookup::{Found, find, find_file, format_of, is_in_node_modules, real_path, written_kind};
pub use network::{Counted, Cycle, Description, ImportGraph, Network, Reach, Unfollowed};
pub use node::{Link, Node};
pub use output::{Output, Outputs, is_compiled};
pub use settings::{Omissions, Settings};
pub use sources::Sources;
pub use traversal::{Memo, drop_later, map_in_parallel, reachable};
pub use workspace::{Source, Workspace, config_path};
