//! Opening a file or a pipe, and handing it to the reader of its format.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use types::Stage;

use super::{Request, arrays};
use crate::location::{Format, Location, is_standard_stream};
use crate::{Error, ErrorKind, Result, Table, limits, npy, text};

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
    let consumed = Cell::new(0);
    let stage = request.monitor().stage("reading", size.unwrap_or(0) as usize);
    let (magic, source) = peek(Watched { source, stage, consumed: &consumed })?;
    if magic.starts_with(b"\x1f\x8b") {
        let decoder = MultiGzDecoder::new(source);
        let (magic, source) = peek(Gunzip { decoder, packed: &consumed, unpacked: 0 })?;
        dispatch(Box::new(source), &magic, None, &location, request)
    } else {
        dispatch(Box::new(source), &magic, size, &location, request)
    }
}

/// The first bytes decide, since pipes have no extension and files can have the wrong one.
fn dispatch(
    mut source: Box<dyn Read + '_>,
    magic: &[u8],
    size: Option<u64>,
    location: &Location,
    request: &Request<'_>,
) -> Result<Table> {
    let unsupported = |message| Err(ErrorKind::Unsupported.because(message));
    match (magic, location.format) {
        _ if magic.starts_with(npy::MAGIC) => {
            let array = npy::read(&mut source, size)?;
            // A gzip stream shows that it is whole only at its end.
            if io::copy(&mut source, &mut io::sink()).map_err(Error::reading)? > 0 {
                request.warn(format_args!("more data follows the array, and is not read"));
            }
            arrays::one(array, request)
        }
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
        (_, Some(Format::Npz | Format::Hdf5 | Format::Parquet)) => {
            unsupported("this format is not read yet; save it as CSV or .npy")
        }
        _ => text::read(source, request),
    }
}

fn peek(mut source: impl Read) -> Result<(Vec<u8>, impl Read)> {
    let mut magic = Vec::new();
    source.by_ref().take(8).read_to_end(&mut magic).map_err(Error::reading)?;
    Ok((magic.clone(), Cursor::new(magic).chain(source)))
}

/// Reports the bytes that pass, and stops when cancelled.
struct Watched<'a, R> {
    source: R,
    stage: Stage<'a>,
    consumed: &'a Cell<u64>,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let step = buffer.len().min(STEP_BYTES);
        let count = self.source.read(&mut buffer[..step])?;
        self.consumed.set(self.consumed.get() + count as u64);
        self.stage.advance(count).map_err(|cancelled| io::Error::other(Error::from(cancelled)))?;
        Ok(count)
    }
}

/// Unpacks gzip, and stops at a bomb.
struct Gunzip<'a, R> {
    decoder: MultiGzDecoder<R>,
    packed: &'a Cell<u64>,
    unpacked: u64,
}

impl<R: Read> Read for Gunzip<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let step = buffer.len().min(STEP_BYTES);
        let count = self.decoder.read(&mut buffer[..step]).map_err(|error| {
            io::Error::other(error.downcast().unwrap_or_else(|error| Error::damaged("gzip", error)))
        })?;
        self.unpacked += count as u64;
        limits::check_expansion(self.packed.get(), self.unpacked).map_err(io::Error::other)?;
        Ok(count)
    }
}
