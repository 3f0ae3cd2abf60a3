//! Parquet, through the column interface of the `parquet` crate, which needs no Arrow.

mod column;
mod lists;
mod write;

use std::fs::File;
use std::path::Path;

use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData};
use parquet::file::reader::{FileReader, SerializedFileReader};
pub(crate) use write::Writer;

use crate::error::{contained, listed, quoted};
use crate::read::Request;
use crate::{Error, ErrorKind, Result, Table, limits};

pub(crate) fn read(path: &Path, request: &Request<'_>) -> Result<Table> {
    let file = File::open(path).map_err(Error::reading)?;
    let bytes = file.metadata().map_err(Error::reading)?.len();
    contained("Parquet", || {
        let file = SerializedFileReader::new(file).map_err(unreadable)?;
        let rows = check_sizes(file.metadata(), bytes)?;
        let count = file.metadata().file_metadata().schema_descr().num_columns();
        let stage = request.monitor().stage("reading", rows.saturating_mul(count));
        let (mut table, mut embeddings) = (Table::with_rows(rows), Vec::new());
        for index in 0..count {
            let mut column = column::read(&file, index, rows, &stage)?;
            let width = lists::align(&mut column, request)?;
            let first = table.fields.len();
            table.push(Some(&column.name), column.cells, width)?;
            let fields = &mut table.fields[first..];
            fields.iter_mut().for_each(|field| field.is_annotation = column.is_annotation);
            if width > 1 && !column.is_annotation {
                embeddings.push((column.name, first..first + width));
            }
        }
        match &embeddings[..] {
            [] => {}
            // Beside an embedding, a year or a score describes the row and is no further axis.
            [(_, axes)] => (table.fields.iter_mut().enumerate())
                .for_each(|(at, field)| field.is_annotation = !axes.contains(&at)),
            _ if !request.guesses_coordinates() => {}
            _ => {
                let names = listed(embeddings.iter().map(|(name, _)| quoted(name)));
                let message = format!("{names} are all lists of numbers; pick with --columns");
                return Err(ErrorKind::Ambiguous.because(message));
            }
        }
        Ok(table)
    })
}

/// The number of rows, if the footer's claims are within the limits.
fn check_sizes(footer: &ParquetMetaData, bytes: u64) -> Result<usize> {
    let size = |claimed: i64| u64::try_from(claimed).map_err(damaged);
    let rows = size(footer.file_metadata().num_rows())? as usize;
    limits::check_shape(rows, footer.file_metadata().schema_descr().num_columns())?;
    let chunks = footer.row_groups().iter().flat_map(|group| group.columns());
    let mut unpacked = 0_u64;
    for chunk in chunks {
        check_codec(chunk)?;
        if size(chunk.compressed_size())? > bytes {
            return Err(damaged("a column is longer than the file"));
        }
        let as_floats = size(chunk.num_values())?.saturating_mul(size_of::<f32>() as u64);
        unpacked = unpacked.saturating_add(size(chunk.uncompressed_size())?.max(as_floats));
    }
    limits::check_expansion(bytes, unpacked)?;
    Ok(rows)
}

fn check_codec(chunk: &ColumnChunkMetaData) -> Result<()> {
    match chunk.compression() {
        Compression::BROTLI(_) | Compression::LZO => Err(ErrorKind::Unsupported
            .because("Brotli and LZO are not read; save it with snappy, zstd, gzip or lz4")),
        _ => Ok(()),
    }
}

fn damaged(detail: impl std::fmt::Display) -> Error {
    Error::damaged("Parquet", detail)
}

fn unreadable(error: ParquetError) -> Error {
    match error {
        ParquetError::NYI(detail) => ErrorKind::Unsupported.because(format!(
            "this Parquet file uses what is not read ({detail}); save it plainly"
        )),
        ParquetError::General(detail) | ParquetError::EOF(detail) => damaged(detail),
        other => damaged(other),
    }
}
