use spatial::{Pairwise, Space, vectorized};
use types::{Cancelled, Stage};

use super::core_distance::core_distances;
use crate::lanes;
use crate::tiles::{TARGETS, pieces};

/// The nodes that are not leaves in a cluster's minimum spanning tree under mutual reachability.
#[derive(Debug)]
pub(super) struct InternalNodes {
    /// Their rows. A cluster of two has none, so there the first stands in.
    pub(super) rows: Vec<u32>,
    pub(super) cores: Vec<f64>,
    /// The longest edge between internal nodes or, if there is no such edge, the longest of all.
    pub(super) sparseness: f64,
}

impl InternalNodes {
    /// One step of progress for a row's core distance and one for its edge.
    pub(super) const STEPS_PER_ROW: usize = 2;

    pub(super) fn new(
        space: &Space,
        rows: &[u32],
        dim: usize,
        stage: &Stage,
    ) -> Result<Self, Cancelled> {
        let pairwise = Pairwise::new(space, rows);
        let cores = core_distances(&pairwise, rows.len(), dim, stage)?;
        let edges = spanning_tree(space, rows, pairwise, &cores, stage)?;

        let mut degrees = vec![0_u32; rows.len()];
        edges.iter().flat_map(|edge| edge.ends).for_each(|node| degrees[node] += 1);
        let is_internal = |node: &usize| degrees[*node] > 1 || (rows.len(), *node) == (2, 0);
        let internal_edges = edges.iter().filter(|edge| edge.ends.iter().all(is_internal));
        let sparseness = (internal_edges.map(|edge| edge.weight).reduce(f64::max))
            .unwrap_or_else(|| edges.iter().map(|edge| edge.weight).fold(0.0, f64::max));
        let (rows, cores) =
            (0..rows.len()).filter(is_internal).map(|node| (rows[node], cores[node])).unzip();
        Ok(Self { rows, cores, sparseness })
    }
}

struct Edge {
    ends: [usize; 2],
    weight: f64,
}

/// Prim's algorithm from the first row.
///
/// Most weights are core distances, so ties abound, and they decide which nodes are leaves. The
/// lowest row wins both as the next node and as its parent, which is the tree that
/// `hdbscan.validity_index` builds.
fn spanning_tree<'a>(
    space: &'a Space,
    rows: &[u32],
    mut pairwise: Pairwise<'a>,
    cores: &[f64],
    stage: &Stage,
) -> Result<Vec<Edge>, Cancelled> {
    let mut frontier = Frontier::new(cores);
    let mut edges = Vec::with_capacity(rows.len() - 1);
    let mut newest = 0;
    for outside in (1..rows.len()).rev() {
        if frontier.nodes.len() > outside + outside / 8 + 64 {
            newest = frontier.compact(newest);
            let rows: Vec<u32> = frontier.nodes.iter().map(|&node| rows[node]).collect();
            pairwise = Pairwise::new(space, &rows);
        }
        stage.advance(1)?;
        newest = frontier.grow_from(newest, &pairwise);
        edges.push(frontier.edge(newest));
    }
    stage.advance(1)?;
    Ok(edges)
}

/// The nodes outside the tree, in row order, each with its best edge into the tree.
///
/// A node that joins keeps its slot until the next compaction, with an infinite core distance and
/// weight. True infinities are held as `f64::MAX`, so that they still come first.
struct Frontier {
    nodes: Vec<usize>,
    cores: Vec<f64>,
    weights: Vec<f64>,
    parents: Vec<usize>,
    distances: Vec<f64>,
}

impl Frontier {
    const JOINED: f64 = f64::INFINITY;

    fn new(cores: &[f64]) -> Self {
        Self {
            nodes: (0..cores.len()).collect(),
            cores: cores.iter().map(|core| core.min(f64::MAX)).collect(),
            weights: vec![f64::MAX; cores.len()],
            parents: vec![0; cores.len()],
            distances: vec![0.0; cores.len().min(TARGETS)],
        }
    }

    /// Moves the node in `slot` into the tree, and returns the slot of the next one.
    fn grow_from(&mut self, slot: usize, pairwise: &Pairwise) -> usize {
        let (node, own_core) = (self.nodes[slot], self.cores[slot]);
        (self.cores[slot], self.weights[slot]) = (Self::JOINED, Self::JOINED);

        let (mut lightest, mut lightest_from) = (Self::JOINED, 0);
        for slots in pieces(0..self.nodes.len(), TARGETS) {
            let distances = &mut self.distances[..slots.len()];
            pairwise.distances(slot..slot + 1, slots.clone(), distances);
            let weights = &mut self.weights[slots.clone()];
            let (parents, cores) = (&mut self.parents[slots.clone()], &self.cores[slots.clone()]);
            let least = vectorized(
                #[inline(always)]
                || {
                    let offers = distances.iter().zip(cores);
                    for ((weight, parent), (&distance, &core)) in
                        weights.iter_mut().zip(parents).zip(offers)
                    {
                        let offer = lanes::max(lanes::max(distance, own_core), core);
                        let better = (offer < *weight) | ((offer == *weight) & (node < *parent));
                        *parent = if better { node } else { *parent };
                        *weight = lanes::min(*weight, offer);
                    }
                    lanes::least(weights)
                },
            );
            if least < lightest {
                (lightest, lightest_from) = (least, slots.start);
            }
        }
        let before = self.weights[lightest_from..].iter().take_while(|&&weight| weight > lightest);
        lightest_from + before.count()
    }

    fn edge(&self, slot: usize) -> Edge {
        let weight =
            if self.weights[slot] == f64::MAX { f64::INFINITY } else { self.weights[slot] };
        Edge { ends: [self.parents[slot], self.nodes[slot]], weight }
    }

    /// Drops the nodes that have joined, and returns the new place of `slot`.
    fn compact(&mut self, slot: usize) -> usize {
        fn keep<T: Copy>(values: &[T], slots: &[usize]) -> Vec<T> {
            slots.iter().map(|&slot| values[slot]).collect()
        }
        let kept: Vec<_> =
            (0..self.nodes.len()).filter(|&s| self.cores[s] != Self::JOINED).collect();
        (self.nodes, self.cores) = (keep(&self.nodes, &kept), keep(&self.cores, &kept));
        (self.weights, self.parents) = (keep(&self.weights, &kept), keep(&self.parents, &kept));
        kept.partition_point(|&other| other < slot)
    }
}
