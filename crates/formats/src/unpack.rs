//! Reading bytes with progress, cancellation and a limit on what they unpack to.

use std::io::{self, Read};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::read::MultiGzDecoder;
use types::{Monitor, Stage};

use crate::{Error, ErrorKind, Result};

/// The most that is read between two looks at the monitor.
const STEP_BYTES: usize = 8 << 20;

/// Measurements shrink some 3 times when compressed, and bombs some 1000 times.
const MAX_RATIO: u64 = 200;

/// Compressed data may unpack to this many bytes, or to [`MAX_RATIO`] times its size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnpackLimit(pub u64);

impl Default for UnpackLimit {
    fn default() -> Self {
        Self(512 << 20)
    }
}

impl UnpackLimit {
    pub(crate) fn check(self, packed: u64, unpacked: u64) -> Result<()> {
        if unpacked <= self.0.max(packed.saturating_mul(MAX_RATIO)) {
            return Ok(());
        }
        Err(ErrorKind::TooLarge.because(format!(
            "it unpacks to {} MiB or more, which is over the limit of {} MiB and {MAX_RATIO} times \
             its size, as with a compression bomb or a false header; if it is genuine, raise \
             --max-unpacked",
            unpacked.div_ceil(1 << 20),
            self.0 >> 20
        )))
    }
}

/// What every decoder is given.
#[derive(Debug, Default)]
pub(crate) struct Context {
    pub monitor: Monitor,
    pub limit: UnpackLimit,
    /// The bytes of a gzip stream so far.
    packed: AtomicU64,
    unpacked: AtomicU64,
}

impl Context {
    pub(crate) fn new(monitor: Monitor, limit: UnpackLimit) -> Self {
        Self { monitor, limit, ..Self::default() }
    }

    /// Short rows take several times their text in memory, so a bomb of them is stopped by that.
    pub(crate) fn check_memory(&self, bytes: usize) -> Result<()> {
        let (packed, unpacked) = (self.packed.load(Relaxed), self.unpacked.load(Relaxed));
        match unpacked > packed.saturating_mul(MAX_RATIO) {
            true => self.limit.check(packed, bytes as u64),
            false => Ok(()),
        }
    }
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
pub(crate) struct Gunzip<'a, R> {
    decoder: MultiGzDecoder<Watched<'a, R>>,
    context: &'a Context,
}

impl<'a, R: Read> Gunzip<'a, R> {
    pub(crate) fn new(source: Watched<'a, R>, context: &'a Context) -> Self {
        Self { decoder: MultiGzDecoder::new(source), context }
    }
}

impl<R: Read> Read for Gunzip<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let step = buffer.len().min(STEP_BYTES);
        let count = self.decoder.read(&mut buffer[..step]).map_err(|error| {
            io::Error::other(error.downcast().unwrap_or_else(|error| Error::damaged("gzip", error)))
        })?;
        let packed = self.decoder.get_ref().consumed;
        self.context.packed.store(packed, Relaxed);
        let unpacked = self.context.unpacked.fetch_add(count as u64, Relaxed) + count as u64;
        self.context.limit.check(packed, unpacked).map_err(io::Error::other)?;
        Ok(count)
    }
}
