//! Opening a file or a pipe, and handing it to the reader of its format.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use types::{Monitor, Stage};

use super::Request;
use crate::location::{Format, Location, is_standard_stream};
use crate::write::Draft;
use crate::{Error, ErrorKind, Result, Table, hdf5, limits, npy, parquet, text};

/// The most that is read between two looks at the monitor.
const STEP_BYTES: usize = 8 << 20;

pub(super) fn read(request: &Request<'_>) -> Result<Table> {
    let location = Location::of(request.path);
    let (source, size): (Box<dyn Read>, _) = if is_standard_stream(&location.file) {
        (Box::new(io::stdin().lock()), None)
    } else {
        let file = File::open(&location.file).map_err(Error::reading)?;
        let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        (Box::new(file), size)
    };
    let (magic, source) = peek(source)?;
    if magic.starts_with(b"\x1f\x8b") {
        let source = Watched::new(source, size.unwrap_or(0), request.monitor());
        let (magic, source) = peek(Gunzip { decoder: MultiGzDecoder::new(source), unpacked: 0 })?;
        dispatch(Box::new(source), &magic, &location, request)
    } else if size.is_some() && magic.starts_with(npy::MAGIC) {
        npy::file::read(&location.file, request)
    } else if size.is_some()
        && let Some(read) = random_access(&magic, &location)
    {
        read(&location.file, location.array.as_deref(), request)
    } else {
        let source = Watched::new(source, size.unwrap_or(0), request.monitor());
        dispatch(Box::new(source), &magic, &location, request)
    }
}

/// Reads the table, or the named array, from a file in which it can seek.
type RandomAccess = fn(&Path, Option<&str>, &Request<'_>) -> Result<Table>;

fn random_access(magic: &[u8], location: &Location) -> Option<RandomAccess> {
    let format = match magic {
        [b'P', b'K', 3, 4, ..] => Format::Npz,
        [0x89, b'H', b'D', b'F', ..] => Format::Hdf5,
        // With the first byte of a page's header, since `PAR1` could also name a column.
        [b'P', b'A', b'R', b'1', 0x15, ..] => Format::Parquet,
        [0x80, 2..=5, ..] | [0x93, ..] => return None,
        _ => location.format?,
    };
    match format {
        Format::Npz => Some(npy::archive::read),
        Format::Hdf5 => Some(hdf5::table::read),
        Format::Parquet => Some(|path, _, request| parquet::read(path, request)),
        _ => None,
    }
}

/// The first bytes decide, since pipes have no extension and files can have the wrong one.
fn dispatch(
    mut source: Box<dyn Read + '_>,
    magic: &[u8],
    location: &Location,
    request: &Request<'_>,
) -> Result<Table> {
    if let Some(read) = random_access(magic, location) {
        let spool = Draft::named(&std::env::temp_dir()).map_err(Error::reading)?;
        io::copy(&mut source, &mut spool.file()).map_err(Error::reading)?;
        return read(spool.path().unwrap_or(&location.file), location.array.as_deref(), request);
    }
    let unsupported = |message| Err(ErrorKind::Unsupported.because(message));
    match (magic, location.format) {
        _ if magic.starts_with(npy::MAGIC) => npy::file::read_stream(source, request),
        ([0x80, 2..=5, ..], _) => unsupported(npy::PICKLE_REFUSAL),
        ([0xd0, 0xcf, 0x11, 0xe0, ..], _) => {
            unsupported("this is an Excel workbook; save it as CSV")
        }
        (
            [b'B', b'Z', b'h', b'1'..=b'9', ..]
            | [0xfd, b'7', b'z', ..]
            | [0x28, 0xb5, 0x2f, 0xfd, ..],
            _,
        ) => unsupported("of compressed files only gzip is read; unpack it first"),
        (_, Some(Format::Npy)) => Err(Error::damaged(".npy", "it does not start as one")),
        _ => text::read(source, request),
    }
}

fn peek(mut source: impl Read) -> Result<(Vec<u8>, impl Read)> {
    let mut magic = Vec::new();
    source.by_ref().take(8).read_to_end(&mut magic).map_err(Error::reading)?;
    Ok((magic.clone(), Cursor::new(magic).chain(source)))
}

/// Reports the bytes that pass, and stops when cancelled.
pub(crate) struct Watched<'a, R> {
    source: R,
    stage: Stage<'a>,
    consumed: u64,
}

impl<'a, R> Watched<'a, R> {
    pub(crate) fn new(source: R, size: u64, monitor: &'a Monitor) -> Self {
        Self { source, stage: monitor.stage("reading", size as usize), consumed: 0 }
    }
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let step = buffer.len().min(STEP_BYTES);
        let count = self.source.read(&mut buffer[..step])?;
        self.consumed += count as u64;
        self.stage.advance(count).map_err(|cancelled| io::Error::other(Error::from(cancelled)))?;
        Ok(count)
    }
}

/// Unpacks gzip, and stops at a bomb.
struct Gunzip<'a, R> {
    decoder: MultiGzDecoder<Watched<'a, R>>,
    unpacked: u64,
}

impl<R: Read> Read for Gunzip<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let step = buffer.len().min(STEP_BYTES);
        let count = self.decoder.read(&mut buffer[..step]).map_err(|error| {
            io::Error::other(error.downcast().unwrap_or_else(|error| Error::damaged("gzip", error)))
        })?;
        self.unpacked += count as u64;
        let packed = self.decoder.get_ref().consumed;
        limits::check_expansion(packed, self.unpacked).map_err(io::Error::other)?;
        Ok(count)
    }
}
