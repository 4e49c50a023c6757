//! Sizes beyond which input is refused. `docs/limits.md` lists them for users.

/// Of a package.json, a tsconfig or any other file that is read whole.
pub const FILE_BYTES: u64 = 64 << 20;

/// Of JSON values, and of `extends` chains.
pub const NESTING: usize = 128;

/// Of a specifier that is not a URL, of what a pattern expands it to, and of an importer.
pub const PATH_BYTES: usize = 32 << 10;

/// Of the folders above an importer: as many as fit in the longest path that Linux accepts.
pub const FOLDER_DEPTH: usize = 2048;

/// Followed for one path, as on Linux.
pub const SYMLINKS: usize = 40;
