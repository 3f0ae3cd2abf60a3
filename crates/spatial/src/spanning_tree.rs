use rayon::prelude::*;
use types::{Cancelled, Monitor};

use crate::boruvka::{self, Graph};
use crate::nearest::{Nearest, furthest};
use crate::{Index, MIN_TASK, Neighbours};

/// The most neighbours of a point that are kept as its likely edges.
const MAX_SHORTCUTS: usize = 16;

/// A weighted link between two rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    a: u32,
    b: u32,
    weight: f64,
}

impl Edge {
    /// Links two rows, which must be below [`types::MAX_ROWS`].
    #[inline]
    pub fn new(a: usize, b: usize, weight: f64) -> Self {
        Self { a: a as u32, b: b as u32, weight }
    }

    /// The two rows.
    #[inline]
    pub fn ends(self) -> (usize, usize) {
        (self.a as usize, self.b as usize)
    }

    /// The weight.
    #[inline]
    pub fn weight(self) -> f64 {
        self.weight
    }
}

/// A minimum spanning tree under mutual reachability, or a forest where weights would be infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct SpanningTree {
    core_distances: Vec<f64>,
    edges: Vec<Edge>,
}

impl SpanningTree {
    /// Each row's core distance.
    pub fn core_distances(&self) -> &[f64] {
        &self.core_distances
    }

    /// The edges, lightest first, each with its lower row first.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The core distances and the edges.
    pub fn into_parts(self) -> (Vec<f64>, Vec<Edge>) {
        (self.core_distances, self.edges)
    }
}

impl Index<'_> {
    /// Each row's distance to its `k`-th nearest other row: 0 for `k` = 0, and infinite if there
    /// is none. The memory that this takes does not grow with `k` times the number of rows.
    pub fn core_distances(&self, k: usize, monitor: &Monitor) -> Result<Vec<f64>, Cancelled> {
        Ok(self.by_row(&self.search_graph(k, 1.0, 0, monitor)?.cores))
    }

    /// The exact minimum spanning tree where an edge weighs the most of its length over `alpha`
    /// and its ends' [core distances](Self::core_distances). `alpha` must be positive.
    pub fn spanning_tree(
        &self,
        k: usize,
        alpha: f64,
        monitor: &Monitor,
    ) -> Result<SpanningTree, Cancelled> {
        self.span(self.search_graph(k, alpha, k.min(MAX_SHORTCUTS), monitor)?, monitor)
    }

    /// As [`Self::spanning_tree`], without searching again for core distances. `neighbours` must
    /// come from [`Self::neighbours`] on this index, for `k` or more.
    pub fn spanning_tree_from(
        &self,
        neighbours: &Neighbours,
        k: usize,
        alpha: f64,
        monitor: &Monitor,
    ) -> Result<SpanningTree, Cancelled> {
        let rows = || self.tree.rows().par_iter().with_min_len(MIN_TASK).map(|&row| row as usize);
        let cores: Vec<f64> = rows().map(|row| neighbours.core_distance(row, k)).collect();
        let width = k.min(MAX_SHORTCUTS);
        let mut shortcuts = vec![0; cores.len() * width];
        let lists = shortcuts.par_chunks_mut(width.max(1));
        lists.zip(rows()).enumerate().for_each(|(own, (list, row))| {
            let positions = neighbours
                .rows(row)
                .iter()
                .take(width)
                .map(|&to| neighbours.positions[to as usize]);
            let nearest = positions.zip(neighbours.distances(row).iter().copied());
            keep_shortcuts(list, nearest, (own, cores[own]), alpha);
        });
        self.span(Graph { cores, alpha, shortcuts, width }, monitor)
    }

    /// The lightest edges, by plain distance, that join some groups of rows into one, lightest
    /// first. `groups` has a number below the number of rows for each row.
    pub fn bridges(&self, groups: &[u32], monitor: &Monitor) -> Result<Vec<Edge>, Cancelled> {
        let groups = self.tree.rows().iter().map(|&row| groups[row as usize]).collect();
        boruvka::connect(self, &self.search_graph(0, 1.0, 0, monitor)?, groups, monitor)
    }

    fn span(&self, graph: Graph, monitor: &Monitor) -> Result<SpanningTree, Cancelled> {
        let edges =
            boruvka::connect(self, &graph, (0..self.space.len() as u32).collect(), monitor)?;
        Ok(SpanningTree { core_distances: self.by_row(&graph.cores), edges })
    }

    fn search_graph(
        &self,
        k: usize,
        alpha: f64,
        width: usize,
        monitor: &Monitor,
    ) -> Result<Graph, Cancelled> {
        let len = self.space.len();
        if k == 0 || k >= len {
            let cores = vec![if k == 0 { 0.0 } else { f64::INFINITY }; len];
            return Ok(Graph { cores, alpha, shortcuts: Vec::new(), width: 0 });
        }
        let (mut cores, mut shortcuts) = (vec![0.0; len], vec![0; len * width]);
        let nearest = Nearest::new(self, k);
        let lists = (self.tree.split(&mut cores, 1), self.tree.split(&mut shortcuts, width));
        let stage = (monitor, "finding core distances");
        let (room, ruler) = (|| nearest.shortlists(), self.space.ruler);
        self.for_each_block_with(stage, lists, room, |searcher, shortlists, block, lists| {
            let (cores, shortcuts) = lists;
            shortlists.search_around(searcher, block);
            for (query, (core, own)) in cores.iter_mut().zip(self.tree.block(block)).enumerate() {
                let found = shortlists.of(query);
                *core =
                    if found.len() < k { f64::INFINITY } else { ruler.distance(furthest(found)) };
                let closest = nearest.first(found, width).iter();
                let closest = closest.map(|found| (found.position, ruler.distance(found.reduced)));
                keep_shortcuts(
                    &mut shortcuts[query * width..][..width],
                    closest,
                    (own, *core),
                    alpha,
                );
            }
        })?;
        Ok(Graph { cores, alpha, shortcuts, width })
    }

    fn by_row(&self, by_position: &[f64]) -> Vec<f64> {
        let positions = self.tree.positions().into_par_iter().with_min_len(MIN_TASK);
        positions.map(|position| by_position[position as usize]).collect()
    }
}

/// Keeps those of the `nearest` positions whose distance plays no part in their edge's weight.
fn keep_shortcuts(
    list: &mut [u32],
    nearest: impl Iterator<Item = (u32, f64)>,
    (own, core): (usize, f64),
    alpha: f64,
) {
    let mut close = nearest.filter(|(_, distance)| alpha >= 1.0 || distance / alpha <= core);
    list.fill_with(|| close.next().map_or(own as u32, |(position, _)| position));
}
