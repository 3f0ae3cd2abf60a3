//! An `.npy` file as the input of a command.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use rayon::prelude::*;
use types::Monitor;

use super::{fill, read_with};
use crate::array::Array;
use crate::{Error, Result};

const SLAB_BYTES: usize = 4 << 20;

pub(crate) struct FirstArray {
    pub array: Array,
    /// Whether more bytes follow, as when several arrays were saved to one file.
    pub is_followed: bool,
}

/// Reads on all threads, since the time goes into page faults and copying.
pub(crate) fn read(path: &Path, monitor: &Monitor) -> Result<FirstArray> {
    let open_at = |offset| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(offset)).map(|_| file)
    };
    let mut file = open_at(0).map_err(Error::reading)?;
    let size = file.metadata().map_err(Error::reading)?.len();
    let array = read_with(&mut file, Some(size), |file, bytes| {
        let start = file.stream_position().map_err(Error::reading)?;
        file.seek_relative(bytes.len() as i64).map_err(Error::reading)?;
        let stage = monitor.stage("reading", bytes.len());
        bytes.par_chunks_mut(SLAB_BYTES).enumerate().try_for_each(|(at, slab)| {
            fill(&mut open_at(start + (at * SLAB_BYTES) as u64).map_err(Error::reading)?, slab)?;
            Ok(stage.advance(slab.len())?)
        })
    })?;
    finish(array, file.take(1))
}

/// Reads from a pipe, or out of gzip.
pub(crate) fn read_stream(mut source: impl Read) -> Result<FirstArray> {
    finish(super::read(&mut source, None)?, source)
}

fn finish(array: Array, mut rest: impl Read) -> Result<FirstArray> {
    // A gzip stream shows that it is whole only at its end.
    let is_followed = io::copy(&mut rest, &mut io::sink()).map_err(Error::reading)? > 0;
    Ok(FirstArray { array, is_followed })
}
