//! Core distances, and the minimum spanning tree under mutual reachability.
//!
//! The search for a point's core distance also finds its nearest neighbours. An edge to one of them
//! weighs just the greater of the two core distances, so Borůvka's algorithm gets those edges to
//! try before it searches.

use rayon::prelude::*;
use types::Monitor;

use crate::boruvka::{self, ReachabilityGraph};
use crate::nearest::{Nearest, furthest};
use crate::neighbours::{Origin, Queries};
use crate::{Edge, Error, Index, MIN_TASK, Neighbours, SpanningTree, memory};

/// The most neighbours of a point that are kept as its likely edges.
const MAX_NEIGHBOUR_EDGES: usize = 16;

impl Index<'_> {
    /// Each row's distance to its `k`-th nearest other row: 0 for `k` = 0, and infinite if there
    /// is none. The memory that this takes does not grow with `k` times the number of rows.
    pub fn try_core_distances(&self, k: usize, monitor: &Monitor) -> Result<Vec<f64>, Error> {
        let graph = self.search_graph(k, 1.0, 0, monitor)?;
        Ok(by_row(&graph.cores, &self.tree.positions()))
    }

    /// The exact minimum spanning tree where an edge weighs the most of its length over `alpha`
    /// and its ends' [core distances](Self::try_core_distances). `alpha` must be above 0.
    pub fn try_spanning_tree(
        &self,
        k: usize,
        alpha: f64,
        monitor: &Monitor,
    ) -> Result<SpanningTree, Error> {
        check_alpha(alpha)?;
        let graph = self.search_graph(k, alpha, k.min(MAX_NEIGHBOUR_EDGES), monitor)?;
        let edges = self.span(&graph, monitor)?;
        Ok(SpanningTree { core_distances: by_row(&graph.cores, &self.tree.positions()), edges })
    }

    /// As [`Self::try_spanning_tree`], with the core distances that `neighbours` give. Those must
    /// list `k` or more of each row's neighbours, by this index's metric. If they were
    /// [given](Neighbours::new) and are approximate, the tree is exact for their core distances.
    pub fn try_spanning_tree_from(
        &self,
        neighbours: &Neighbours,
        k: usize,
        alpha: f64,
        monitor: &Monitor,
    ) -> Result<SpanningTree, Error> {
        check_alpha(alpha)?;
        neighbours.check(self.space.len(), k)?;
        let rows = || self.tree.rows().par_iter().with_min_len(MIN_TASK).map(|&row| row as usize);
        let cores: Vec<f64> = rows().map(|row| neighbours.core_distance(row, k)).collect();

        let (positions, width) = (self.tree.positions(), k.min(MAX_NEIGHBOUR_EDGES));
        let is_given = neighbours.origin() == Origin::Given;
        let mut neighbour_edges = vec![0; cores.len() * width];
        let lists = neighbour_edges.par_chunks_mut(width.max(1));
        lists.zip(rows()).enumerate().for_each(|(own, (list, row))| {
            let nearest = neighbours.rows(row).iter().map(|&to| to as usize).take(width);
            let core = cores[own];
            if is_given {
                // The search must be able to confirm these edges, so our own distance decides.
                let measured = nearest.map(|to| (positions[to], self.space.distance(row, to)));
                let within_core = measured.filter(|&(_, distance)| distance <= core);
                keep_neighbour_edges(list, within_core, own, core, alpha);
            } else {
                let distances = neighbours.distances(row).iter().copied();
                let listed = nearest.map(|to| positions[to]).zip(distances);
                keep_neighbour_edges(list, listed, own, core, alpha);
            }
        });
        let graph = ReachabilityGraph { cores, alpha, neighbour_edges, width };
        let edges = self.span(&graph, monitor)?;
        Ok(SpanningTree { core_distances: by_row(&graph.cores, &positions), edges })
    }

    /// The lightest edges, by plain distance, that join some groups of rows into one, lightest
    /// first. `groups` has a number below the number of rows for each row.
    #[doc(alias = "connect_components")]
    pub fn try_bridges(&self, groups: &[u32], monitor: &Monitor) -> Result<Vec<Edge>, Error> {
        let rows = self.space.len();
        if groups.len() != rows {
            return Err(Error::GroupCount { groups: groups.len(), rows });
        }
        if let Some(row) = groups.iter().position(|&group| group as usize >= rows) {
            return Err(Error::Group { row, group: groups[row], rows });
        }
        let groups = self.tree.rows().iter().map(|&row| groups[row as usize]).collect();
        Ok(boruvka::connect(self, &self.search_graph(0, 1.0, 0, monitor)?, groups, monitor)?)
    }

    fn span(&self, graph: &ReachabilityGraph, monitor: &Monitor) -> Result<Vec<Edge>, Error> {
        Ok(boruvka::connect(self, graph, (0..self.space.len() as u32).collect(), monitor)?)
    }

    /// Finds the core distances, and `width` neighbour edges for each point.
    fn search_graph(
        &self,
        k: usize,
        alpha: f64,
        width: usize,
        monitor: &Monitor,
    ) -> Result<ReachabilityGraph, Error> {
        let len = self.space.len();
        if k == 0 || k >= len {
            let cores = vec![if k == 0 { 0.0 } else { f64::INFINITY }; len];
            return Ok(ReachabilityGraph { cores, alpha, neighbour_edges: Vec::new(), width: 0 });
        }
        memory::check_bytes(len, k, Nearest::scratch_bytes(len, k))?;
        let (mut cores, mut neighbour_edges) = (vec![0.0; len], vec![0; len * width]);
        let queries = Queries::Own(&self.tree);
        let nearest = Nearest::new(self, &queries, k, monitor)?;
        let reduction = &self.space.reduction;
        self.for_each_block_with(
            monitor,
            "finding core distances",
            (self.tree.split(&mut cores, 1), self.tree.split(&mut neighbour_edges, width)),
            || nearest.candidate_lists(),
            |searcher, candidates, block, (cores, neighbour_edges)| {
                candidates.search(searcher, &queries, block);
                for (query, own) in self.tree.block(block).enumerate() {
                    let found = candidates.of(query);
                    cores[query] = if found.len() < k {
                        f64::INFINITY
                    } else {
                        reduction.distance(furthest(found))
                    };
                    let closest = nearest.first(found, width).iter();
                    let closest = closest.map(|to| (to.position, reduction.distance(to.reduced)));
                    let list = &mut neighbour_edges[query * width..][..width];
                    keep_neighbour_edges(list, closest, own, cores[query], alpha);
                }
            },
        )?;
        Ok(ReachabilityGraph { cores, alpha, neighbour_edges, width })
    }
}

fn check_alpha(alpha: f64) -> Result<(), Error> {
    if alpha > 0.0 { Ok(()) } else { Err(Error::Alpha { alpha }) }
}

fn by_row(by_position: &[f64], positions: &[u32]) -> Vec<f64> {
    let positions = positions.par_iter().with_min_len(MIN_TASK);
    positions.map(|&position| by_position[position as usize]).collect()
}

/// Keeps those of the `nearest` positions whose distance plays no part in their edge's weight.
fn keep_neighbour_edges(
    list: &mut [u32],
    nearest: impl Iterator<Item = (u32, f64)>,
    own: usize,
    core: f64,
    alpha: f64,
) {
    let mut close = nearest.filter(|(_, distance)| alpha >= 1.0 || distance / alpha <= core);
    list.fill_with(|| close.next().map_or(own as u32, |(position, _)| position));
}
