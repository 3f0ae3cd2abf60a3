//! The steps from rows to the points that are clustered: standardising, and then UMAP.

use types::{Input, InputError, Metric, Monitor, PointBuf, Points};

use crate::{Error, Scaling, Umap, UmapModel, UmapSettings};

/// What is done to rows before they are clustered. The command, suites and Python all use it.
///
/// ```
/// use embed::{Metric, Points, Preparation, Umap};
///
/// let values: Vec<f64> = (0..300).map(|at| f64::from(at * at % 101)).collect();
/// let preparation = Preparation::new().metric(Metric::Cosine).standardize(true).umap(Umap::new());
///
/// let prepared = preparation.run(Points::new(&values, 5)?)?;
/// assert_eq!(prepared.points().map(|points| points.dim()), Some(2));
/// assert_eq!(prepared.metric(), Metric::Euclidean);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Preparation {
    metric: Metric,
    standardize: bool,
    umap: Option<Umap>,
    monitor: Monitor,
}

/// What a [`Preparation`] made of its input.
#[derive(Clone, Debug, PartialEq)]
pub struct Prepared {
    points: Option<PointBuf>,
    metric: Metric,
    scaling: Option<Scaling>,
    kept_rows: Option<Vec<usize>>,
    umap: Option<UmapSettings>,
}

/// Why rows could not be prepared for clustering.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum PrepareError {
    #[error("the points have {found} coordinates, but the scaling is for {expected}")]
    Dimensions { found: usize, expected: usize },
    #[error("precomputed distances have no coordinates to scale; leave out standardize")]
    ScalingOfDistances,
    #[error("scaled coordinates are no latitudes and longitudes; leave out standardize")]
    ScalingOfDegrees,
    #[error("the rows were not embedded, so there is no model; ask for umap")]
    NoEmbedding,
    #[error("{embedded} rows were embedded, but these are {found}; give the same rows")]
    OtherRows { found: usize, embedded: usize },
    #[error(transparent)]
    Umap(#[from] Error),
    #[error(transparent)]
    Input(#[from] InputError),
}

impl Preparation {
    /// One that leaves the rows as they are, under the Euclidean metric.
    pub fn new() -> Self {
        Self::default()
    }

    /// The distance between rows of the input, once they are scaled.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Whether to apply a [`Scaling`] first.
    pub fn standardize(self, standardize: bool) -> Self {
        Self { standardize, ..self }
    }

    /// Embeds the rows. The metric and the monitor of `umap` give way to those set here.
    pub fn umap(self, umap: impl Into<Option<Umap>>) -> Self {
        Self { umap: umap.into(), ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fails if the steps could work on no input.
    pub fn check(&self) -> Result<(), PrepareError> {
        if self.standardize && self.metric == Metric::Haversine {
            return Err(PrepareError::ScalingOfDegrees);
        }
        if let Some(umap) = &self.umap {
            umap.check()?;
        }
        Ok(())
    }

    /// Takes the steps.
    pub fn run<'a>(&self, input: impl Into<Input<'a>>) -> Result<Prepared, PrepareError> {
        self.check()?;
        let input = input.into();
        let (mut scaling, mut scaled) = (None, None);
        if self.standardize {
            let points = input.points().ok_or(PrepareError::ScalingOfDistances)?;
            scaled = Some(scaling.insert(Scaling::of(points)).apply(points)?);
        }
        let Some(umap) = self.umap.clone() else {
            return Ok(Prepared {
                points: scaled,
                metric: self.metric,
                scaling,
                kept_rows: None,
                umap: None,
            });
        };

        let umap = umap.metric(self.metric).monitor(self.monitor.clone());
        let search = match scaled {
            Some(scaled) => umap.search(&scaled)?,
            None => umap.search(input)?,
        };
        let graph = umap.graph(&search)?;
        drop(search);
        let (mut embedding, mut kept_rows) = (umap.layout(&graph)?, None);
        let unconnected = graph.unconnected_rows();
        if !unconnected.is_empty() {
            let is_connected = |row: &usize| unconnected.binary_search(row).is_err();
            let connected = kept_rows.insert(Vec::from_iter((0..input.len()).filter(is_connected)));
            embedding = embedding.view().select(connected.iter().copied());
        }
        Ok(Prepared {
            points: Some(embedding),
            metric: Metric::Euclidean,
            scaling,
            kept_rows,
            umap: Some(umap.settings()),
        })
    }
}

impl Prepared {
    /// The points to cluster in place of the input, unless no step was asked for.
    pub fn points(&self) -> Option<Points<'_>> {
        self.points.as_ref().map(PointBuf::view)
    }

    /// Those points, without the rest.
    pub fn into_points(self) -> Option<PointBuf> {
        self.points
    }

    /// The metric to cluster under: the input's, or the Euclidean for an embedding.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The scaling that the input went through, if it was standardised.
    pub fn scaling(&self) -> Option<&Scaling> {
        self.scaling.as_ref()
    }

    /// The input row of each point, if some rows have none. A row that is infinitely far from all
    /// others has no place in an embedding, and should count as noise.
    pub fn kept_rows(&self) -> Option<&[usize]> {
        self.kept_rows.as_deref()
    }

    /// A model that places new rows in the embedding. It keeps a copy of `rows`, which must be the
    /// input without any rows that were not [kept](Self::kept_rows).
    pub fn model(&self, rows: Points<'_>) -> Result<UmapModel, PrepareError> {
        let (settings, embedding) =
            self.umap.zip(self.points()).ok_or(PrepareError::NoEmbedding)?;
        let rows = match &self.scaling {
            Some(scaling) => scaling.apply(rows)?,
            None => rows.to_buf(),
        };
        UmapModel::new(settings, self.scaling.clone(), rows, embedding.to_buf())
    }
}
