use spatial::{Approximate, Edge, Index, Neighbours, Space};
use types::{Input, Metric, Monitor};

use crate::spanning_forest::{self, BYTES_PER_NEIGHBOUR};
use crate::{Clustering, Error, Selection, Tree};

/// The neighbour table may have this many entries, or [`ALWAYS_RANKED`] for each point.
const MOST_ENTRIES: usize = 1 << 28;
const ALWAYS_RANKED: usize = 256;

/// The parameters that shape the tree. Those that pick clusters from it are a [`Selection`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Druhg {
    max_ranking: usize,
    metric: Metric,
    connect: bool,
    approximate: Option<Approximate>,
    monitor: Monitor,
}

impl Default for Druhg {
    fn default() -> Self {
        Self {
            max_ranking: 24,
            metric: Metric::Euclidean,
            connect: false,
            approximate: None,
            monitor: Monitor::new(),
        }
    }
}

impl Druhg {
    /// The defaults: 24 neighbours by Euclidean distance, and no connecting.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many neighbours each point ranks. Time and memory grow in step with it.
    pub fn max_ranking(self, max_ranking: usize) -> Self {
        Self { max_ranking, ..self }
    }

    /// How distance is measured. Precomputed distances ignore it.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Whether to join the parts of a forest by their shortest links.
    ///
    /// A group that no neighbour list leaves is a tree of its own. No edge absorbs it, so it is
    /// never tested, and only clusters inside it are reported. Connecting appends the minimum
    /// spanning tree of such groups, by plain distance and shortest first, which tests them too.
    pub fn connect(self, connect: bool) -> Self {
        Self { connect, ..self }
    }

    /// Finds the neighbours approximately, where that is faster. See [`Tree::recall`].
    pub fn approximate(self, approximate: impl Into<Option<Approximate>>) -> Self {
        Self { approximate: approximate.into(), ..self }
    }

    /// Reports progress to `monitor`, and stops if it is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Builds the tree, on the current rayon pool.
    pub fn tree<'a>(&self, input: impl Into<Input<'a>>) -> Result<Tree, Error> {
        let space = Space::new(input, self.metric)?;
        let len = space.len();
        let most = (MOST_ENTRIES / len.max(1)).max(ALWAYS_RANKED);
        if self.max_ranking == 0 || self.max_ranking.min(len) > most {
            return Err(Error::MaxRanking { given: self.max_ranking, most });
        }
        spatial::check_memory(len, self.max_ranking.min(len), BYTES_PER_NEIGHBOUR)?;
        let (k, monitor) = (self.max_ranking, &self.monitor);
        if let Some(approximate) = self.approximate
            && let Some(graph) = approximate.search(&space, k, monitor)?
        {
            let order = Vec::from_iter(0..len as u32);
            let bridges = |trees: &[u32]| graph.bridges(trees, monitor);
            let tree = self.tree_of(graph.neighbours(), &order, order.clone(), bridges)?;
            return Ok(tree.with_recall(graph.recall()));
        }
        let index = Index::build(space, monitor)?;
        let (neighbours, blocks) = (index.try_neighbours(k, monitor)?, index.tree());
        let bridges = |trees: &[u32]| index.try_bridges(trees, monitor);
        self.tree_of(neighbours, blocks.rows(), blocks.positions(), bridges)
    }

    /// Takes the `rows` in their order, of which `positions` is the inverse.
    fn tree_of(
        &self,
        neighbours: Neighbours,
        rows: &[u32],
        positions: Vec<u32>,
        bridges: impl FnOnce(&[u32]) -> Result<Vec<Edge>, spatial::Error>,
    ) -> Result<Tree, Error> {
        let len = rows.len();
        let (mut edges, trees) = spanning_forest::span(neighbours, rows, positions, &self.monitor)?;
        log::debug!("the forest of {len} points has {} trees", len - edges.len());
        if self.connect && edges.len() + 1 < len {
            edges.extend(bridges(&trees)?);
        }
        Tree::new(len, edges)
    }

    /// Builds the tree and labels it with the default [`Selection`].
    pub fn fit<'a>(&self, input: impl Into<Input<'a>>) -> Result<Clustering, Error> {
        self.tree(input)?.relabel(&Selection::new())
    }
}
