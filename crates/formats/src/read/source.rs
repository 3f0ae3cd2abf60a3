//! Opening a file, a folder or a pipe, and taking it through its decoder to a table.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use crate::decide::{Purpose, Request, Topic, array, dialect, foreign, header, rows};
use crate::error::{listed, quoted};
use crate::format::Format;
use crate::location::{Location, is_standard_stream};
use crate::npy::file::FirstArray;
use crate::output::{Draft, remember_input};
use crate::parquet::{Parts, Uneven};
use crate::table::Table;
use crate::unpack::{Gunzip, Watched};
use crate::{Error, ErrorKind, Result, hdf5, npy, parquet, text};

pub(super) struct Decoded {
    pub table: Table,
    pub parquet: Option<Arc<Parts>>,
}

impl From<Table> for Decoded {
    fn from(table: Table) -> Self {
        Self { table, parquet: None }
    }
}

/// Decodes the file, and hands it to `finish`. Any error names the file.
pub(super) fn load<T>(
    request: &Request<'_>,
    finish: impl FnOnce(Decoded) -> Result<T>,
) -> Result<T> {
    if request.purpose != Purpose::Table {
        remember_input(request.path);
    }
    let load = || {
        let mut decoded = decode(&Location::of_input(request.path), request)?;
        decoded.table.path = request.title().into();
        finish(decoded)
    };
    load().map_err(|error| error.at(request.title()))
}

fn decode(location: &Location, request: &Request<'_>) -> Result<Decoded> {
    let (file, context) = (&location.file, &request.context);
    let (source, size): (Box<dyn Read>, _) = if is_standard_stream(file) {
        (Box::new(io::stdin().lock()), None)
    } else if file.is_dir() {
        return read_parquet(Parts::of_folder(file)?, request);
    } else {
        let file = File::open(file).map_err(Error::reading)?;
        let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        (Box::new(file), size)
    };
    let (start, source) = peek(source)?;
    let watched = |source| Watched::new(source, size.unwrap_or(0), &context.monitor);
    if start.starts_with(b"\x1f\x8b") {
        request.state(Topic::Format, "the file is packed with gzip");
        let (start, source) = peek(Gunzip::new(watched(source), context))?;
        return from_stream(format_of(&start, location, request)?, source, location, request);
    }
    match (format_of(&start, location, request)?, size) {
        (Format::Npy, Some(_)) => read_npy(npy::file::read(file, &context.monitor)?, request),
        (format, Some(_)) if !format.is_text() => from_file(format, file, None, location, request),
        (format, _) => from_stream(format, watched(source), location, request),
    }
}

/// The first bytes decide, since pipes have no extension and files can have the wrong one.
fn format_of(start: &[u8], location: &Location, request: &Request<'_>) -> Result<Format> {
    let format = match (Format::of_signature(start), location.format()) {
        (Some(format), _) => format,
        (None, named) => {
            foreign::check_signature(start)?;
            match named {
                Some(Format::Npy) => {
                    return Err(Error::damaged(".npy", "it does not start as one"));
                }
                // Octave and others use `.mat` for text too.
                Some(format) if format.is_written_as(&location.extension) => format,
                _ => Format::Csv,
            }
        }
    };
    if location.array.is_some() && !matches!(format, Format::Npz | Format::Hdf5) {
        let message = "this format has no named arrays; leave out the name after the colon";
        return Err(ErrorKind::Missing.because(message));
    }
    if request.options.transpose == Some(true) && (format.is_text() || format == Format::Parquet) {
        let message = "only arrays in .npy, .npz and HDF5 are transposed; leave out --transpose";
        return Err(ErrorKind::Unsupported.because(message));
    }
    if !format.is_text() && format != Format::Parquet {
        request.state(Topic::Format, format!("the format is {format}"));
    }
    Ok(format)
}

