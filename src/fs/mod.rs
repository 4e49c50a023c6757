//! The only code that touches the disk.

mod archive;
mod disk;
mod mounts;
mod overlay;
mod path;
pub mod replace;
mod stamp;
mod walk;
pub mod yarn_paths;

use std::io;
use std::time::{Duration, SystemTime};

pub use disk::Disk;
pub use mounts::YarnMounts;
pub use overlay::Overlay;
pub use path::PathStyle;
pub use walk::{files_below, unignored_entries_below};

/// What a name in a folder is, without following it if it is a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Folder,
    /// A symbolic link or a Windows junction.
    Link,
    /// A pipe, a socket or a device.
    Special,
}

/// Takes a name and its kind, where the listing tells it. Returns whether to go on.
pub type EachEntry<'a> = dyn FnMut(&str, Option<EntryKind>) -> bool + 'a;

/// Paths are absolute and in the file system's own style.
pub trait FileSystem: Send + Sync {
    fn style(&self) -> PathStyle;

    /// Whether tsc would ignore letter case when it matches `include` and `exclude` here.
    fn usually_folds_case(&self) -> bool;

    /// How many names a new cache should ask for one by one before it lists a folder, which pays only in a longer run.
    fn probes_before_listing(&self) -> usize {
        0
    }

    /// Calls `each` for the names in a folder. It leaves out those that are not UTF-8, which no specifier can spell.
    fn list(&self, folder: &str, each: &mut EachEntry) -> io::Result<()>;

    fn kind(&self, path: &str) -> io::Result<EntryKind>;

    /// Opens a folder if there is no link on the way to it. `None` may also mean that this cannot be told.
    fn open_folder_without_links(&self, _path: &str) -> Option<Box<dyn OpenFolder>> {
        None
    }

    fn read_link(&self, path: &str) -> io::Result<String>;

    fn stamp(&self, path: &str) -> io::Result<Stamp>;

    /// Fails with `FileTooLarge` above `limit` bytes, before reading any.
    fn read(&self, path: &str, limit: u64) -> io::Result<(Vec<u8>, Stamp)>;

    /// Opens an archive, which is too large to read whole. A file system that has no archives can leave this out.
    fn open(&self, _path: &str) -> io::Result<(Box<dyn Pieces>, Stamp)> {
        Err(io::ErrorKind::InvalidInput.into())
    }
}

pub trait OpenFolder {
    /// Takes a relative path, and does not follow a link at its end.
    fn look_at(&self, path: &str) -> io::Result<(EntryKind, Stamp)>;
}

/// An open file that can be read at any offset.
pub trait Pieces {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;
}

/// What tells one version of a file from the next without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub identity: u64,
    pub bytes: u64,
    pub changed: SystemTime,
}

impl Stamp {
    /// Whether a write after `time` is sure to change the stamp, which one in the same clock tick would not.
    pub fn is_settled_at(&self, time: SystemTime) -> bool {
        let fraction = self.changed.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.subsec_nanos());
        // Whole seconds suggest FAT or HFS+, whose clocks tick that slowly.
        let tick = if fraction == 0 { Duration::from_secs(3) } else { Duration::from_millis(50) };
        time.duration_since(self.changed).is_ok_and(|age| age > tick)
    }
}

/// Node's code for an error that may go away by itself, and so must not be cached. Any other error means that nothing
/// usable is at the path.
pub fn transient_error(error: &io::Error) -> Option<&'static str> {
    use io::ErrorKind::{
        InvalidFilename, InvalidInput, IsADirectory, NotADirectory, NotFound, OutOfMemory, PermissionDenied,
    };
    const LINK_LOOP: i32 = if cfg!(windows) {
        1921
    } else if cfg!(target_os = "linux") {
        40
    } else {
        62
    };
    const PROCESS_OUT_OF_FILES: i32 = if cfg!(windows) { 4 } else { 24 };
    // Windows' errors for a drive with no disk in it, for a link that only WSL can follow, and for reading as a link
    // what is none.
    const NOTHING_USABLE_ON_WINDOWS: [i32; 3] = [21, 1920, 4390];
    match (error.kind(), error.raw_os_error()) {
        (NotFound | NotADirectory | IsADirectory | PermissionDenied | InvalidFilename | InvalidInput, _)
        | (_, Some(LINK_LOOP)) => None,
        (_, Some(number)) if cfg!(windows) && NOTHING_USABLE_ON_WINDOWS.contains(&number) => None,
        (OutOfMemory, _) => Some("ENOMEM"),
        (_, Some(PROCESS_OUT_OF_FILES)) => Some("EMFILE"),
        (_, Some(23)) if cfg!(unix) => Some("ENFILE"),
        _ => Some("EIO"),
    }
}
