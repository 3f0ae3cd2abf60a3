//! What a path says: which file, which format, and which array inside it.

use std::path::{Path, PathBuf};

use crate::{ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Csv,
    Tsv,
    Txt,
    Arff,
    Npy,
    Npz,
    Hdf5,
    Parquet,
}

#[derive(Debug)]
pub(crate) struct Location {
    pub file: PathBuf,
    /// What follows the colon in `FILE.h5:/path` or `FILE.npz:name`.
    pub array: Option<String>,
    pub format: Option<Format>,
    pub gzip: bool,
}

impl Location {
    pub(crate) fn of(path: &Path) -> Self {
        let (file, array) = match split_array(path) {
            Some((file, array)) if !path.exists() => (file.into(), Some(array.to_owned())),
            _ => (path.to_owned(), None),
        };
        let gzip = extension(&file) == "gz";
        let format = if gzip { format_of(&file.with_extension("")) } else { format_of(&file) };
        Self { file, array, format, gzip }
    }

    /// The format to write a table in. Pipes, devices and names without an extension get CSV.
    pub(crate) fn output_format(&self) -> Result<Format> {
        let refuse = |message| Err(ErrorKind::Destination.because(message));
        let plain = if self.gzip { self.file.with_extension("") } else { self.file.clone() };
        match self.format {
            _ if self.array.is_some() => {
                refuse("an output is a whole new file; leave out the name after the colon")
            }
            None if plain.extension().is_none() => Ok(Format::Csv),
            Some(format @ (Format::Csv | Format::Tsv | Format::Txt)) => Ok(format),
            None | Some(Format::Arff) => refuse(
                "this format cannot be written; \
                 end the name in .csv, .tsv, .txt, .npy, .npz, .h5 or .parquet",
            ),
            Some(_) if self.gzip => refuse("only text is written with gzip; leave out the .gz"),
            Some(format) => Ok(format),
        }
    }
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn split_array(path: &Path) -> Option<(&str, &str)> {
    let text = path.to_str()?;
    text.match_indices(':')
        .map(|(colon, _)| (&text[..colon], &text[colon + 1..]))
        .find(|(file, _)| matches!(format_of(file.as_ref()), Some(Format::Hdf5 | Format::Npz)))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn format_of(path: &Path) -> Option<Format> {
    Some(match extension(path).as_str() {
        "csv" => Format::Csv,
        "tsv" => Format::Tsv,
        "txt" => Format::Txt,
        "arff" => Format::Arff,
        "npy" => Format::Npy,
        "npz" => Format::Npz,
        "h5" | "hdf5" | "hdf" => Format::Hdf5,
        "parquet" | "pq" => Format::Parquet,
        _ => return None,
    })
}
