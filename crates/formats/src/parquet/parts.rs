//! The files of one table: a single one, or a folder of them as Dask, Spark and Hive write it.

use std::fs::File;
use std::io::Read;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use parquet::basic::Compression;
use parquet::file::metadata::{
    ParquetMetaData, ParquetMetaDataOptions, ParquetMetaDataReader, ParquetStatisticsPolicy,
};
use parquet::schema::types::SchemaDescriptor;
use percent_encoding::percent_decode_str;
use walkdir::{DirEntry, WalkDir};

use super::{damaged, unreadable};
use crate::error::{contained, quoted};
use crate::format::Format;
use crate::names::natural_order;
use crate::output::Draft;
use crate::unpack::UnpackLimit;
use crate::{Error, ErrorKind, Result, limits};

#[derive(Debug)]
pub(crate) struct Parts {
    /// At least one.
    parts: Vec<Part>,
    /// The visible files of the folder that are not Parquet.
    pub others: Vec<String>,
    pub is_folder: bool,
    /// The copy of a pipe that the only part is read from.
    pub spool: Option<Draft>,
}

/// A footer is never changed once it is read. Without this, `Data` would not be unwind safe.
impl RefUnwindSafe for Parts {}

#[derive(Debug)]
pub(crate) struct Part {
    pub path: PathBuf,
    pub(super) footer: ParquetMetaData,
    pub(super) rows: usize,
    bytes: u64,
    modified: Option<SystemTime>,
    /// The `key=value` levels above it.
    partition: Vec<(String, String)>,
}

impl Parts {
    pub(crate) fn of_file(path: &Path) -> Result<Self> {
        let parts = vec![Part::new(path, Vec::new())?];
        Ok(Self { parts, others: Vec::new(), is_folder: false, spool: None })
    }

    /// Takes the files in natural order, without those whose names start with `_` or `.`.
    pub(crate) fn of_folder(folder: &Path) -> Result<Self> {
        // Such a folder also holds the files of rows that were deleted or replaced.
        for (marker, name) in
            [("_delta_log", "Delta Lake"), (".hoodie", "Hudi"), ("metadata", "Iceberg")]
        {
            if folder.join(marker).is_dir() && (name != "Iceberg" || folder.join("data").is_dir()) {
                let message = format!("this is a {name} table, which is not read; export Parquet");
                return Err(ErrorKind::Unsupported.because(message));
            }
        }
        let name = |entry: &DirEntry| entry.file_name().to_string_lossy().into_owned();
        let is_visible = |entry: &DirEntry| {
            let is_partition = entry.file_type().is_dir() && name(entry).contains('=');
            entry.depth() == 0 || is_partition || !name(entry).starts_with(['_', '.'])
        };
        let walk = WalkDir::new(folder).follow_links(true);
        let walk = walk.sort_by_key(move |entry| natural_order(&name(entry)));
        let (mut parts, mut others) = (Vec::new(), Vec::new());
        for entry in walk.into_iter().filter_entry(is_visible) {
            let entry = entry.map_err(|error| Error::reading(error.into()))?;
            let path = entry.path();
            if entry.file_type().is_file() && is_parquet(path) {
                let levels = path.strip_prefix(folder).ok().and_then(Path::parent);
                let partition =
                    levels.into_iter().flatten().filter_map(|it| key_value(it.to_str()?));
                parts.push(Part::new(path, partition.collect()).map_err(|error| error.at(path))?);
            } else if !entry.file_type().is_dir() {
                others.push(name(&entry));
            }
        }
        if parts.is_empty() {
            let message = "this is a folder without Parquet files; name a file in it";
            return Err(ErrorKind::Unreadable.because(message));
        }
        Ok(Self { parts, others, is_folder: true, spool: None })
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &Part> + Clone {
        self.parts.iter()
    }

    pub(super) fn first(&self) -> &Part {
        &self.parts[0]
    }

    /// The keys of the folder's levels, but for those that the files have as columns too.
    pub(super) fn partition_keys(&self) -> Vec<&str> {
        let mut keys = Vec::new();
        let fields = self.first().schema().root_schema().get_fields();
        for (key, _) in self.iter().flat_map(|part| &part.partition) {
            if !keys.contains(&&key[..]) && !fields.iter().any(|field| field.name() == key) {
                keys.push(key);
            }
        }
        keys
    }

    /// Whether the folder is partitioned by this column, which polars keeps in the files too.
    pub(super) fn is_key(&self, column: &str) -> bool {
        self.first().partition.iter().any(|(key, _)| key == column)
    }

    /// The number of rows, if the footers' claims are within the limits.
    pub(super) fn check_sizes(&self, limit: UnpackLimit) -> Result<usize> {
        let (mut rows, mut packed, mut unpacked) = (0_usize, 0, 0_u64);
        for part in self.iter() {
            let size = part.unpacked_bytes().map_err(|error| self.blame(part, error))?;
            (rows, unpacked) = (rows.saturating_add(part.rows), unpacked.saturating_add(size));
            packed += part.bytes;
        }
        limits::check_shape(rows, self.first().schema().num_columns())?;
        limit.check(packed, unpacked).map(|()| rows)
    }

    pub(super) fn blame(&self, part: &Part, error: Error) -> Error {
        if self.is_folder { error.at(&part.path) } else { error }
    }

    pub(super) fn mismatch(&self, part: &Part, column: &str) -> Error {
        let (first, column) = (self.first().path.display(), quoted(column));
        let message = format!(
            "its columns are not those of {first}, since only one of them has {column}; \
             keep only the parts of one table in the folder"
        );
        self.blame(part, ErrorKind::Invalid.because(message))
    }
}

impl Part {
    fn new(path: &Path, partition: Vec<(String, String)>) -> Result<Self> {
        let file = File::open(path).map_err(Error::reading)?;
        let about = file.metadata().map_err(Error::reading)?;
        let footer = contained("Parquet", || {
            let footer =
                ParquetMetaDataReader::new().with_metadata_options(Some(without_statistics()));
            footer.parse_and_finish(&file).map_err(unreadable)
        })?;
        // Some writers leave the file's own count at 0.
        let mut counts = footer.row_groups().iter().map(|group| usize::try_from(group.num_rows()));
        let rows = counts.try_fold(0_usize, |sum, rows| rows.map(|rows| sum.saturating_add(rows)));
        let (rows, claimed) = (rows.map_err(damaged)?, footer.file_metadata().num_rows());
        if claimed != 0 && claimed != rows as i64 {
            return Err(damaged(format!("it claims {claimed} rows, and its groups have {rows}")));
        }
        let (bytes, modified) = (about.len(), about.modified().ok());
        Ok(Self { path: path.to_owned(), footer, rows, bytes, modified, partition })
    }

