//! Which file an output's path leads to, and whether it may be replaced.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::location::{file_behind, is_standard_stream};
use crate::{Error, ErrorKind, Result};

const MAX_LINKS: usize = 40;

/// The files that have been read, once [`protect_inputs`] has been called.
static INPUTS: Mutex<Option<HashSet<PathBuf>>> = Mutex::new(None);

fn inputs() -> MutexGuard<'static, Option<HashSet<PathBuf>>> {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, this process refuses to replace any file that it reads points or labels from.
///
/// A command calls this once at its start, to cover the inputs that its arguments do not name.
pub fn protect_inputs() {
    inputs().get_or_insert_default();
}

pub(crate) fn remember_input(path: &Path) {
    if let Some(inputs) = &mut *inputs() {
        inputs.extend(fs::canonicalize(file_behind(path)));
    }
}

fn check_not_protected(target: &Path) -> Result<()> {
    let is_among =
        |inputs: &HashSet<_>| fs::canonicalize(target).is_ok_and(|path| inputs.contains(&path));
    if inputs().as_ref().is_some_and(is_among) { Err(overwrites_input()) } else { Ok(()) }
}

pub(super) fn overwrites_input() -> Error {
    ErrorKind::Destination
        .because("this is also an input, and would be lost; choose another output")
}

pub(crate) fn blame(error: io::Error, path: &Path) -> Error {
    let title = if is_standard_stream(path) { "standard output".as_ref() } else { path };
    Error::writing(error).at(title)
}

/// The regular file, old or new, that `path` leads to. `None` for a stream.
pub(super) fn replaceable_target(path: &Path) -> io::Result<Option<PathBuf>> {
    let refuse = |message| Err(io::Error::other(ErrorKind::Destination.because(message)));
    let mut target = path.to_owned();
    for _ in 0..MAX_LINKS {
        // A descriptor may lead to a regular file, but one that the shell has opened for us.
        if is_standard_stream(path) || target.starts_with("/dev/fd") || target.starts_with("/proc")
        {
            return Ok(None);
        }
        match fs::symlink_metadata(&target) {
            Ok(old) if old.is_symlink() => {
                target = folder_of(&target).join(fs::read_link(&target)?)
            }
            Ok(old) if old.is_dir() => return refuse("this is a folder; name a file in it"),
            Ok(old) if !old.is_file() => return Ok(None),
            Ok(old) if old.permissions().readonly() => {
                return refuse("this file is read-only; remove it, or choose another name");
            }
            Ok(_) if is_write_denied(&target) => {
                return refuse("you may not write this file; choose another name");
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ if target.to_string_lossy().ends_with('/') || target.file_name().is_none() => {
                return refuse("this names no file; give a file name");
            }
            _ => {
                check_not_protected(&target).map_err(io::Error::other)?;
                return Ok(Some(target));
            }
        }
    }
    refuse("its symbolic links form a loop; choose another name")
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

/// Renaming over a file needs only the right to write its folder, so the file's own is checked.
fn is_write_denied(file: &Path) -> bool {
    let opened = File::options().write(true).open(file);
    opened.is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
}
