//! What a path says: which file, which format, and which array inside it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::format::Format;
use crate::{ErrorKind, Result};

#[derive(Debug)]
pub(crate) struct Location {
    pub file: PathBuf,
    /// What follows the colon in `FILE.h5:/path` or `FILE.npz:name`, without outer slashes.
    pub array: Option<String>,
    /// In lower case, and without a `.gz` after it.
    pub extension: String,
    pub gzip: bool,
}

impl Format {
    /// The format that a path's extension names. `.gz` or the name of an array may follow it.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        Location::of(path.as_ref()).format()
    }
}

impl Location {
    pub(crate) fn of(path: &Path) -> Self {
        let (file, array) = match split_array(path) {
            Some((file, array)) if !path.exists() => (file.into(), Some(array.trim_matches('/'))),
            _ => (path.to_owned(), None),
        };
        let gzip = extension(&file) == "gz";
        let extension = if gzip { extension(&file.with_extension("")) } else { extension(&file) };
        Self { file, array: array.map(str::to_owned), extension, gzip }
    }

    /// As [`Self::of`], but any file that exists may be followed by the name of an array.
    pub(crate) fn of_input(path: &Path) -> Self {
        let location = Self::of(path);
        match splits(path).find(|(file, _)| Path::new(file).is_file()) {
            Some((file, array)) if !location.file.exists() => {
                Self { array: Some(array.trim_matches('/').to_owned()), ..Self::of(file.as_ref()) }
            }
            _ => location,
        }
    }

    pub(crate) fn format(&self) -> Option<Format> {
        Format::of_extension(&self.extension)
    }

    /// The format to write a table in. Pipes, devices and names without an extension get CSV.
    pub(crate) fn output_format(&self) -> Result<Format> {
        let refuse = |message: &str| Err(ErrorKind::Destination.because(message));
        match self.format().filter(|format| format.is_written_as(&self.extension)) {
            _ if self.array.is_some() => {
                refuse("an output is a whole new file; leave out the name after the colon")
            }
            None if self.extension.is_empty() => Ok(Format::Csv),
            None => refuse(&format!(
                "this format cannot be written; end the name in {}",
                Format::written_extensions()
            )),
            Some(format) if self.gzip && !format.is_text() => {
                refuse("only text is written with gzip; leave out the .gz")
            }
            Some(format) => Ok(format),
        }
    }
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The file that an input is read from.
pub(crate) fn file_behind(input: &Path) -> PathBuf {
    if is_standard_stream(input) { "/dev/stdin".into() } else { Location::of_input(input).file }
}

#[cfg(unix)]
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path| fs::metadata(path).ok().map(|about| (about.dev(), about.ino()));
    identity(a).is_some_and(|a| identity(b) == Some(a))
}

#[cfg(not(unix))]
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}

/// What stands before and after each colon.
fn splits(path: &Path) -> impl Iterator<Item = (&str, &str)> {
    let text = path.to_str().unwrap_or_default();
    text.match_indices(':').map(|(colon, _)| (&text[..colon], &text[colon + 1..]))
}

fn split_array(path: &Path) -> Option<(&str, &str)> {
    let format = |file: &str| Format::of_extension(&extension(file.as_ref()));
    splits(path).find(|(file, _)| matches!(format(file), Some(Format::Hdf5 | Format::Npz)))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