    /// The file, if it is still the one whose footer was read.
    pub(super) fn open(&self) -> Result<Arc<File>> {
        let file = File::open(&self.path).map_err(Error::reading)?;
        let about = file.metadata().map_err(Error::reading)?;
        match (about.len(), about.modified().ok()) == (self.bytes, self.modified) {
            true => Ok(Arc::new(file)),
            false => Err(ErrorKind::Unreadable.because("it changed while it was read; try again")),
        }
    }

    pub(super) fn schema(&self) -> &SchemaDescriptor {
        self.footer.file_metadata().schema_descr()
    }

    /// The footer's entry under `key`.
    pub(super) fn metadata(&self, key: &str) -> Option<&str> {
        let entries = self.footer.file_metadata().key_value_metadata()?;
        entries.iter().find(|entry| entry.key == key)?.value.as_deref()
    }

    pub(super) fn partition(&self, key: &str) -> &str {
        self.partition.iter().find(|(other, _)| other == key).map_or("", |(_, value)| value)
    }

    fn unpacked_bytes(&self) -> Result<u64> {
        let size = |claimed: i64| u64::try_from(claimed).map_err(damaged);
        let mut unpacked = 0_u64;
        for chunk in self.footer.row_groups().iter().flat_map(|group| group.columns()) {
            if let Compression::BROTLI(_) | Compression::LZO = chunk.compression() {
                let message = "Brotli and LZO are not read; save it with snappy, zstd, gzip or lz4";
                return Err(ErrorKind::Unsupported.because(message));
            } else if size(chunk.compressed_size())? > self.bytes {
                return Err(damaged("a column is longer than the file"));
            }
            let as_floats = size(chunk.num_values())?.saturating_mul(size_of::<f32>() as u64);
            unpacked = unpacked.saturating_add(size(chunk.uncompressed_size())?.max(as_floats));
        }
        Ok(unpacked)
    }
}

/// They are not needed, and the footers of all parts stay in memory.
fn without_statistics() -> ParquetMetaDataOptions {
    ParquetMetaDataOptions::new()
        .with_column_stats_policy(ParquetStatisticsPolicy::SkipAll)
        .with_encoding_stats_policy(ParquetStatisticsPolicy::SkipAll)
        .with_size_stats_policy(ParquetStatisticsPolicy::SkipAll)
}

/// Hive's parts have no extension.
fn is_parquet(path: &Path) -> bool {
    let mut start = Vec::new();
    _ = File::open(path).and_then(|file| file.take(8).read_to_end(&mut start));
    [Format::of(path), Format::of_signature(&start)].contains(&Some(Format::Parquet))
}

fn key_value(level: &str) -> Option<(String, String)> {
    let (key, value) = level.split_once('=')?;
    let value = if value == "__HIVE_DEFAULT_PARTITION__" { "" } else { value };
    let [key, value] = [key, value].map(|text| percent_decode_str(text).decode_utf8_lossy().into());
    Some((key, value))
}
