use std::sync::Arc;

use spatial::Edge;
use types::Metric;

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

/// A connected piece of the spanning tree, which falls apart when the edges of `weight` are cut.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) parent: u32,
    pub(crate) size: u32,
    pub(crate) weight: f64,
}

/// The single-linkage tree in which equal weights are one step, so that a piece may have many
/// children, each strictly lighter than itself.
#[derive(Debug)]
pub(crate) struct Dendrogram {
    /// Heaviest first. The first is the root, and is its own parent.
    pub(crate) pieces: Vec<Piece>,
    /// The smallest piece that holds each point.
    pub(crate) piece_of_point: Vec<u32>,
}

impl Dendrogram {
    fn new(len: usize, edges: &[Edge]) -> Self {
        // First a binary tree, with a merge for each edge and a last one for whatever is left.
        let last = edges.len() as u32;
        let mut parents = vec![last; len + edges.len()];
        let mut sizes = Vec::with_capacity(edges.len());
        let mut forest = Forest::new(len);
        for (merge, edge) in edges.iter().enumerate() {
            let join = forest.join(edge.ends()).expect("a spanning tree has no cycle");
            join.children.iter().for_each(|&child| parents[child as usize] = merge as u32);
            sizes.push(join.size);
        }

        // Then, from the top, each merge that weighs as much as its parent becomes part of it.
        let connected = !edges.is_empty() && edges.len() + 1 == len;
        let weight = if connected { edges[edges.len() - 1].weight() } else { f64::INFINITY };
        let mut pieces = vec![Piece { parent: 0, size: len as u32, weight }];
        let mut piece_of_merge = vec![0_u32; edges.len() + 1];
        for (merge, edge) in edges.iter().enumerate().rev() {
            let parent = piece_of_merge[parents[len + merge] as usize];
            piece_of_merge[merge] = if pieces[parent as usize].weight == edge.weight() {
                parent
            } else {
                pieces.push(Piece { parent, size: sizes[merge], weight: edge.weight() });
                pieces.len() as u32 - 1
            };
        }
        let piece_of_point = parents[..len].iter().map(|&merge| piece_of_merge[merge as usize]);
        Self { pieces, piece_of_point: piece_of_point.collect() }
    }
}

/// A union-find that numbers its sets as SciPy does: the points, then each join in turn.
pub(crate) struct Forest {
    slots: Vec<Slot>,
    next_name: u32,
}

#[derive(Clone, Copy)]
struct Slot {
    /// A point nearer the root or, at a root, minus the size of the set.
    link: i32,
    name: u32,
}

/// Two sets that became one.
pub(crate) struct Join {
    pub(crate) children: [u32; 2],
    pub(crate) size: u32,
}

impl Forest {
    pub(crate) fn new(len: usize) -> Self {
        let len = len as u32;
        Self { slots: (0..len).map(|name| Slot { link: -1, name }).collect(), next_name: len }
    }

    /// Joins the sets of two points, unless they are the same.
    #[inline]
    pub(crate) fn join(&mut self, (a, b): (usize, usize)) -> Option<Join> {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            return None;
        }
        let (slot_a, slot_b) = (self.slots[a], self.slots[b]);
        let (larger, smaller) = if slot_a.link <= slot_b.link { (a, b) } else { (b, a) };
        let link = slot_a.link + slot_b.link;
        self.slots[smaller].link = larger as i32;
        self.slots[larger] = Slot { link, name: self.next_name };
        self.next_name += 1;
        Some(Join { children: [slot_a.name, slot_b.name], size: link.unsigned_abs() })
    }

    #[inline]
    fn root(&mut self, mut point: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.slots[point].link) {
            let Ok(grandparent) = usize::try_from(self.slots[parent].link) else { return parent };
            self.slots[point].link = grandparent as i32;
            point = grandparent;
        }
        point
    }
}
