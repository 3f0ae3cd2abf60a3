use std::path::Path;
use std::{fmt, io};

use super::{Number, SLAB_BYTES, backend};
use crate::error::quoted;
use crate::output::OutputFile;
use crate::safe::check_file_name;
use crate::table::slabs_of;
use crate::{ErrorKind, Result, limits};

/// The longest string that an array may hold.
pub(super) const MAX_TEXT_BYTES: usize = 1 << 16;

/// Writes arrays into the root group of a new file, in the plain forms that PyTables reads.
///
/// The file appears when it is finished. Dropping the writer leaves an older file as it was.
pub struct Writer {
    sink: backend::NewFile,
    output: OutputFile,
}

impl Writer {
    /// Starts a file. Its folder must exist.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let (output, draft) = OutputFile::named(path.as_ref())?;
        let sink = backend::NewFile::create(&draft).map_err(|error| output.blame(error))?;
        Ok(Self { sink, output })
    }

    /// Adds numbers, given in row-major order. An empty `shape` makes a scalar.
    pub fn array<T: Number>(&mut self, name: &str, shape: &[usize], values: &[T]) -> Result<()> {
        if limits::product(shape) != values.len() {
            let message = format!("{} values do not make the shape {shape:?}", values.len());
            return Err(ErrorKind::Invalid.because(message).in_array(name));
        }
        self.array_from(name, shape, slabs_of(values))
    }

    /// Adds numbers that `fill` hands over a slab at a time.
    pub(crate) fn array_from<T: Number>(
        &mut self,
        name: &str,
        shape: &[usize],
        mut fill: impl FnMut(&mut [T]) -> io::Result<()>,
    ) -> Result<()> {
        let (rows, row) = shape.split_first().map_or((1, shape), |(&rows, row)| (rows, row));
        let row_len = limits::product(row);
        let step = (SLAB_BYTES / size_of::<T>() / row_len.max(1)).max(1);
        let mut buffer = limits::zeroed(step.min(rows) * row_len)?;
        self.attempt(name, |sink| {
            let dataset = sink.numbers::<T>(name, shape)?;
            for start in (0..rows).step_by(step).filter(|_| row_len > 0) {
                let range = start..rows.min(start + step);
                let slab = &mut buffer[..range.len() * row_len];
                fill(slab)?;
                dataset.write_rows(range, slab)?;
            }
            Ok(())
        })
    }

    /// Adds a vector of strings, all padded to the length of the longest, which is at most 64 KiB.
    pub fn texts(&mut self, name: &str, texts: &[impl AsRef<str>]) -> Result<()> {
        let texts: Vec<_> = texts.iter().map(AsRef::as_ref).collect();
        let is_unfit = |text: &&&str| text.len() > MAX_TEXT_BYTES || text.contains('\0');
        if let Some(text) = texts.iter().find(is_unfit) {
            let message = format!("{} is over 64 KiB or holds a NUL; write CSV", quoted(text));
            return Err(ErrorKind::Destination.because(message).in_array(name));
        }
        let width = texts.iter().map(|text| text.len()).fold(1, usize::max);
        self.attempt(name, |sink| sink.texts(name, &texts, width))
    }

    /// Gives the root group an attribute.
    pub fn attribute(&mut self, name: &str, text: &str) -> Result<()> {
        self.attempt(name, |sink| sink.attribute(name, text))
    }

    /// Finishes the file, and gives it its name.
    pub fn finish(self) -> Result<()> {
        self.sink.close().map_err(|error| self.output.blame(error))?;
        self.output.commit()
    }

    fn attempt(
        &self,
        name: &str,
        write: impl FnOnce(&backend::NewFile) -> io::Result<()>,
    ) -> Result<()> {
        let checked = check_file_name(name).map_err(io::Error::other);
        checked.and_then(|_| write(&self.sink)).map_err(|error| self.output.blame(error))
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("output", &self.output).finish_non_exhaustive()
    }
}