fn from_stream(
    format: Format,
    mut source: impl Read,
    location: &Location,
    request: &Request<'_>,
) -> Result<Decoded> {
    // One copy of each decoder serves every kind of stream.
    let source: &mut dyn Read = &mut source;
    if format.is_text() {
        return read_text(source, request).map(Decoded::from);
    } else if format == Format::Npy {
        return read_npy(npy::file::read_stream(source)?, request);
    }
    // The other decoders have to seek.
    let spool = Draft::named(&std::env::temp_dir()).map_err(Error::reading)?;
    io::copy(source, &mut spool.file()).map_err(Error::reading)?;
    let path = spool.path().unwrap_or(&location.file).to_owned();
    from_file(format, &path, Some(spool), location, request)
}

fn from_file(
    format: Format,
    path: &Path,
    spool: Option<Draft>,
    location: &Location,
    request: &Request<'_>,
) -> Result<Decoded> {
    let (wanted, context) = (location.array.as_deref().unwrap_or_default(), &request.context);
    let table = match format {
        Format::Npz => array::among(&mut npy::archive::open(path, context)?, wanted, request),
        Format::Hdf5 => {
            array::among(&mut hdf5::File::open_as(path, request.title(), context)?, wanted, request)
        }
        _ => {
            let mut parts = Parts::of_file(path)?;
            parts.spool = spool;
            return read_parquet(parts, request);
        }
    };
    table.map(Decoded::from)
}

fn read_text(source: impl Read, request: &Request<'_>) -> Result<Table> {
    let options = request.options;
    let mut window = text::open(source, options.encoding.as_deref(), options.skip_lines)?;
    let layout = if text::arff::starts(window.bytes()) {
        request.state(Topic::Format, format!("the format is {}", Format::Arff));
        text::arff::layout(&mut window)?
    } else {
        if options.delimiter.is_none() {
            foreign::check_text(window.bytes())?;
        }
        request.state(Topic::Format, "the format is a text table");
        let sample = dialect::sample(&window, request)?;
        header::layout(&sample, dialect::decimal(&sample, request)?, request)?
    };
    let (table, irregular) = text::read(window, &rows::plan(&layout, request)?)?;
    rows::report(&irregular, request);
    Ok(table)
}

fn read_npy(first: FirstArray, request: &Request<'_>) -> Result<Decoded> {
    if first.is_followed {
        request.warn(Topic::Array, "more data follows the array, and is not read");
    }
    array::only(first.array, request).map(Decoded::from)
}

fn read_parquet(parts: Parts, request: &Request<'_>) -> Result<Decoded> {
    request.state(Topic::Format, format!("the format is {}", Format::Parquet));
    if parts.is_folder {
        let names =
            parts.iter().map(|part| part.path.strip_prefix(request.path).unwrap_or(&part.path));
        let names = listed(names.map(|name| quoted(&name.to_string_lossy())));
        request.note(
            Topic::Rows,
            format!("the rows are those of {names}, in that order; name a file to read it alone"),
        );
    }
    if !parts.others.is_empty() {
        let names = listed(parts.others.iter().map(|name| quoted(name)));
        request.warn(Topic::Rows, format!("only Parquet files are read, and so not {names}"));
    }
    if request.purpose != Purpose::Table {
        parts.iter().for_each(|part| remember_input(&part.path));
    }
    let (table, uneven) = parquet::read(&parts, &request.context)?;
    for Uneven { column, row, length, usual } in uneven {
        request.warn(
            Topic::Rows,
            format!(
                "row {row} (counting from 0) of {} has {length} values, and most have {usual}; \
             such rows count as missing",
                quoted(&column)
            ),
        );
    }
    // A copy of a pipe stays on disk only if it will be needed.
    let is_kept = parts.spool.is_none() || request.options.keep_columns;
    Ok(Decoded { table, parquet: is_kept.then(|| parts.into()) })
}

/// The first bytes, and the whole stream again. A pipe is not waited for once its format is known.
fn peek(mut source: impl Read) -> Result<(Vec<u8>, impl Read)> {
    let mut start = Vec::new();
    for len in [8, foreign::SIGNATURE_BYTES] {
        if Format::of_signature(&start).is_none() {
            let mut more = source.by_ref().take((len - start.len()) as u64);
            more.read_to_end(&mut start).map_err(Error::reading)?;
        }
    }
    Ok((start.clone(), Cursor::new(start).chain(source)))
}
