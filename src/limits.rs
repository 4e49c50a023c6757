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

/// The deepest nesting of brackets in a source file. It is far beyond what V8 and tsc accept.
pub const SOURCE_NESTING: usize = 50_000;

/// The most stack that the nesting of one source file may need. Half a million terms in one expression fill it.
pub const PARSER_STACK_BYTES: u64 = 1 << 30;

/// The most stack that is set aside for a source file whose nesting cannot be measured before it is parsed, as in JSX.
pub const PARSER_RESERVED_STACK_BYTES: u64 = 16 << 30;

/// The memory that one parse may use for each token, and in addition for each byte of the text.
pub const PARSER_BYTES_PER_TOKEN: u64 = 256;
pub const PARSER_BYTES_PER_BYTE: u64 = 8;

/// The most memory that one parse may use, however long the text is.
pub const PARSER_MEMORY_BYTES: u64 = 4 << 30;

/// The most bytes of long strings and comments that the parser may have to read again as it backtracks.
pub const PARSER_REREAD_BYTES: u64 = 2 << 30;

/// The most scopes that are searched for all names of one source file, not counting the nearest ones around each name.
pub const SCOPE_LOOKUPS: u64 = 1 << 26;
pub const ORDINARY_SCOPE_DEPTH: u64 = 64;
