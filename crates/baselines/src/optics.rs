//! linfa's OPTICS, run on our distances.
//!
//! linfa is handed one column of row numbers in place of coordinates, and a distance that looks the
//! rows up. That gives it every metric and precomputed input, under the one definition of distance.

use std::sync::Arc;

use linfa::traits::Transformer;
use linfa::{Float, ParamGuard};
use linfa_nn::distance::Distance;
use linfa_nn::{BuildError, NearestNeighbour, NearestNeighbourIndex, NnError};
use ndarray::{Array2, ArrayBase, ArrayView, ArrayView1, ArrayView2, Data, Dimension, Ix2};
use rayon::prelude::*;
use spatial::{Index, Space};
use types::{Input, Labels, Metric, Monitor};

use crate::Error;
use crate::xi::{self, Reachability, Visit};

/// OPTICS (Ankerst, Breunig, Kriegel and Sander 1999), with clusters taken from the steep slopes of
/// the reachability plot. Its time grows with the square of the number of points.
///
/// Parameters, defaults and ties are as in scikit-learn.
#[derive(Clone, Debug)]
pub struct Optics {
    min_samples: usize,
    min_cluster_size: Option<usize>,
    xi: f64,
    metric: Metric,
    monitor: Monitor,
}

impl Default for Optics {
    fn default() -> Self {
        Self {
            min_samples: Self::DEFAULT_MIN_SAMPLES,
            min_cluster_size: None,
            xi: Self::DEFAULT_XI,
            metric: Metric::Euclidean,
            monitor: Monitor::new(),
        }
    }
}

impl Optics {
    /// The default of [`Optics::min_samples`].
    pub const DEFAULT_MIN_SAMPLES: usize = 5;
    /// The default of [`Optics::xi`].
    pub const DEFAULT_XI: f64 = 0.05;

    /// The default parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// The size of the neighbourhood that sets a point's core distance, itself included.
    #[must_use]
    pub fn min_samples(self, min_samples: usize) -> Self {
        Self { min_samples, ..self }
    }

    /// The fewest points that make a cluster. It defaults to `min_samples`.
    #[must_use]
    pub fn min_cluster_size(self, min_cluster_size: impl Into<Option<usize>>) -> Self {
        Self { min_cluster_size: min_cluster_size.into(), ..self }
    }

    /// The share by which reachability must change from one point to the next at a cluster's edge.
    #[must_use]
    pub fn xi(self, xi: f64) -> Self {
        Self { xi, ..self }
    }

    /// How distances are measured.
    #[must_use]
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Allows cancellation.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Labels the points.
    pub fn fit<'a>(&self, input: impl Into<Input<'a>>) -> Result<Labels, Error> {
        xi::check(self.xi, self.min_cluster_size)?;
        self.reachability(input)?.labels(self.xi, self.min_cluster_size)
    }

    /// The costly part: orders the points. Any number of clusterings can be taken from that.
    pub fn reachability<'a>(&self, input: impl Into<Input<'a>>) -> Result<Reachability, Error> {
        let min_samples = self.min_samples;
        let too_few = Error::Parameter {
            name: "min_samples",
            value: min_samples as f64,
            expected: "at least 2",
        };
        let index = Index::build(Space::new(input, self.metric)?, &self.monitor)?;
        let space = index.space();
        let len = space.len();

        // linfa starts at its first row and breaks ties toward its last. In this order, both go to
        // the lowest of our rows.
        let row_at = |place: usize| (len - place) % len;
        let table = Array2::from_shape_fn((len, 1), |(place, _)| row_at(place) as f64);
        let farthest_members = {
            let others = min_samples.saturating_sub(1);
            let near =
                index.try_neighbours(if others < len { others } else { 0 }, &self.monitor)?;
            let farthest = |row| near.rows(row).get(others.checked_sub(1)?).copied();
            (0..len).map(|row| farthest(row).map(|row| row_at(row as usize))).collect()
        };
        let search = AllRows { min_samples, farthest_members, monitor: self.monitor.clone() };
        let analysis = linfa_clustering::Optics::params_with(min_samples, ByRow(space), search)
            .check()
            .map_err(|_| too_few)?
            .transform(table.view());
        self.monitor.check()?;

        let visited = analysis.as_slice();
        let visits = visited.par_iter().enumerate().map(|(position, sample)| {
            self.monitor.check()?;
            let row = row_at(sample.index());
            let reachability = sample.reachability_distance().unwrap_or(f64::INFINITY);
            // linfa does not say which point gave the reachability: it is the first that could.
            let predecessor = visited[..position].iter().position(|earlier| {
                earlier.core_distance().is_some_and(|core| core <= reachability)
                    && space.distance(row_at(earlier.index()), row) <= reachability
            });
            Ok(Visit { row, reachability, predecessor })
        });
        Ok(Reachability::new(visits.collect::<Result<_, Error>>()?, min_samples))
    }
}

fn row_of<F: Float, D: Dimension>(point: &ArrayView<'_, F, D>) -> usize {
    point.first().map_or(0, |row| row.as_())
}

#[derive(Clone)]
struct ByRow<'a>(&'a Space<'a>);

impl Distance<f64> for ByRow<'_> {
    fn distance<D: Dimension>(&self, a: ArrayView<'_, f64, D>, b: ArrayView<'_, f64, D>) -> f64 {
        self.0.distance(row_of(&a), row_of(&b))
    }
}

/// A neighbour search without a radius. linfa reads the core distance off the entry at
/// `min_samples` and ignores the order of the rest, so only that entry is put in its place.
#[derive(Clone, Debug)]
struct AllRows {
    min_samples: usize,
    /// For each row, the place in linfa's table of the point that sets its core distance.
    farthest_members: Arc<[Option<usize>]>,
    monitor: Monitor,
}

impl NearestNeighbour for AllRows {
    fn from_batch_with_leaf_size<'a, F: Float, T: Data<Elem = F>, D: 'a + Distance<F>>(
        &self,
        table: &'a ArrayBase<T, Ix2>,
        _: usize,
        _: D,
    ) -> Result<Box<dyn NearestNeighbourIndex<F> + Send + Sync + 'a>, BuildError> {
        Ok(Box::new(AllRowsOf(self.clone(), table.view())))
    }
}

struct AllRowsOf<'a, F>(AllRows, ArrayView2<'a, F>);

type Found<'a, F> = Result<Vec<(ArrayView1<'a, F>, usize)>, NnError>;

impl<F: Float> NearestNeighbourIndex<F> for AllRowsOf<'_, F> {
    fn within_range(&self, point: ArrayView1<'_, F>, _: F) -> Found<'_, F> {
        let Self(search, table) = self;
        // With no neighbours linfa soon runs out of work, which is how it is cancelled.
        let farthest = search.monitor.check().ok().and(search.farthest_members[row_of(&point)]);
        let Some(farthest) = farthest else { return Ok(Vec::new()) };
        let mut all: Vec<_> = table.rows().into_iter().zip(0..).collect();
        all.swap(search.min_samples - 1, farthest);
        Ok(all)
    }

    fn k_nearest(&self, _: ArrayView1<'_, F>, _: usize) -> Found<'_, F> {
        unreachable!("OPTICS asks only for ranges")
    }
}
