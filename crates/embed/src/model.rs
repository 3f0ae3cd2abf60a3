//! A fitted embedding that takes new rows.

use std::fmt;
use std::sync::{Arc, OnceLock};

use spatial::{Index, Space};
use types::{Metric, Monitor, PointBuf, Points, Values};

use crate::curve::Curve;
use crate::duplicates::Groups;
use crate::placement::Placement;
use crate::{Error, PrepareError, Scaling, Umap};

/// Places new rows in an embedding, which stays as it is. It comes from
/// [`Prepared::model`](crate::Prepared::model).
///
/// ```
/// use embed::{Monitor, Points, Preparation, Umap};
///
/// let values: Vec<f64> = (0..300).map(|at| f64::from(at * at % 103)).collect();
/// let rows = Points::new(&values, 5)?;
/// let model = Preparation::new().standardize(true).umap(Umap::new()).run(rows)?.model(rows)?;
///
/// let new = Points::new(&[1.0, 2.0, 4.0, 8.0, 16.0], 5)?;
/// assert_eq!(model.transform(new, &Monitor::new())?.view().dim(), 2);
/// assert_eq!(model.transform(rows, &Monitor::new())?, model.embedding().to_buf());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct UmapModel {
    settings: UmapSettings,
    scaling: Option<Scaling>,
    rows: Arc<PointBuf>,
    embedding: PointBuf,
    /// Made for the first new rows, and kept for the rest.
    distinct: OnceLock<Arc<DistinctRows>>,
}

/// The parameters of a fit that bear on new rows. Saved models store them under these names.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct UmapSettings {
    pub(crate) metric: Metric,
    pub(crate) n_neighbors: usize,
    pub(crate) min_dist: f64,
    pub(crate) spread: f64,
    pub(crate) seed: u64,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "std::ops::Not::not"))]
    pub(crate) approximate: bool,
}

impl UmapModel {
    /// Checks the parts of a model. The `rows` have been through the `scaling`.
    #[doc(hidden)]
    pub fn new(
        settings: UmapSettings,
        scaling: Option<Scaling>,
        rows: PointBuf,
        embedding: PointBuf,
    ) -> Result<Self, PrepareError> {
        let UmapSettings { metric, n_neighbors, min_dist, spread, .. } = settings;
        let (len, points) = (rows.view().len(), embedding.view());
        let umap = Umap::new().n_neighbors(n_neighbors).n_components(points.dim());
        umap.min_dist(min_dist).spread(spread).check()?;
        Space::new(&rows, metric).map_err(Error::from)?;
        if let Some(scaling) = &scaling {
            scaling.check(rows.view().dim())?;
        }
        if len != points.len() {
            return Err(PrepareError::OtherRows { found: len, embedded: points.len() });
        }
        let embedding = match points.values() {
            Values::F32(_) => embedding,
            wide => PointBuf::new(wide.iter().map(|x| x as f32).collect(), points.dim())?,
        };
        Ok(Self { settings, scaling, rows: Arc::new(rows), embedding, distinct: OnceLock::new() })
    }

    #[doc(hidden)]
    pub fn settings(&self) -> UmapSettings {
        self.settings
    }

    /// The scaling that rows go through first, if the fit standardised them.
    pub fn scaling(&self) -> Option<&Scaling> {
        self.scaling.as_ref()
    }

    /// Whether the fit was asked to be [approximate](Umap::approximate).
    pub fn is_approximate(&self) -> bool {
        self.settings.approximate
    }

    /// The distance between rows, once they are scaled.
    pub fn metric(&self) -> Metric {
        self.settings.metric
    }

    /// The fitted rows, after any scaling.
    pub fn rows(&self) -> Points<'_> {
        self.rows.view()
    }

    /// The point of each fitted row.
    pub fn embedding(&self) -> Points<'_> {
        self.embedding.view()
    }

    /// Scales `rows` as the fitted ones were, and gives the point of each in the embedding.
    ///
    /// A fitted row gets its fitted point. No result depends on the other `rows`, the thread count
    /// or the CPU. The first call builds an index of the fitted rows, which later calls share.
    pub fn transform(&self, rows: Points<'_>, monitor: &Monitor) -> Result<PointBuf, PrepareError> {
        let scaled = self.scaling.as_ref().map(|scaling| scaling.apply(rows)).transpose()?;
        let values = self.place(scaled.as_ref().map_or(rows, PointBuf::view), monitor)?;
        Ok(PointBuf::new(values, self.embedding().dim())?)
    }

    fn place(&self, rows: Points<'_>, monitor: &Monitor) -> Result<Vec<f32>, Error> {
        let UmapSettings { n_neighbors, min_dist, spread, seed, .. } = self.settings;
        let DistinctRows { index, embedding } = self.distinct(monitor)?;
        let neighbours = index.borrow_dependent().neighbours_of(rows, n_neighbors - 1, monitor)?;
        let curve = Curve::fit(min_dist, spread);
        Placement { embedding: embedding.view(), n_neighbors, curve, seed }
            .place(&neighbours, monitor)
    }

    fn distinct(&self, monitor: &Monitor) -> Result<&DistinctRows, Error> {
        if let Some(distinct) = self.distinct.get() {
            return Ok(distinct);
        }
        // Built outside the lock: a rayon worker that waits inside it could steal a second call.
        let groups = Groups::by_coordinates(self.rows().into());
        let representatives = || groups.representatives().iter().map(|&row| row as usize);
        let rows = match groups.has_duplicates() {
            true => Arc::new(self.rows().select(representatives())),
            false => Arc::clone(&self.rows),
        };
        let index = IndexedRows::try_new(rows, |rows| {
            Ok::<_, Error>(Index::build(Space::new(rows.view(), self.metric())?, monitor)?)
        })?;
        let embedding = self.embedding().select(representatives());
        Ok(self.distinct.get_or_init(|| Arc::new(DistinctRows { index, embedding })))
    }
}

self_cell::self_cell!(
    struct IndexedRows {
        owner: Arc<PointBuf>,
        #[covariant]
        dependent: Index,
    }
);

/// The fitted rows without their copies, which would fill a new row's neighbourhood.
struct DistinctRows {
    index: IndexedRows,
    embedding: PointBuf,
}

impl fmt::Debug for DistinctRows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DistinctRows").finish_non_exhaustive()
    }
}
