mod membership;
mod predictor;

use std::sync::{Arc, OnceLock};

pub use membership::Membership;
use types::{Labels, Metric, Monitor, PointBuf, Points};

use self::predictor::Predictor;
use crate::condensed::FallOut;
use crate::error::check_length;
use crate::scores::density_ratio;
use crate::{Clustering, Error};

/// A clustering with its points: all that is needed to place new points in it.
///
/// ```
/// use hdbscan_tree::{Hdbscan, Model, Monitor, PointBuf, Points};
///
/// let points = PointBuf::new(vec![0.0, 1.0, 2.0, 10.0, 11.0, 12.0], 1)?;
/// let clustering = Hdbscan::new().min_cluster_size(3).min_samples(1).fit(&points)?;
/// let mut stored = Vec::new();
/// Model::new(points, clustering)?.write(&mut stored)?;
///
/// let model = Model::read(&stored[..])?;
/// let prediction = model.predict(Points::new(&[11.5, -1.0, 99.0], 1)?, &Monitor::new())?;
/// assert_eq!(**prediction.labels(), [1, 0, -1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    points: PointBuf,
    metric: Metric,
    clustering: Clustering,
    metadata: Vec<u8>,
    /// Made for the first new points, and kept for the rest.
    predictor: OnceLock<Arc<Predictor>>,
}

impl Model {
    /// Pairs a clustering with the points that it was made from.
    pub fn new(points: PointBuf, clustering: Clustering) -> Result<Self, Error> {
        let metric = clustering.tree().hierarchy().metric().ok_or(Error::ModelOfDistances)?;
        check_length("points", points.view().len(), clustering.labels().len())?;
        Ok(Self { points, metric, clustering, metadata: Vec::new(), predictor: OnceLock::new() })
    }

    /// Attaches bytes of the caller's, such as the names of the columns, to be stored with it.
    #[must_use]
    pub fn with_metadata(self, metadata: Vec<u8>) -> Self {
        Self { metadata, ..self }
    }

    /// The bytes that were attached.
    pub fn metadata(&self) -> &[u8] {
        &self.metadata
    }

    /// The points that it was fitted on.
    pub fn points(&self) -> Points<'_> {
        self.points.view()
    }

    /// The metric that it was fitted with.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The fitted clustering.
    pub fn clustering(&self) -> &Clustering {
        &self.clustering
    }

    /// Places each point in the fitted tree, which stays as it is, and reads off its results.
    ///
    /// A point is attached to its nearest neighbour by mutual reachability, among its 2 ×
    /// `min_samples` nearest. One that equals a fitted point gets exactly that point's results.
    /// The first call builds an index of the fitted points, which later calls share.
    #[doc(alias = "approximate_predict")]
    pub fn predict(&self, points: Points<'_>, monitor: &Monitor) -> Result<Prediction, Error> {
        let predictor = self.predictor(monitor)?;
        let (fall_outs, min_weight) =
            (predictor.fall_outs(points, monitor)?, &predictor.subtree_min_weights);
        let label =
            |&at: &FallOut| self.clustering.cluster_at(at).map_or(Labels::NOISE, |c| c as i32);
        let outlier_score = |at: &FallOut| 1.0 - density_ratio(at.weight, min_weight[at.node]);
        Ok(Prediction {
            labels: fall_outs.iter().map(label).collect(),
            probabilities: fall_outs.iter().map(|&at| self.clustering.probability_at(at)).collect(),
            outlier_scores: fall_outs.iter().map(outlier_score).collect(),
        })
    }

    fn predictor(&self, monitor: &Monitor) -> Result<&Predictor, Error> {
        if let Some(predictor) = self.predictor.get() {
            return Ok(predictor);
        }
        // Built outside the lock: a rayon worker that waits inside it could steal a second call.
        let predictor =
            Predictor::new(self.points(), self.metric, self.clustering.tree(), monitor)?;
        Ok(self.predictor.get_or_init(|| Arc::new(predictor)))
    }
}

/// The results of [`Model::predict`], one for each point.
#[derive(Clone, Debug, PartialEq)]
pub struct Prediction {
    labels: Labels,
    probabilities: Vec<f64>,
    outlier_scores: Vec<f64>,
}

impl Prediction {
    /// The clusters, numbered as in the fit.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// As [`Clustering::probabilities`].
    pub fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// As [`CondensedTree::outlier_scores`](crate::CondensedTree::outlier_scores).
    pub fn outlier_scores(&self) -> &[f64] {
        &self.outlier_scores
    }
}
