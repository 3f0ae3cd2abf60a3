use std::sync::Arc;

use spatial::Edge;
use types::Metric;

use crate::dendrogram::Dendrogram;
use crate::{CondensedTree, Error};

/// What gives an edge its weight: the greatest of distance / `alpha` and both ends' distances to
/// their `neighbours`-th nearest other point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reachability {
    /// Absent for precomputed distances.
    pub(crate) metric: Option<Metric>,
    pub(crate) neighbours: usize,
    pub(crate) alpha: f64,
}

/// The minimum spanning tree under mutual reachability, and the single-linkage hierarchy on it.
///
/// It does not depend on the minimum cluster size. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Hierarchy(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    reachability: Reachability,
    core_distances: Vec<f64>,
    edges: Vec<Edge>,
    dendrogram: Dendrogram,
}

impl Hierarchy {
    /// `edges` must be a forest, sorted by weight.
    pub(crate) fn new(
        reachability: Reachability,
        core_distances: Vec<f64>,
        edges: Vec<Edge>,
    ) -> Self {
        let dendrogram = Dendrogram::new(core_distances.len(), &edges);
        Self(Arc::new(Parts { reachability, core_distances, edges, dendrogram }))
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.0.core_distances.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The metric that the tree was built with, unless its distances were precomputed.
    pub fn metric(&self) -> Option<Metric> {
        self.0.reachability.metric
    }

    /// The core distance of each row.
    pub fn core_distances(&self) -> &[f64] {
        &self.0.core_distances
    }

    /// The spanning tree, lightest edge first. It is a forest if some points are infinitely far
    /// apart. Which of several equal edges it holds can depend on the order of the rows; nothing
    /// that is derived from it does.
    pub fn edges(&self) -> &[Edge] {
        &self.0.edges
    }

    /// Keeps the splits that leave at least two pieces of `min_cluster_size` points.
    pub fn condense(&self, min_cluster_size: usize) -> Result<CondensedTree, Error> {
        CondensedTree::new(self, min_cluster_size)
    }

    pub(crate) fn reachability(&self) -> Reachability {
        self.0.reachability
    }

    pub(crate) fn dendrogram(&self) -> &Dendrogram {
        &self.0.dendrogram
    }
}
