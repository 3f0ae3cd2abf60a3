use std::path::Path;

use types::Labels;

use super::Stamp;
use super::stage_file::StageFile;
use crate::{Error, Result};

/// A stage D file: one clustering of one embedding, with its scores.
#[derive(Clone, Debug, PartialEq)]
pub struct LabelFile {
    labels: Labels,
    hashes: Vec<String>,
    scores: Vec<(String, f64)>,
    pub(crate) stamp: Option<Stamp>,
}

impl LabelFile {
    /// A label and a hash for each syllable, and some scores by name.
    pub fn new(
        labels: Labels,
        hashes: Vec<String>,
        scores: impl IntoIterator<Item = (impl Into<String>, f64)>,
    ) -> Result<Self> {
        if labels.len() != hashes.len() {
            let problem = format!("there are {} labels for {} hashes", labels.len(), hashes.len());
            return Err(Error::Parameter(problem));
        }
        let scores = scores.into_iter().filter(|(_, score)| !score.is_nan());
        let mut scores: Vec<_> = scores.map(|(name, score)| (name.into(), score)).collect();
        scores.sort_by(|a: &(String, _), b| a.0.cmp(&b.0));
        Ok(Self { labels, hashes, scores, stamp: None })
    }

    /// Reads a file. Every single number in it is a score.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let file = StageFile::open(path.as_ref())?;
        let [len] = file.shape("labels")?;
        let labels = file.array("labels")?.read::<i64>()?.into_iter().map(i32::try_from);
        let labels: Result<Labels, _> = labels.collect();
        let labels = labels.map_err(|_| file.fault("a label is out of range"))?;
        let mut scores = Vec::new();
        for name in file.names() {
            let array = file.array(name)?;
            if array.shape().is_empty() && !array.is_text() {
                scores.extend(array.read::<f64>()?.first().map(|&score| (name.clone(), score)));
            }
        }
        let unstamped = Self::new(labels, file.texts("hashes", len)?, scores)?;
        Ok(Self { stamp: file.stamp, ..unstamped })
    }

    /// Writes a file, and its folder if need be.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let labels: Vec<i64> = self.labels.iter().map(|&label| label.into()).collect();
        super::write(path.as_ref(), self.stamp.as_ref(), |out| {
            out.array("labels", &[labels.len()], &labels)?;
            out.texts("hashes", &self.hashes)?;
            for (name, score) in &self.scores {
                out.array(name, &[], &[*score])?;
            }
            Ok(())
        })
    }

    /// Each syllable's cluster, in the order of the embedding.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The key that names each syllable in every stage.
    pub fn hashes(&self) -> &[String] {
        &self.hashes
    }

    /// The scores that are defined, by name.
    pub fn scores(&self) -> impl Iterator<Item = (&str, f64)> {
        self.scores.iter().map(|(name, score)| (name.as_str(), *score))
    }

    /// One of them.
    pub fn score(&self, name: &str) -> Option<f64> {
        self.scores().find(|score| score.0 == name).map(|score| score.1)
    }
}
