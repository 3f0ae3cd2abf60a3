//! The hierarchy that a list of edges makes, and the test of which of its nodes are clusters.

use spatial::Edge;
use spatial::union_find::UnionFind;

use crate::{EPSILON, Error};

/// A hierarchy of points, with its clusters marked. Edge number `t` makes node number `t`.
///
/// It is a forest where groups of points are in none of each other's neighbour lists: see
/// [`Druhg::connect`](crate::Druhg::connect).
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    edges: Vec<Edge>,
    pub(crate) nodes: Vec<Node>,
    /// The first node that holds each point.
    pub(crate) first_nodes: Vec<Option<u32>>,
    recall: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub(crate) parent: Option<u32>,
    pub(crate) size: u32,
    pub(crate) is_cluster: bool,
}

/// What a growing tree remembers of its edges since its parts last passed as clusters.
#[derive(Clone, Copy)]
struct Subtree {
    /// Its top, unless it is a lone point.
    node: Option<u32>,
    points: u32,
    open_edges: u32,
    /// The sum of 1 / weight over the open edges at which a side passed.
    reciprocals: f64,
}

impl Subtree {
    const POINT: Self = Self { node: None, points: 1, open_edges: 0, reciprocals: 0.0 };

    /// Whether meeting `other` at `weight` sets this side apart. Weights of 0 make infinities and
    /// NaN, by which duplicates fail until their first edge of some length.
    fn passes(self, other: Self, weight: f64) -> bool {
        let edges = f64::from(self.open_edges + other.open_edges + 1);
        let contrast =
            weight * self.reciprocals * f64::from(self.open_edges) * f64::from(other.points)
                / edges;
        self.node.is_none() || contrast > f64::from(self.points - 1) + EPSILON
    }
}

impl Tree {
    /// The hierarchy of `len` points that merging along `edges`, in their order, makes.
    pub fn new(len: usize, edges: Vec<Edge>) -> Result<Self, Error> {
        if len > types::MAX_ROWS {
            return Err(Error::TooManyPoints { len });
        }
        let (mut sets, mut subtrees) = (UnionFind::new(len), vec![Subtree::POINT; len]);
        let (mut nodes, mut first_nodes) =
            (Vec::<Node>::with_capacity(edges.len()), vec![None; len]);
        for (number, edge) in edges.iter().enumerate() {
            let ((a, b), weight) = (edge.ends(), edge.weight());
            if a.max(b) >= len || weight.is_nan() || weight < 0.0 {
                return Err(Error::NotAForest { number });
            }
            let (root_a, root_b) = (sets.find(a), sets.find(b));
            if root_a == root_b {
                return Err(Error::NotAForest { number });
            }
            let (left, right) = (subtrees[root_a], subtrees[root_b]);

            let (node, points) = (Some(number as u32), left.points + right.points);
            let mut merged = Subtree { node, points, open_edges: 1, reciprocals: 0.0 };
            let mut any_passed = false;
            for (end, side, other) in [(a, left, right), (b, right, left)] {
                let passed = side.passes(other, weight);
                any_passed |= passed;
                if !passed {
                    merged.open_edges += side.open_edges;
                    merged.reciprocals += side.reciprocals;
                }
                match side.node.map(|top| &mut nodes[top as usize]) {
                    Some(top) => (top.parent, top.is_cluster) = (node, passed),
                    None => first_nodes[end] = node,
                }
            }
            if any_passed {
                merged.reciprocals += 1.0 / weight.abs();
            }
            subtrees[sets.link(root_a, root_b)] = merged;
            nodes.push(Node { parent: None, size: points, is_cluster: false });
        }
        Ok(Self { edges, nodes, first_nodes, recall: None })
    }

    pub(crate) fn with_recall(self, recall: f64) -> Self {
        Self { recall: Some(recall), ..self }
    }

    /// If the neighbours were [approximate](crate::Druhg::approximate), the share of them that were
    /// true ones in a sample of the rows.
    pub fn recall(&self) -> Option<f64> {
        self.recall
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.first_nodes.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.first_nodes.is_empty()
    }

    /// The edges in the order of their merges: mutual nearest neighbours, then the rest by weight,
    /// then any that connect.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The number of separate trees. None of them is reported whole.
    pub fn components(&self) -> usize {
        self.len() - self.edges.len()
    }

    /// The number and the size of each node that is a cluster, in rising order of number.
    pub fn clusters(&self) -> impl Iterator<Item = (usize, usize)> {
        let clusters = self.nodes.iter().enumerate().filter(|(_, node)| node.is_cluster);
        clusters.map(|(number, node)| (number, node.size as usize))
    }
}
