use std::path::Path;

use formats::hdf5::Writer;

use super::stage_file::StageFile;
use super::{Stamp, transpose};
use crate::Result;

const MATRIX: &str = "flattened_specs";

/// What stages A and B know of each syllable, besides its sound.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Annotations {
    pub(crate) labels: Vec<String>,
    pub(crate) positions: Vec<i64>,
    pub(crate) hashes: Vec<String>,
    pub(crate) durations: Option<Vec<f64>>,
}

impl Annotations {
    /// The part of a stage B file that is quick to read, with its number of features and its stamp.
    pub(crate) fn read(path: &Path) -> Result<(Self, usize, Option<Stamp>)> {
        let file = StageFile::open(path)?;
        let [dim, len] = file.shape(MATRIX)?;
        if dim == 0 || len == 0 {
            return Err(file.fault(format!("`{MATRIX}` is empty")));
        }
        Ok((Self::of(&file, "labels", len)?, dim, file.stamp))
    }

    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(super) fn of(file: &StageFile<'_>, labels: &str, len: usize) -> Result<Self> {
        let hashes = file.texts("hashes", len)?;
        let labels = file.optional(labels, |name| file.texts(name, len))?;
        Ok(Self {
            hashes,
            labels: labels.unwrap_or_else(|| vec![String::new(); len]),
            positions: file.list("position_idxs", len)?.read()?,
            durations: file.optional("durations", |name| Ok(file.list(name, len)?.read()?))?,
        })
    }

    pub(super) fn write(&self, out: &mut Writer, labels: &str) -> Result<()> {
        out.texts(labels, &self.labels)?;
        out.array("position_idxs", &[self.len()], &self.positions)?;
        out.texts("hashes", &self.hashes)?;
        if let Some(durations) = &self.durations {
            out.array("durations", &[self.len()], durations)?;
        }
        Ok(())
    }
}

/// A stage B file: the syllables of one song, each as a vector.
#[derive(Clone, Debug, PartialEq)]
pub struct Features {
    pub(super) annotations: Annotations,
    pub(super) values: Vec<f32>,
}

impl Features {
    /// Reads a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (annotations, ..) = Annotations::read(path.as_ref())?;
        Ok(Self { annotations, values: StageFile::open(path.as_ref())?.array(MATRIX)?.read()? })
    }

    /// Writes a file, and its folder if need be.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_stamped(path.as_ref(), None)
    }

    pub(crate) fn write_stamped(&self, path: &Path, stamp: Option<&Stamp>) -> Result<()> {
        super::write(path, stamp, |out| {
            out.array(MATRIX, &self.shape(), &self.values)?;
            self.annotations.write(out, "labels")
        })
    }

    /// The number of features and the number of syllables.
    pub fn shape(&self) -> [usize; 2] {
        [self.values.len() / self.annotations.len(), self.annotations.len()]
    }

    /// The numbers as they are stored: feature after feature, so a syllable is a column.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

/// Reads the syllables of a stage B file into `rows`, one after another.
pub(crate) fn read_columns(path: &Path, dim: usize, rows: &mut [f32]) -> Result<()> {
    let (file, len) = (StageFile::open(path)?, rows.len() / dim);
    if file.shape(MATRIX)? != [dim, len] {
        return Err(file.fault("the file changed while it was being read"));
    }
    file.scan(MATRIX, |first, slab| transpose(slab, len, rows, first))
}
