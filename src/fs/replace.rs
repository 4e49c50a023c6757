//! Replacing a file on the real disk, whole or not at all. The new content is written to a draft beside it, which is
//! then renamed. A process that is killed leaves at most a draft behind.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::SystemTime;

use super::disk::for_system;
use super::{Disk, FileSystem, Stamp};
use crate::limits;

const DRAFT_START: &str = ".resolvent-";
const DRAFT_END: &str = ".tmp";

/// A file as it was read.
pub struct Original {
    pub path: String,
    pub bytes: Vec<u8>,
    pub stamp: Stamp,
    /// Whether any later write is sure to change the stamp.
    is_settled: bool,
}

/// New content that is on the disk, but not yet in its place. Dropping it removes it.
pub struct Draft<'o> {
    original: &'o Original,
    path: String,
    is_removed_on_drop: bool,
    /// The size and the time of modification, which the file keeps when it is renamed.
    pub written: (u64, SystemTime),
}

impl Original {
    pub fn read(path: &str) -> io::Result<Self> {
        let started = SystemTime::now();
        let (bytes, stamp) = Disk.read(path, limits::FILE_BYTES)?;
        Ok(Self { path: path.to_owned(), bytes, stamp, is_settled: stamp.is_settled_at(started) })
    }

    /// Fails unless the file may be replaced. A rename would get past a read-only mode, and would cut a link.
    pub fn check_replaceable(&self) -> io::Result<Metadata> {
        let metadata = fs::symlink_metadata(for_system(&self.path))?;
        if !metadata.is_file() {
            Err(io::Error::other("it is a link"))
        } else if metadata.permissions().readonly() {
            Err(io::Error::other("it is read-only"))
        } else {
            Ok(metadata)
        }
    }

    pub fn check_unchanged(&self) -> io::Result<()> {
        let is_same = Disk.stamp(&self.path)? == self.stamp
            && (self.is_settled || Disk.read(&self.path, limits::FILE_BYTES)?.0 == self.bytes);
        if is_same { Ok(()) } else { Err(changed_meanwhile()) }
    }

    /// The `label` is what [`drafts_in`] gives back. A durable draft also survives a power cut, and takes far longer.
    pub fn draft(&self, content: &[u8], label: u64, is_durable: bool) -> io::Result<Draft<'_>> {
        let metadata = self.check_replaceable()?;
        let (path, mut file) = create_draft(Disk.style().split_last(&self.path).0, label, &metadata)?;
        let mut draft = Draft { original: self, path, is_removed_on_drop: true, written: (0, SystemTime::UNIX_EPOCH) };
        file.write_all(content)?;
        let mut written = file.metadata()?;
        copy_access(&metadata, &written, &file)?;
        if is_durable {
            file.sync_all()?;
        }
        // Windows may set the time only when the file is closed.
        drop(file);
        if cfg!(windows) {
            written = fs::metadata(for_system(&draft.path))?;
        }
        draft.written = (written.len(), written.modified()?);
        Ok(draft)
    }
}

pub fn changed_meanwhile() -> io::Error {
    io::Error::other("it has changed since it was read")
}

fn create_draft(folder: &str, label: u64, original: &Metadata) -> io::Result<(String, File)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    let mut options = File::options();
    options.write(true).create_new(true);
    // The draft of a private file must never be readable by others.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, std::os::unix::fs::MetadataExt::mode(original) & 0o777);
    #[cfg(not(unix))]
    let _ = original;
    loop {
        let (process, count) = (std::process::id(), COUNT.fetch_add(1, Relaxed));
        let path = format!("{folder}{DRAFT_START}{label:x}-{process}-{count}{DRAFT_END}");
        match options.open(for_system(&path)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            opened => return opened.map(|file| (path, file)),
        }
    }
}

#[cfg(unix)]
fn copy_access(original: &Metadata, draft: &Metadata, file: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    if (original.uid(), original.gid()) != (draft.uid(), draft.gid()) {
        // Only root may give a file away. Anyone else becomes its owner, as with an editor, and may keep its group.
        let _ = fchown(file, Some(original.uid()), Some(original.gid()))
            .or_else(|_| fchown(file, None, Some(original.gid())));
    }
    if original.mode() == draft.mode() { Ok(()) } else { file.set_permissions(original.permissions()) }
}

/// On Windows a new file takes its access rules from its folder.
#[cfg(not(unix))]
fn copy_access(_: &Metadata, _: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

impl Draft<'_> {
    /// Puts it in place, unless the file has changed since it was read.
    pub fn commit(mut self) -> io::Result<()> {
        self.original.check_unchanged()?;
        put_in_place(&self.path, &self.original.path)?;
        self.is_removed_on_drop = false;
        Ok(())
    }

    /// From now on it stays on the disk if it cannot be committed, so that a later run can do that.
    pub fn keep(&mut self) {
        self.is_removed_on_drop = false;
    }
}

/// On ext4, a rename over a file first starts writing the new one to the device, which is much of the time of a
/// rewrite. An exchange of the two names is just as atomic, and does not.
fn put_in_place(draft: &str, path: &str) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};

        if renameat_with(CWD, draft, CWD, path, RenameFlags::EXCHANGE).is_ok() {
            // The draft's name now holds the old content. If that stays, the next run removes it.
            let _ = fs::remove_file(draft);
            return Ok(());
        }
    }
    fs::rename(for_system(draft), for_system(path))
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        if self.is_removed_on_drop {
            let _ = fs::remove_file(for_system(&self.path));
        }
    }
}

/// A draft that an earlier run has left behind.
pub struct Leftover {
    pub label: u64,
    path: String,
}

impl Leftover {
    pub fn move_to(&self, path: &str) -> io::Result<()> {
        fs::rename(for_system(&self.path), for_system(path))
    }

    /// One that cannot be removed does no harm.
    pub fn remove(&self) {
        let _ = fs::remove_file(for_system(&self.path));
    }
}

pub fn drafts_in(folder: &str) -> Vec<Leftover> {
    let label_of = |name: &str| {
        let (label, numbers) = name.strip_prefix(DRAFT_START)?.strip_suffix(DRAFT_END)?.split_once('-')?;
        u64::from_str_radix(label, 16).ok().filter(|_| numbers.split('-').all(|number| number.parse::<u64>().is_ok()))
    };
    let mut found = Vec::new();
    let _ = Disk.list(folder, &mut |name, _| {
        found.extend(label_of(name).map(|label| Leftover { label, path: Disk.style().join(folder, name) }));
        true
    });
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_since_it_was_read_is_left_alone() {
        let folder = std::env::temp_dir().join(format!("resolvent-replace-{}", std::process::id()));
        fs::create_dir_all(&folder).unwrap();
        let path = folder.join("a.js").to_str().unwrap().to_owned();
        // The second has the same size, and on a coarse clock the same time too.
        for theirs in ["a longer text", "new"] {
            fs::write(&path, "old").unwrap();
            let original = Original::read(&path).unwrap();
            let draft = original.draft(b"ours", 0, false).unwrap();
            fs::write(&path, theirs).unwrap();
            assert!(draft.commit().is_err());
            assert_eq!(fs::read_to_string(&path).unwrap(), theirs);
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        }
        Original::read(&path).unwrap().draft(b"ours", 0, true).unwrap().commit().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "ours");
        fs::remove_dir_all(folder).unwrap();
    }
}
