//! The spanning forest under dialectical distance.
//!
//! Its definition is Kruskal's algorithm over the candidates in a strict order. Borůvka's finds the
//! same edges without sorting the rest. Points go by their positions in the index here, where
//! neighbours are close in memory too.

use std::cmp::Ordering;

use rayon::prelude::*;
use spatial::union_find::UnionFind;
use spatial::{Edge, Neighbours};
use types::{Cancelled, Monitor};

use crate::ranks::{candidates, rank};
use crate::{EPSILON, Error};

/// The points whose candidates one task gathers.
const BATCH: usize = 1024;

/// A neighbour's row and distance, and the candidate edge to it.
pub(crate) const BYTES_PER_NEIGHBOUR: usize =
    size_of::<u32>() + size_of::<f64>() + size_of::<Link>();

/// The forest's edges in the order of their merges, and a number for each row's tree.
pub(crate) fn span(
    neighbours: Neighbours,
    rows: &[u32],
    positions: Vec<u32>,
    monitor: &Monitor,
) -> Result<(Vec<Edge>, Vec<u32>), Error> {
    let graph = Graph { neighbours, rows, positions };
    let mut trees = UnionFind::new(graph.rows.len());
    let mut edges = graph.join_mutual_neighbours(&mut trees);
    let links = graph.links_between(&trees.roots(), monitor)?;
    let mut kept = graph.lightest_forest(links, &mut trees, monitor)?;
    kept.par_sort_unstable_by(|a, b| graph.order(a, b));
    edges.extend(kept.iter().map(|link| {
        let [from, to] = [link.from, link.to].map(|end| graph.rows[end as usize] as usize);
        Edge::new(from, to, link.weight)
    }));
    let trees = trees.roots();
    Ok((edges, graph.positions.iter().map(|&position| trees[position as usize]).collect()))
}

struct Graph<'a> {
    neighbours: Neighbours,
    /// The row at each position.
    rows: &'a [u32],
    /// The position of each row.
    positions: Vec<u32>,
}

/// A candidate edge between two positions.
#[derive(Clone, Copy)]
struct Link {
    weight: f64,
    from: u32,
    to: u32,
}

impl Graph<'_> {
    /// The first edges join duplicates, and nearest neighbours that rank each other alike, from
    /// the last row to the first.
    fn join_mutual_neighbours(&self, trees: &mut UnionFind) -> Vec<Edge> {
        let mut edges = Vec::with_capacity(self.rows.len());
        for row in (0..self.rows.len()).rev() {
            let ours = self.neighbours.distances(row);
            let list = self.neighbours.rows(row).iter().map(|&other| other as usize).zip(ours);
            for (other, &distance) in list.take_while(|&(_, &d)| d <= ours[0] + EPSILON) {
                let [here, there] =
                    [row, other].map(|end| trees.find(self.positions[end] as usize));
                if here == there {
                    continue;
                }
                let theirs = self.neighbours.distances(other);
                if theirs.first().is_some_and(|nearest| nearest + EPSILON < distance) {
                    break;
                }
                if distance == 0.0 || rank(ours, distance) == rank(theirs, distance) {
                    trees.union(here, there);
                    edges.push(Edge::new(row, other, distance));
                }
            }
        }
        edges
    }

    /// Every candidate whose ends are in different `trees`, in batches.
    fn links_between(&self, trees: &[u32], monitor: &Monitor) -> Result<Vec<Vec<Link>>, Cancelled> {
        let stage = monitor.stage("ranking neighbours", self.rows.len());
        let gather = |rows: &[u32]| {
            let entries = rows.iter().map(|&row| self.neighbours.rows(row as usize).len()).sum();
            let mut links = Vec::with_capacity(entries);
            for &row in rows {
                let from = self.positions[row as usize];
                for (other, weight) in candidates(&self.neighbours, row as usize) {
                    let to = self.positions[other];
                    if trees[from as usize] != trees[to as usize] {
                        links.push(Link { weight, from, to });
                    }
                }
            }
            stage.advance(rows.len()).map(|()| links)
        };
        self.rows.par_chunks(BATCH).map(gather).collect()
    }

    /// Joins each tree along its first link in order, until no link is left between two trees.
    fn lightest_forest(
        &self,
        mut batches: Vec<Vec<Link>>,
        trees: &mut UnionFind,
        monitor: &Monitor,
    ) -> Result<Vec<Link>, Cancelled> {
        let mut kept = Vec::with_capacity(self.rows.len());
        let mut lightest_edges: Vec<Option<Link>> = vec![None; self.rows.len()];
        while batches.iter().any(|links| !links.is_empty()) {
            monitor.check()?;
            let tree_of = trees.roots();
            batches.par_iter_mut().for_each(|links| {
                links.retain(|link| tree_of[link.from as usize] != tree_of[link.to as usize]);
            });
            for link in batches.iter().flatten() {
                for end in [link.from, link.to] {
                    let lightest = &mut lightest_edges[tree_of[end as usize] as usize];
                    if lightest.as_ref().is_none_or(|best| self.precedes(link, best)) {
                        *lightest = Some(*link);
                    }
                }
            }
            let chosen = lightest_edges.iter_mut().filter_map(Option::take);
            kept.extend(chosen.filter(|l| trees.union(l.from as usize, l.to as usize).is_some()));
        }
        Ok(kept)
    }

    #[inline]
    fn precedes(&self, a: &Link, b: &Link) -> bool {
        a.weight <= b.weight && self.order(a, b).is_lt()
    }

    /// By weight, then by the row that the link leaves, then by its place in that row's list.
    #[inline]
    fn order(&self, a: &Link, b: &Link) -> Ordering {
        let row = |position: u32| self.rows[position as usize];
        let slot = |link: &Link| {
            let list = self.neighbours.rows(row(link.from) as usize);
            list.iter().position(|&other| other == row(link.to))
        };
        (a.weight.total_cmp(&b.weight))
            .then_with(|| row(a.from).cmp(&row(b.from)))
            .then_with(|| slot(a).cmp(&slot(b)))
    }
}
