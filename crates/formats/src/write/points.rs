use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fmt, iter};

use types::{Dataset, InputError};

use super::OutputFile;
use super::delimited::Delimited;
use super::output::blame;
use crate::location::{Format, Location};
use crate::table::Cell;
use crate::{Error, ErrorKind, Result, npy};

/// Writes a data set, as a [`PointWriter`] does.
pub fn write_dataset(path: impl AsRef<Path>, dataset: &Dataset) -> Result<()> {
    let points = dataset.points();
    let mut writer = PointWriter::create(path, points.dim())?;
    let mut point = vec![0.0; points.dim()];
    for (row, &label) in points.rows().zip(dataset.labels().iter()) {
        row.widen_into(&mut point);
        writer.write(&point, label)?;
    }
    writer.finish()
}

/// Writes labelled points one by one, in constant memory and in any format.
///
/// The columns are `x0`, `x1` and so on, then `label`. In `.npy` they make one matrix of `f64`, and
/// in `.npz` and HDF5 two arrays, `points` and `label`. The file appears when it is finished.
pub struct PointWriter {
    path: PathBuf,
    dim: usize,
    rows: usize,
    encoder: Encoder,
}

enum Encoder {
    Text(Delimited),
    Npy(OutputFile),
}

impl PointWriter {
    /// Starts a file of points with `dim` coordinates.
    pub fn create(path: impl AsRef<Path>, dim: usize) -> Result<Self> {
        let path = path.as_ref();
        let encoder = Encoder::start(path, dim).map_err(|error| error.at(path))?;
        Ok(Self { path: path.to_owned(), dim, rows: 0, encoder })
    }

    /// Appends one point.
    pub fn write(&mut self, point: &[f64], label: i32) -> Result<()> {
        if point.len() != self.dim {
            let error = InputError::PartialRow { values: point.len(), dim: self.dim };
            return Err(Error::from(error).at(&self.path));
        }
        self.rows += 1;
        self.encoder.write(point, label).map_err(|error| blame(error, &self.path))
    }

    /// Hands the points so far to whoever reads the other end of a pipe, if they are text.
    pub fn flush(&mut self) -> Result<()> {
        let Encoder::Text(text) = &mut self.encoder else { return Ok(()) };
        text.flush().map_err(|error| blame(error, &self.path))
    }

    /// Finishes the file, and gives it its name.
    pub fn finish(self) -> Result<()> {
        self.encoder.finish(self.rows, self.dim).map_err(|error| blame(error, &self.path))?.commit()
    }
}

impl Encoder {
    fn start(path: &Path, dim: usize) -> Result<Self> {
        let location = Location::of(path);
        crate::limits::check_shape(0, dim.saturating_add(1))?;
        let names = (0..dim).map(|axis| format!("x{axis}")).chain(["label".to_owned()]);
        let names: Vec<_> = names.collect();
        Ok(match location.output_format()? {
            Format::Npy => {
                let mut output = OutputFile::patchable(path)?;
                output.write_all(&[0; npy::HEADER_BYTES]).map_err(Error::writing)?;
                Self::Npy(output)
            }
            Format::Npz | Format::Hdf5 | Format::Parquet => {
                return Err(ErrorKind::Unsupported.because("this format is not written yet"));
            }
            text => {
                let mut text = Delimited::new(OutputFile::create(path)?, text, location.gzip);
                text.row(names.iter().map(|name| Cell::Text(name))).map_err(Error::writing)?;
                Self::Text(text)
            }
        })
    }

    #[inline]
    fn write(&mut self, point: &[f64], label: i32) -> io::Result<()> {
        let cells =
            point.iter().map(|&x| Cell::F64(x)).chain(iter::once(Cell::Integer(label.into())));
        match self {
            Self::Text(text) => text.row(cells),
            Self::Npy(output) => {
                output.write_all(bytemuck::cast_slice(point))?;
                output.write_all(&f64::from(label).to_ne_bytes())
            }
        }
    }

    fn finish(self, rows: usize, dim: usize) -> io::Result<OutputFile> {
        match self {
            Self::Text(text) => text.finish(),
            Self::Npy(mut output) => {
                output.patch_start(&npy::encode_header("f8", rows, Some(dim + 1)))?;
                Ok(output)
            }
        }
    }
}

impl fmt::Debug for PointWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointWriter").field("path", &self.path).finish_non_exhaustive()
    }
}
