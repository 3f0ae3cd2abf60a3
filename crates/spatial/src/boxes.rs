//! Bounding boxes, from which a search knows that a node is beyond a query's radius.
//!
//! Each box is fitted to its points, not to the grid cell that they came from. So it is a true
//! bound however the tree was cut.

use crate::tree::{Node, Tree};

/// The lowest and the highest value on one axis.
pub(crate) type Interval = [f64; 2];

pub(crate) const EMPTY: Interval = [f64::INFINITY, f64::NEG_INFINITY];

#[inline]
pub(crate) fn widen([low, high]: &mut Interval, more: Interval) {
    // Unlike `min` and `max`, which mind NaN, these are one instruction each.
    *low = if more[0] < *low { more[0] } else { *low };
    *high = if more[1] > *high { more[1] } else { *high };
}

/// An axis, and the value on it that lies between the children of a node.
type Cut = (usize, f64);

/// The bounding box of each node of a [`Tree`].
pub(crate) struct Boxes {
    sides: Vec<Interval>,
    cuts: Vec<Cut>,
    dim: usize,
}

impl Boxes {
    /// `enclose` widens a box to hold the points of a block.
    pub(crate) fn new(
        tree: &Tree,
        dim: usize,
        enclose: impl Fn(usize, &mut [Interval]) + Sync,
    ) -> Self {
        let mut cuts = vec![(0, 0.0); tree.root().map_or(0, Node::size)];
        let mut sides = vec![[0.0; 2]; cuts.len() * dim];
        if let Some(root) = tree.root() {
            fill(tree, root, &mut sides, &mut cuts, &enclose);
        }
        Self { sides, cuts, dim }
    }

    #[inline]
    pub(crate) fn of(&self, node: Node) -> &[Interval] {
        &self.sides[node.id() * self.dim..][..self.dim]
    }

    /// The children of a node, with the one on the side of `point` first.
    #[inline]
    pub(crate) fn nearer_first(&self, node: Node, [a, b]: [Node; 2], point: &[f64]) -> [Node; 2] {
        let (axis, value) = self.cuts[node.id()];
        if point[axis] <= value { [a, b] } else { [b, a] }
    }
}

fn fill(
    tree: &Tree,
    node: Node,
    sides: &mut [Interval],
    cuts: &mut [Cut],
    enclose: &(impl Fn(usize, &mut [Interval]) + Sync),
) {
    let dim = sides.len() / cuts.len();
    let (own, below) = sides.split_at_mut(dim);
    let Some([first, second]) = tree.children(node) else {
        own.fill(EMPTY);
        return enclose(node.blocks().start, own);
    };
    let (before, after) = below.split_at_mut(first.size() * dim);
    let (cuts_before, cuts_after) = cuts[1..].split_at_mut(first.size());
    tree.join(
        node,
        || fill(tree, first, before, cuts_before, enclose),
        || fill(tree, second, after, cuts_after, enclose),
    );
    own.copy_from_slice(&before[..dim]);
    own.iter_mut().zip(&*after).for_each(|(side, &more)| widen(side, more));

    let gap = |axis: usize| after[axis][0] - before[axis][1];
    let axis = (0..dim).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
    cuts[0] = (axis, before[axis][1].midpoint(after[axis][0]));
}
