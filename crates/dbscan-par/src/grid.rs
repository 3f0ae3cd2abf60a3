//! Many settings on one input, from one neighbour search.
//!
//! A point is core exactly if its core distance is at most `eps`, and two core points share a
//! cluster exactly if the spanning tree under mutual reachability links them by edges no heavier.
//! Any other point has fewer than `min_samples` neighbours, so the table of nearest neighbours
//! has them all. Everything is kept in reduced distances, which is how a fresh fit compares.

use spatial::union_find::UnionFind;
use spatial::{Index, Neighbours, Space, SpanningTree};
use types::{Input, Labels, Metric, Monitor};

use crate::fit::{self, Job};
use crate::params::{check_eps, check_min_samples};
use crate::weights::Weights;
use crate::{Border, Error, Fit, NONE};

/// The most entries in a table of neighbours: 400 MB.
const MAX_TABLE: usize = 1 << 25;

/// One input, prepared for fits with any `eps` and several `min_samples`. Each gives exactly what
/// [`Dbscan::fit`](crate::Dbscan::fit) would.
///
/// ```
/// use dbscan_par::{Border, Grid, Metric, Monitor, Points};
///
/// let points = Points::new(&[0.0, 1.0, 2.0, 10.0, 11.0], 1)?;
/// let grid = Grid::new(points, Metric::Euclidean, 3, &Monitor::new())?;
/// let pairs = grid.with_min_samples(2)?;
/// assert_eq!(**pairs.fit(1.0, Border::First)?.labels(), [0, 0, 0, 1, 1]);
/// assert_eq!(**pairs.fit(8.0, Border::First)?.labels(), [0, 0, 0, 0, 0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "ParameterGrid")]
pub struct Grid<'a> {
    space: Space<'a>,
    index: Index<'a>,
    neighbours: Neighbours,
    /// The largest `min_samples` that `neighbours` serves.
    tabulated: usize,
    monitor: Monitor,
}

impl<'a> Grid<'a> {
    /// Searches once for every `min_samples` up to `largest_min_samples`, or as far as fits in
    /// 400 MB. Larger values work too, and share only the index.
    pub fn new(
        input: impl Into<Input<'a>>,
        metric: Metric,
        largest_min_samples: usize,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let space = Space::new(input, metric)?;
        let index = Index::build(space.clone().reduced(), monitor)?;
        let others = largest_min_samples.saturating_sub(1).min(MAX_TABLE / space.len().max(1));
        let neighbours = index.try_neighbours(others, monitor)?;
        Ok(Self { space, index, neighbours, tabulated: others + 1, monitor: monitor.clone() })
    }

    /// Does the work that every `eps` shares.
    pub fn with_min_samples(&self, min_samples: usize) -> Result<Slice<'_>, Error> {
        check_min_samples(min_samples)?;
        let span = || {
            self.index.try_spanning_tree_from(&self.neighbours, min_samples - 1, 1.0, &self.monitor)
        };
        let tree = (min_samples <= self.tabulated).then(span).transpose()?;
        Ok(Slice { grid: self, min_samples, tree })
    }
}

/// A [`Grid`] at one `min_samples`.
pub struct Slice<'a> {
    grid: &'a Grid<'a>,
    min_samples: usize,
    tree: Option<SpanningTree>,
}

impl Slice<'_> {
    /// The fit for one `eps`.
    pub fn fit(&self, eps: f64, border: Border) -> Result<Fit, Error> {
        check_eps(eps)?;
        let Grid { space, index, neighbours, monitor, .. } = self.grid;
        let radius = space.reduce(eps);
        let Some(tree) = &self.tree else {
            let weights = Weights::new(None, self.min_samples, index.tree());
            return Ok(fit::run(Job::new(index, radius, &weights, monitor), border)?);
        };
        monitor.check()?;

        let core_mask = Vec::from_iter(tree.core_distances().iter().map(|&core| core <= radius));
        let clusters = number_clusters(tree, radius, &core_mask);
        let label = |row: usize| {
            if core_mask[row] {
                return clusters[row] as i32;
            }
            let nearest = neighbours.rows(row).iter().zip(neighbours.distances(row));
            let mut best = None;
            for (&other, &reduced) in nearest.take_while(|&(_, &reduced)| reduced <= radius) {
                if core_mask[other as usize] {
                    border.offer(&mut best, clusters[other as usize], reduced);
                }
            }
            best.map_or(Labels::NOISE, |best| best.cluster as i32)
        };
        Ok(Fit { labels: (0..space.len()).map(label).collect(), core_mask })
    }
}

/// The cluster of each core row, where edges up to `radius` hold. They are numbered by lowest row.
fn number_clusters(tree: &SpanningTree, radius: f64, core_mask: &[bool]) -> Vec<u32> {
    let mut components = UnionFind::new(core_mask.len());
    for edge in tree.edges().iter().take_while(|edge| edge.weight() <= radius) {
        let (a, b) = edge.ends();
        components.union(a, b);
    }
    let mut clusters = vec![NONE; core_mask.len()];
    let mut count = 0;
    for row in (0..core_mask.len()).filter(|&row| core_mask[row]) {
        let root = components.find(row);
        if clusters[root] == NONE {
            clusters[root] = count;
            count += 1;
        }
        clusters[row] = clusters[root];
    }
    clusters
}
