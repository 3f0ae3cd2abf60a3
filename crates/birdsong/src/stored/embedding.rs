use std::collections::HashMap;
use std::path::Path;

use sweep::Data;
use types::{Labels, PointBuf, Points};

use super::Stamp;
use super::stage_file::StageFile;
use crate::Result;

const COORDINATES: &str = "embeddings";

/// A stage C file: a bird's syllables as points in the plane.
#[derive(Clone, Debug, PartialEq)]
pub struct Embedding {
    pub(crate) points: PointBuf,
    pub(crate) hashes: Vec<String>,
    pub(crate) labels: Vec<String>,
    pub(crate) stamp: Option<Stamp>,
}

impl Embedding {
    /// Reads a file. Its `processing_metadata` is for people, and is not looked at.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let file = StageFile::open(path.as_ref())?;
        let [len, dim] = file.shape(COORDINATES)?;
        if len == 0 {
            return Err(file.fault(format!("`{COORDINATES}` is empty")));
        }
        let (hashes, labels) = (file.texts("hashes", len)?, file.texts("labels", len)?);
        let points = PointBuf::new(file.array(COORDINATES)?.read::<f32>()?, dim);
        let points = points.map_err(|error| file.fault(format!("`{COORDINATES}`: {error}")))?;
        Ok(Self { points, hashes, labels, stamp: file.stamp })
    }

    pub(crate) fn write(&self, path: &Path, metadata: &str) -> Result<()> {
        let points = self.points();
        let values: Vec<f32> = points.values().iter().map(|value| value as f32).collect();
        super::write(path, self.stamp.as_ref(), |out| {
            out.array(COORDINATES, &[points.len(), points.dim()], &values)?;
            out.texts("hashes", &self.hashes)?;
            out.texts("labels", &self.labels)?;
            out.texts("processing_metadata", &[metadata])?;
            Ok(())
        })
    }

    /// A point for each syllable.
    pub fn points(&self) -> Points<'_> {
        self.points.view()
    }

    /// The key that names each syllable in every stage.
    pub fn hashes(&self) -> &[String] {
        &self.hashes
    }

    /// Each syllable's manual label. `-` and the empty text mean that it has none.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The points, with the manual labels as their truth, in which the `unlabelled` are -1.
    pub(crate) fn to_data(&self, name: String, unlabelled: &[&str]) -> Data {
        let mut numbers = HashMap::new();
        let number = |label| {
            let next = numbers.len() as i32;
            if unlabelled.contains(&label) {
                Labels::NOISE
            } else {
                *numbers.entry(label).or_insert(next)
            }
        };
        let truth = self.labels.iter().map(String::as_str).map(number).collect();
        Data::new(name, self.points.clone()).with_truth(truth).expect("a label for each point")
    }
}
