//! A file under construction, which takes its real name in one step or vanishes.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The drafts that have a name on disk, or `None` once they have all been discarded.
static NAMED_DRAFTS: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

fn named_drafts() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    NAMED_DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every unfinished output of this process, and lets no other be finished.
///
/// Call it on Ctrl-C, from an ordinary thread, before exiting.
pub fn discard_unfinished() {
    for path in named_drafts().take().unwrap_or_default() {
        _ = fs::remove_file(path);
    }
}

#[derive(Debug)]
pub(crate) struct Draft {
    file: File,
    folder: PathBuf,
    path: Option<PathBuf>,
}

impl Draft {
    /// Nameless where the system allows, so that not even `SIGKILL` leaves anything behind.
    pub(crate) fn new(folder: &Path) -> io::Result<Self> {
        match nameless::create(folder) {
            Ok(file) => Ok(Self { file, folder: folder.to_owned(), path: None }),
            Err(_) => Self::named(folder),
        }
    }

    /// Under a hidden name, which no reader takes for a result.
    pub(crate) fn named(folder: &Path) -> io::Result<Self> {
        let create =
            |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let (file, path) = claim_name(folder, create)?;
        Ok(Self { file, folder: folder.to_owned(), path: Some(path) })
    }

    pub(crate) fn file(&self) -> &File {
        &self.file
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Takes the place of `target`, and its owner, group and mode if it exists.
    pub(crate) fn publish(mut self, target: &Path) -> io::Result<()> {
        if self.path.is_none() {
            match claim_name(&self.folder, |path| nameless::link(&self.file, path)) {
                Ok(((), path)) => self.path = Some(path),
                Err(_) => self = self.named_copy()?,
            }
        }
        if let Ok(old) = fs::metadata(target) {
            // Some file systems have no permissions to set.
            _ = self.file.set_permissions(inherit_ownership(&self.file, &old));
        }
        self.path.as_ref().map_or(Ok(()), |path| fs::rename(path, target))
    }

    fn named_copy(&mut self) -> io::Result<Self> {
        let mut copy = Self::named(&self.folder)?;
        self.file.rewind()?;
        io::copy(&mut self.file, &mut copy.file)?;
        Ok(copy)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(path) = &self.path {
            _ = fs::remove_file(path);
            named_drafts().iter_mut().for_each(|paths| paths.retain(|other| other != path));
        }
    }
}

/// Gives `file` the old owner and group, as far as we may, and returns the mode that suits it then.
#[cfg(unix)]
fn inherit_ownership(file: &File, old: &fs::Metadata) -> fs::Permissions {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let group = Some(old.gid());
    if fchown(file, Some(old.uid()), group).or_else(|_| fchown(file, None, group)).is_ok() {
        return old.permissions();
    }
    // The file is now in another group, whose members had only the rights of everyone else.
    fs::Permissions::from_mode(old.mode() & !0o070 | (old.mode() & 0o007) << 3)
}

#[cfg(not(unix))]
fn inherit_ownership(_: &File, old: &fs::Metadata) -> fs::Permissions {
    old.permissions()
}

fn claim_name<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, PathBuf)> {
    let mut drafts = named_drafts();
    let drafts = drafts.as_mut().ok_or_else(|| io::Error::other("the program is stopping"))?;
    let made = tempfile::Builder::new().prefix(".").suffix(".part").make_in(folder, make)?;
    let (made, path) = made.keep().map_err(|failure| failure.error)?;
    drafts.push(path.clone());
    Ok((made, path))
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, io};

    pub(super) fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::from(0o666))?.into())
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, handle, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
