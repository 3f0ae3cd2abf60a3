use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::{fmt, iter};

use bytemuck::Pod;
use types::{Dataset, InputError};

use super::bundle::BundleWriter;
use super::delimited::Delimited;
use crate::format::Format;
use crate::location::Location;
use crate::output::{OutputFile, blame};
use crate::table::{Cell, Vector, VectorType};
use crate::{Error, Result, npy, parquet};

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
    /// The rows of the next row group wait here, each with its label.
    Parquet {
        file: parquet::Writer,
        waiting: Vec<f64>,
    },
    /// Both arrays wait on disk until their length is known.
    Bundle {
        format: Format,
        points: BufWriter<File>,
        labels: BufWriter<File>,
    },
}

/// The most values in one row group of Parquet.
const GROUP_VALUES: usize = 1 << 21;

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
        let Self { path, dim, rows, encoder } = self;
        let output = match encoder {
            Encoder::Text(text) => text.finish(),
            Encoder::Npy(mut output) => {
                output.patch_start(&npy::encode_header("f8", rows, Some(dim + 1))).map(|()| output)
            }
            Encoder::Parquet { mut file, mut waiting } => {
                send_group(&mut file, &mut waiting, dim).and_then(|()| file.finish())
            }
            Encoder::Bundle { format, points, labels } => {
                let mut bundle = BundleWriter::create(&path, format)?;
                let (points, labels) = (replay::<f64>(points), replay::<i32>(labels));
                bundle.array_from("points", &[rows, dim], points.map_err(|e| blame(e, &path))?)?;
                bundle.array_from("label", &[rows], labels.map_err(|e| blame(e, &path))?)?;
                return bundle.finish();
            }
        };
        output.map_err(|error| blame(error, &path))?.commit()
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
            Format::Parquet => {
                let types = iter::repeat_n(VectorType::F64, dim).chain([VectorType::I32]);
                let file = parquet::Writer::new(OutputFile::create(path)?, names.iter().zip(types));
                Self::Parquet { file: file.map_err(Error::writing)?, waiting: Vec::new() }
            }
            format @ (Format::Npz | Format::Hdf5) => {
                let folder = OutputFile::create(path)?.scratch_folder();
                let spool =
                    || tempfile::tempfile_in(&folder).map(BufWriter::new).map_err(Error::writing);
                Self::Bundle { format, points: spool()?, labels: spool()? }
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
            Self::Parquet { file, waiting } => {
                waiting.extend(point.iter().chain(&[label.into()]));
                match waiting.len() {
                    ..GROUP_VALUES => Ok(()),
                    _ => send_group(file, waiting, point.len()),
                }
            }
            Self::Bundle { points, labels, .. } => {
                points.write_all(bytemuck::cast_slice(point))?;
                labels.write_all(&label.to_ne_bytes())
            }
        }
    }
}

fn send_group(file: &mut parquet::Writer, rows: &mut Vec<f64>, dim: usize) -> io::Result<()> {
    if !rows.is_empty() {
        let column = |at: usize| rows[at..].iter().step_by(dim + 1).copied();
        let labels = Vector::I32(column(dim).map(|label| label as i32).collect());
        file.row_group((0..dim).map(|axis| Vector::F64(column(axis).collect())).chain([labels]))?;
        rows.clear();
    }
    Ok(())
}

/// Fills slab after slab with what was spooled.
fn replay<T: Pod>(spool: BufWriter<File>) -> io::Result<impl FnMut(&mut [T]) -> io::Result<()>> {
    let mut file = spool.into_inner()?;
    file.rewind()?;
    Ok(move |slab: &mut [T]| file.read_exact(bytemuck::cast_slice_mut(slab)))
}

impl fmt::Debug for PointWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointWriter").field("path", &self.path).finish_non_exhaustive()
    }
}
