//! The one table of formats: their extensions and their first bytes.

use std::fmt;

/// A format of tables.
///
/// ```
/// use formats::Format;
///
/// assert_eq!(Format::of("points.PQ"), Some(Format::Parquet));
/// assert_eq!(Format::of("points.csv.gz"), Some(Format::Csv));
/// assert_eq!(Format::of("points.raw"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text, written with commas.
    Csv,
    /// Text, written with tabs.
    Tsv,
    /// Text, written with spaces.
    Txt,
    /// Weka's ARFF.
    Arff,
    /// One NumPy array.
    Npy,
    /// Several NumPy arrays.
    Npz,
    /// HDF5, which AnnData and MATLAB 7.3 also use.
    Hdf5,
    /// Apache Parquet.
    Parquet,
}

struct Row {
    format: Format,
    name: &'static str,
    /// The extensions under which it is read and written, the usual one first.
    written: &'static [&'static str],
    only_read: &'static [&'static str],
    /// How such a file can start, in at most 8 bytes. Text has no signature.
    signatures: &'static [&'static [u8]],
}

#[rustfmt::skip]
const TABLE: [Row; 8] = [
    Row { format: Format::Csv, name: "text", written: &["csv"], only_read: &[], signatures: &[] },
    Row { format: Format::Tsv, name: "text", written: &["tsv"], only_read: &[], signatures: &[] },
    Row { format: Format::Txt, name: "text", written: &["txt"], only_read: &[], signatures: &[] },
    Row { format: Format::Arff, name: "ARFF", written: &[], only_read: &["arff"], signatures: &[] },
    Row { format: Format::Npy, name: ".npy", written: &["npy"], only_read: &[], signatures: &[b"\x93NUMPY"] },
    Row { format: Format::Npz, name: ".npz", written: &["npz"], only_read: &[], signatures: &[b"PK\x03\x04"] },
    Row {
        format: Format::Hdf5, name: "HDF5", written: &["h5", "hdf5", "hdf"], only_read: &["h5ad", "mat"],
        signatures: &[b"\x89HDF", b"MATLAB 7"],
    },
    // With the first byte of a page's header, since `PAR1` could also name a column.
    Row { format: Format::Parquet, name: "Parquet", written: &["parquet", "pq"], only_read: &[], signatures: &[b"PAR1\x15"] },
];

impl Format {
    /// The extensions of the formats that tables are written in, as a phrase for a message.
    pub fn written_extensions() -> String {
        let usual = TABLE.iter().filter_map(|row| row.written.first());
        let mut usual: Vec<_> = usual.map(|extension| format!(".{extension}")).collect();
        let last = usual.pop().unwrap_or_default();
        format!("{} or {last}", usual.join(", "))
    }

    /// Whether its files are text.
    pub fn is_text(self) -> bool {
        self.row().signatures.is_empty()
    }

    /// The extension is in lower case.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        let has_it = |row: &&Row| [row.written, row.only_read].concat().contains(&extension);
        TABLE.iter().find(has_it).map(|row| row.format)
    }

    pub(crate) fn of_signature(start: &[u8]) -> Option<Self> {
        let has_it = |row: &&Row| row.signatures.iter().any(|bytes| start.starts_with(bytes));
        TABLE.iter().find(has_it).map(|row| row.format)
    }

    pub(crate) fn is_written_as(self, extension: &str) -> bool {
        self.row().written.contains(&extension)
    }

    fn row(self) -> &'static Row {
        TABLE.iter().find(|row| row.format == self).expect("every format has a row")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.row().name)
    }
}
