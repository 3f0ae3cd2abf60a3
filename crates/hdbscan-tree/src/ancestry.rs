use std::ops::Range;

use crate::CondensedTree;

/// Answers questions about the ancestors of a condensed tree's nodes in logarithmic time, however
/// deep the tree is.
pub(crate) struct Ancestry {
    tree: CondensedTree,
    /// An ancestor of each node, spaced as in a skew-binary list (Myers, 1983).
    jumps: Vec<usize>,
    /// The leaves under each node, numbered from left to right.
    leaves: Vec<Range<usize>>,
}

impl Ancestry {
    pub(crate) fn new(tree: &CondensedTree) -> Self {
        let nodes = tree.nodes();
        let mut widths = vec![0; nodes.len()];
        for (id, node) in nodes.iter().enumerate().rev() {
            widths[id] = widths[node.children()].iter().sum::<usize>().max(1);
        }
        let mut leaves = vec![0..widths[0]; nodes.len()];
        let (mut jumps, mut depths) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        for (id, node) in nodes.iter().enumerate() {
            let (near, far) = (jumps[id], jumps[jumps[id]]);
            let evenly_spaced = depths[id] - depths[near] == depths[near] - depths[far];
            let mut start = leaves[id].start;
            for child in node.children() {
                jumps[child] = if evenly_spaced { far } else { id };
                depths[child] = depths[id] + 1;
                leaves[child] = start..start + widths[child];
                start += widths[child];
            }
        }
        Self { tree: tree.clone(), jumps, leaves }
    }

    /// The nearest of `node` and its ancestors that passes `test`, or else the root. The ancestors
    /// of a node that passes must pass too.
    pub(crate) fn find_ancestor(&self, mut node: usize, test: impl Fn(usize) -> bool) -> usize {
        while let Some(parent) = self.tree.nodes()[node].parent().filter(|_| !test(node)) {
            node = if test(self.jumps[node]) { parent } else { self.jumps[node] };
        }
        node
    }

    /// The weight at which the branches of two nodes part, unless one lies under the other.
    pub(crate) fn merge_weight(&self, a: usize, b: usize) -> Option<f64> {
        let inner = &self.leaves[b];
        let holds_b = |id: usize| {
            let outer = &self.leaves[id];
            outer.start <= inner.start && inner.end <= outer.end
        };
        let common = self.find_ancestor(a, holds_b);
        (common != a && common != b).then(|| self.tree.nodes()[common].death())
    }
}
