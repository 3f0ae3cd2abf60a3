//! The stored forms of a model and a clustering, which the manual describes field by field.
//!
//! They hold the spanning tree rather than the trees that follow from it. Those are rebuilt on
//! reading, so they are sound whatever the bytes were.

mod bytes;
mod clustering;

use std::io::{self, Read, Write};

use spatial::Space;
use types::{PointBuf, Points, Values};

use self::bytes::{ByteReader, ByteWriter, Magic};
use self::clustering::{read_clustering, write_clustering};
use crate::{Clustering, Model};

const MODEL: &Magic = b"HDBSCAN\0";
const CLUSTERING: &Magic = b"HDBFLAT\0";

/// Version 2 adds the recall. Exact fits keep to version 1, which every release reads.
const EXACT_VERSION: u32 = 1;
const VERSION: u32 = 2;

const BAD_PARAMETER: &str = "a parameter is out of range";

/// Why a stored model or clustering could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum ReadError {
    #[error("this is not an HDBSCAN model; give a file that a fit saved")]
    NotAModel,
    #[error(
        "the model has format version {0}, but only those up to {VERSION} are known here; upgrade"
    )]
    Version(u32),
    #[error("the model is damaged: {0}; copy it again or refit it")]
    Damaged(&'static str),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Model {
    /// Writes the model in a binary, versioned form that is the same on every machine.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = ByteWriter::new(out, MODEL, version(self.clustering()));
        write_clustering(&mut out, self.clustering())?;
        write_points(&mut out, self.points())?;
        out.blob(self.metadata())?;
        out.finish()
    }

    /// Reads to the end of `input`, and checks all of it. Memory is only ever set aside for bytes
    /// that are there.
    pub fn read(input: impl Read) -> Result<Self, ReadError> {
        bytes::read(input, MODEL, |reader, version| {
            let clustering = read_clustering(reader, version)?;
            let points = read_points(reader, clustering.labels().len())?;
            let model = Self::new(points, clustering).or(Err(ReadError::Damaged(BAD_PARAMETER)))?;
            let is_measurable = Space::new(model.points(), model.metric()).is_ok();
            require(is_measurable, "its metric cannot measure its points")?;
            Ok(model.with_metadata(reader.blob()?.to_vec()))
        })
    }
}

impl Clustering {
    /// As [`Model::write`], with all the trees but without points, which there need not be.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = ByteWriter::new(out, CLUSTERING, version(self));
        write_clustering(&mut out, self)?;
        out.finish()
    }

    /// Reads what [`write`](Self::write) wrote, with the care of [`Model::read`].
    pub fn read(input: impl Read) -> Result<Self, ReadError> {
        bytes::read(input, CLUSTERING, read_clustering)
    }
}

fn version(clustering: &Clustering) -> u32 {
    if clustering.tree().hierarchy().recall().is_some() { VERSION } else { EXACT_VERSION }
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), ReadError> {
    if holds { Ok(()) } else { Err(ReadError::Damaged(otherwise)) }
}

fn write_points(out: &mut ByteWriter<impl Write>, points: Points<'_>) -> io::Result<()> {
    out.count(points.dim())?;
    match points.values() {
        Values::F32(values) => {
            out.count(4)?;
            values.iter().try_for_each(|value| out.put(&value.to_le_bytes()))
        }
        Values::F64(values) => {
            out.count(8)?;
            values.iter().try_for_each(|&value| out.float(value))
        }
    }
}

fn read_points(reader: &mut ByteReader<'_>, rows: usize) -> Result<PointBuf, ReadError> {
    let (dim, width) = (reader.count()?, reader.count()?);
    require(matches!(width, 4 | 8), BAD_PARAMETER)?;
    let bytes = reader.take(rows.saturating_mul(dim).saturating_mul(width))?;
    let points = if width == 4 {
        PointBuf::new(bytes.as_chunks().0.iter().map(|&x| f32::from_le_bytes(x)).collect(), dim)
    } else {
        PointBuf::new(bytes.as_chunks().0.iter().map(|&x| f64::from_le_bytes(x)).collect(), dim)
    };
    points.or(Err(ReadError::Damaged("its points are not a table of finite numbers")))
}
