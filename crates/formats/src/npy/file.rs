//! An `.npy` file as the input of a command.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use rayon::prelude::*;

use super::{fill, read_with};
use crate::read::Request;
use crate::read::arrays::{self, Array};
use crate::{Error, Result, Table};

const SLAB_BYTES: usize = 4 << 20;

/// Reads on all threads, since the time goes into page faults and copying.
pub(crate) fn read(path: &Path, request: &Request<'_>) -> Result<Table> {
    let open_at = |offset| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(offset)).map(|_| file)
    };
    let mut file = open_at(0).map_err(Error::reading)?;
    let size = file.metadata().map_err(Error::reading)?.len();
    let array = read_with(&mut file, Some(size), |file, bytes| {
        let start = file.stream_position().map_err(Error::reading)?;
        file.seek_relative(bytes.len() as i64).map_err(Error::reading)?;
        let stage = request.monitor().stage("reading", bytes.len());
        bytes.par_chunks_mut(SLAB_BYTES).enumerate().try_for_each(|(at, slab)| {
            fill(&mut open_at(start + (at * SLAB_BYTES) as u64).map_err(Error::reading)?, slab)?;
            Ok(stage.advance(slab.len())?)
        })
    })?;
    finish(array, file.take(1), request)
}

/// Reads from a pipe, or out of gzip.
pub(crate) fn read_stream(mut source: impl Read, request: &Request<'_>) -> Result<Table> {
    finish(super::read(&mut source, None)?, source, request)
}

fn finish(array: Array, mut rest: impl Read, request: &Request<'_>) -> Result<Table> {
    // A gzip stream shows that it is whole only at its end.
    if io::copy(&mut rest, &mut io::sink()).map_err(Error::reading)? > 0 {
        request.warn(format_args!("more data follows the array, and is not read"));
    }
    arrays::one(array, request)
}
