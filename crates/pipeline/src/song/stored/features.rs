use std::path::Path;

use formats::hdf5::Writer;

use super::source::Source;
use super::{Stamp, transpose};
use crate::song::Result;

const MATRIX: &str = "flattened_specs";

/// What stages A and B know of each syllable, besides its sound.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::song) struct Roster {
    pub(in crate::song) labels: Vec<String>,
    pub(in crate::song) positions: Vec<i64>,
    pub(in crate::song) hashes: Vec<String>,
    pub(in crate::song) durations: Option<Vec<f64>>,
}

impl Roster {
    /// The part of a stage B file that is quick to read, with its number of features and its stamp.
    pub(in crate::song) fn read(path: &Path) -> Result<(Self, usize, Option<Stamp>)> {
        let source = Source::open(path)?;
        let [dim, len] = source.shape(MATRIX)?;
        if dim == 0 || len == 0 {
            return Err(source.fault(format!("`{MATRIX}` is empty")));
        }
        Ok((Self::of(&source, "labels", len)?, dim, source.stamp))
    }

    pub(in crate::song) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(super) fn of(source: &Source<'_>, labels: &str, len: usize) -> Result<Self> {
        let hashes = source.texts("hashes", len)?;
        let labels = source.optional(labels, |name| source.texts(name, len))?;
        Ok(Self {
            hashes,
            labels: labels.unwrap_or_else(|| vec![String::new(); len]),
            positions: source.list("position_idxs", len)?.read()?,
            durations: source
                .optional("durations", |name| Ok(source.list(name, len)?.read()?))?,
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
    pub(super) roster: Roster,
    pub(super) values: Vec<f32>,
}

impl Features {
    /// Reads a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (roster, ..) = Roster::read(path.as_ref())?;
        Ok(Self { roster, values: Source::open(path.as_ref())?.array(MATRIX)?.read()? })
    }

    /// Writes a file, and its folder if need be.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_stamped(path.as_ref(), None)
    }

    pub(in crate::song) fn write_stamped(&self, path: &Path, stamp: Option<&Stamp>) -> Result<()> {
        super::write(path, stamp, |out| {
            out.array(MATRIX, &self.shape(), &self.values)?;
            self.roster.write(out, "labels")
        })
    }

    /// The number of features and the number of syllables.
    pub fn shape(&self) -> [usize; 2] {
        [self.values.len() / self.roster.len(), self.roster.len()]
    }

    /// The numbers as they are stored: feature after feature, so a syllable is a column.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

/// Reads the syllables of a stage B file into `rows`, one after another.
pub(in crate::song) fn read_columns(path: &Path, dim: usize, rows: &mut [f32]) -> Result<()> {
    let (source, len) = (Source::open(path)?, rows.len() / dim);
    if source.shape(MATRIX)? != [dim, len] {
        return Err(source.fault("the file changed while it was being read"));
    }
    source.scan(MATRIX, |first, slab| transpose(slab, len, rows, first))
}
