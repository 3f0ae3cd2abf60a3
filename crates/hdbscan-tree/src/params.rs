use spatial::{Approximate, Index, Space, SpanningTree};
use types::{Input, Metric, Monitor};

use crate::condensed::check_min_cluster_size;
use crate::hierarchy::Reachability;
use crate::{Clustering, Error, Hierarchy, Limits, Selection};

/// The parameters of HDBSCAN.
#[derive(Clone, Debug)]
#[must_use]
pub struct Hdbscan {
    min_cluster_size: usize,
    min_samples: Option<usize>,
    count_self: bool,
    alpha: f64,
    metric: Metric,
    selection: Selection,
    limits: Limits,
    approximate: Option<Approximate>,
    monitor: Monitor,
}

impl Default for Hdbscan {
    fn default() -> Self {
        Self {
            min_cluster_size: 5,
            min_samples: None,
            count_self: false,
            alpha: 1.0,
            metric: Metric::default(),
            selection: Selection::default(),
            limits: Limits::new(),
            approximate: None,
            monitor: Monitor::new(),
        }
    }
}

impl Hdbscan {
    /// Clusters of at least 5 points, by Euclidean distance and excess of mass.
    pub fn new() -> Self {
        Self::default()
    }

    /// The fewest points that make a cluster: at least 2.
    pub fn min_cluster_size(self, min_cluster_size: usize) -> Self {
        Self { min_cluster_size, ..self }
    }

    /// A point's core distance reaches this many *other* points. It defaults to the minimum
    /// cluster size. A point with fewer others at a finite distance is noise.
    pub fn min_samples(self, min_samples: usize) -> Self {
        Self { min_samples: Some(min_samples), ..self }
    }

    /// Counts the point itself among its `min_samples`, as scikit-learn does.
    pub fn count_self(self, count_self: bool) -> Self {
        Self { count_self, ..self }
    }

    /// Divides distances, but not core distances, by this. The default is 1.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// How coordinates are measured.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// How [`fit`](Self::fit) picks clusters from the tree.
    pub fn selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Which clusters [`fit`](Self::fit) may pick.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Finds the neighbours approximately, where that is faster. See [`Hierarchy::recall`].
    pub fn approximate(self, approximate: impl Into<Option<Approximate>>) -> Self {
        Self { approximate: approximate.into(), ..self }
    }

    /// Reports progress to `monitor`, and stops when it is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fails if a parameter is out of range. The other methods start with this.
    pub fn check(&self) -> Result<(), Error> {
        check_min_cluster_size(self.min_cluster_size)?;
        if self.min_samples == Some(0) {
            return Err(Error::MinSamples);
        }
        if !(self.alpha > 0.0 && self.alpha.is_finite()) {
            return Err(Error::Alpha(self.alpha));
        }
        self.approximate.iter().try_for_each(Approximate::check)?;
        self.limits.check(self.min_cluster_size)
    }

    /// Runs every stage. The result keeps its [trees](Clustering::tree).
    pub fn fit<'a>(&self, input: impl Into<Input<'a>>) -> Result<Clustering, Error> {
        let condensed = self.tree(input)?.condense(self.min_cluster_size)?;
        condensed.select_within(self.selection, self.limits)
    }

    /// Builds the hierarchy, which takes nearly all of a fit's time.
    pub fn tree<'a>(&self, input: impl Into<Input<'a>>) -> Result<Hierarchy, Error> {
        self.check()?;
        let space = Space::new(input, self.metric)?;
        let neighbours = self.neighbours(&space);
        if let Some(approximate) = self.approximate
            && let Some(graph) = approximate.search(&space, neighbours, &self.monitor)?
        {
            let tree = graph.spanning_tree(self.alpha, &self.monitor)?;
            return Ok(self.hierarchy(&space, tree, Some(graph.recall())));
        }
        self.tree_on(&Index::build(space, &self.monitor)?)
    }

    /// Builds the exact hierarchy on an index that serves other work too. The index's metric holds.
    #[doc(hidden)]
    pub fn tree_on(&self, index: &Index<'_>) -> Result<Hierarchy, Error> {
        self.check()?;
        let space = index.space();
        let (min_samples, neighbours) = (self.samples(), self.neighbours(space));
        if neighbours == space.len() && neighbours > 0 {
            log::warn!("there are too few rows for {min_samples} samples, so every row is noise");
        }
        let tree = index.try_spanning_tree(neighbours, self.alpha, &self.monitor)?;
        Ok(self.hierarchy(space, tree, None))
    }

    fn samples(&self) -> usize {
        self.min_samples.unwrap_or(self.min_cluster_size)
    }

    /// The other points that a core distance reaches.
    fn neighbours(&self, space: &Space<'_>) -> usize {
        (self.samples() - usize::from(self.count_self)).min(space.len())
    }

    fn hierarchy(&self, space: &Space<'_>, tree: SpanningTree, recall: Option<f64>) -> Hierarchy {
        log::debug!("found the spanning tree");
        let metric = space.input().points().map(|_| space.metric());
        let (neighbours, alpha) = (self.neighbours(space), self.alpha);
        let (core_distances, edges) = tree.into_parts();
        Hierarchy::new(Reachability { metric, neighbours, alpha, recall }, core_distances, edges)
    }
}
