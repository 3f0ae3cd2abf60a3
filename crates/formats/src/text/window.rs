use std::io::Read;

use memchr::{memchr2, memchr2_iter};

use super::record::{self, Extent, Span, Syntax};
use crate::limits::MAX_LINE_BYTES;
use crate::{Error, ErrorKind, Result, encoding};

/// Small enough to stay in the cache between being read and being parsed.
const STEP_BYTES: usize = 256 << 10;
const LONG_SAMPLE_BYTES: usize = 4 << 20;

/// The part of a text that has been read but not yet used.
pub(crate) struct Window<R> {
    source: R,
    buffer: Vec<u8>,
    start: usize,
    reaches_end: bool,
    line: u64,
}

impl<R: Read> Window<R> {
    pub(crate) fn new(source: R) -> Self {
        Self { source, buffer: Vec::new(), start: 0, reaches_end: false, line: 1 }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    pub(crate) fn reaches_end(&self) -> bool {
        self.reaches_end
    }

    /// The number, from 1, of the line that the window starts on.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    #[inline]
    pub(super) fn advance(&mut self, extent: Extent) {
        self.start += extent.bytes;
        self.line += extent.lines;
    }

    /// Reads enough to judge the file by, however long its lines are.
    pub(crate) fn look_ahead(&mut self) -> Result<()> {
        self.widen()?;
        if self.bytes().iter().take(1024).any(|&byte| byte == 0) {
            return Err(ErrorKind::Unsupported.because(
                "it holds NUL bytes, so it is neither text nor a known binary format; \
                 save it as CSV, .npy, .npz, HDF5 or Parquet",
            ));
        }
        while !self.reaches_end {
            let line_ends = memchr2_iter(b'\n', b'\r', self.bytes()).take(16).count();
            match (line_ends, self.bytes().len()) {
                (16, _) | (6.., LONG_SAMPLE_BYTES..) | (1.., MAX_LINE_BYTES..) => break,
                _ => self.widen()?,
            }
        }
        Ok(())
    }

    /// Reads on until the window holds `bytes`, or all that is left.
    pub(super) fn fill(&mut self, bytes: usize) -> Result<()> {
        while self.bytes().len() < bytes && !self.reaches_end {
            self.widen()?;
        }
        Ok(())
    }

    /// Finds the cells of the next record, which stays in the window until it is advanced over.
    #[inline]
    pub(super) fn record(
        &mut self,
        syntax: Syntax,
        cells: &mut Vec<Span>,
    ) -> Result<Option<Extent>> {
        loop {
            let found = record::split(self.bytes(), self.reaches_end, syntax, cells)
                .map_err(|fault| fault.on_line(self.line))?;
            if found.is_some() || self.reaches_end {
                return Ok(found);
            }
            self.widen()?;
        }
    }

    /// Takes the next line as it stands, quotes and all.
    pub(crate) fn take_line(&mut self) -> Result<Option<String>> {
        loop {
            let bytes = self.bytes();
            let end = memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
            match record::past_line_end(bytes, end, self.reaches_end) {
                Some(0) => return Ok(None),
                Some(next) => {
                    let text = encoding::lenient(&bytes[..end]).into_owned();
                    self.advance(Extent { bytes: next, lines: 1 });
                    return Ok(Some(text));
                }
                None => self.widen()?,
            }
        }
    }

    fn widen(&mut self) -> Result<()> {
        self.buffer.drain(..self.start);
        self.start = 0;
        if self.buffer.len() >= MAX_LINE_BYTES {
            return Err(ErrorKind::TooLarge.because(format!(
                "line {} is longer than the limit of {} MiB; \
                 check that rows end in line breaks and that quotes are closed",
                self.line,
                MAX_LINE_BYTES >> 20
            )));
        }
        let wanted = self.buffer.len().max(STEP_BYTES).min(MAX_LINE_BYTES - self.buffer.len());
        self.buffer.reserve_exact(wanted);
        let mut step = self.source.by_ref().take(wanted as u64);
        self.reaches_end = step.read_to_end(&mut self.buffer).map_err(Error::reading)? < wanted;
        Ok(())
    }
}
