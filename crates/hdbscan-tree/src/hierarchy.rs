use std::sync::Arc;

use spatial::{Edge, SpanningTree};
use types::{InputError, MAX_ROWS, Metric};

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
    /// Absent if the neighbours are exact.
    pub(crate) recall: Option<f64>,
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

/// The hierarchy of a tree from any source. It has no metric, so it cannot become a
/// [`Model`](crate::Model).
impl From<SpanningTree> for Hierarchy {
    fn from(tree: SpanningTree) -> Self {
        let (core_distances, edges) = tree.into_parts();
        let reachability = Reachability { metric: None, neighbours: 0, alpha: 1.0, recall: None };
        Self::new(reachability, core_distances, edges)
    }
}

impl Hierarchy {
    /// The hierarchy of `len` points under anyone's spanning tree or forest. The edges may come in
    /// any order, and are checked as by [`SpanningTree::new`]. The core distances are all 0: to
    /// keep your own, convert a [`SpanningTree`].
    ///
    /// ```
    /// use hdbscan_tree::{Edge, Hierarchy, Selection};
    ///
    /// let edges = vec![Edge::new(1, 2, 9.0), Edge::new(0, 1, 1.0), Edge::new(3, 2, 1.5)];
    /// let flat = Hierarchy::from_edges(4, edges)?.condense(2)?.select(Selection::ExcessOfMass);
    /// assert_eq!(**flat.labels(), [0, 0, 1, 1]);
    /// # Ok::<(), hdbscan_tree::Error>(())
    /// ```
    #[doc(alias = "mst_to_linkage_tree", alias = "single_linkage")]
    pub fn from_edges(len: usize, edges: Vec<Edge>) -> Result<Self, Error> {
        if len > MAX_ROWS {
            return Err(Error::Space(InputError::TooManyRows { rows: len }.into()));
        }
        Ok(SpanningTree::new(vec![0.0; len], edges)?.into())
    }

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

    /// If the neighbours were [approximate](crate::Hdbscan::approximate), the share of them that
    /// were true ones in a sample of the rows.
    pub fn recall(&self) -> Option<f64> {
        self.0.reachability.recall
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
    #[doc(alias = "condense_tree")]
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
