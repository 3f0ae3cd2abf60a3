//! Writing into folders that may not exist yet.

use std::path::Path;
use std::{fs, io};

use sweep::Error;

pub(crate) fn make_parent(path: &Path) -> Result<(), Error> {
    let Some(folder) = path.parent() else { return Ok(()) };
    fs::create_dir_all(folder).map_err(|cause| Error::Io { path: folder.to_owned(), cause })
}

/// Writes a file whole or not at all.
pub(crate) fn write(
    path: &Path,
    fill: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> Result<(), Error> {
    make_parent(path)?;
    Ok(formats::write_file(path, |out| fill(out))?)
}

pub(crate) fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write(path, |out| out.write_all(bytes))
}
