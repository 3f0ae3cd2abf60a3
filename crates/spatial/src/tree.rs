//! The shape of the index: an order of the rows, cut into blocks under a binary tree.
//!
//! Every node covers consecutive blocks, and every block consecutive positions. So data that is
//! kept by position splits into one slice for each block, which threads can fill without locks.
//! The tree holds no coordinates: boxes and panels are kept beside it, by node and by block.

use std::ops::Range;

use rayon::prelude::*;

use crate::mask::Mask;

/// A run of neighbouring blocks: a leaf of a [`Tree`] if it is one block, or else the parent of
/// two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    id: u32,
    first: u32,
    end: u32,
}

impl Node {
    /// The node's number. Each node is followed by its first child's nodes, then by its second's.
    #[inline]
    pub fn id(self) -> usize {
        self.id as usize
    }

    /// The blocks under this node.
    #[inline]
    pub fn blocks(self) -> Range<usize> {
        self.first as usize..self.end as usize
    }

    /// The number of nodes under this one, itself included.
    pub(crate) fn size(self) -> usize {
        2 * self.blocks().len() - 1
    }
}

/// The rows, reordered so that near points stand together, and cut into *blocks* under a binary
/// tree. A row's place in that order is its *position*.
#[derive(Debug)]
pub struct Tree {
    rows: Vec<u32>,
    /// The first position of each block, and the end of the last.
    starts: Vec<u32>,
    /// For each node, the first block of its second child.
    middles: Vec<u32>,
    /// For each block, the id of its node.
    leaves: Vec<u32>,
}

impl Tree {
    /// `sizes` has the number of points of each node, in the order of their ids. Those of at most
    /// `block_size` points are the leaves.
    pub(crate) fn new(rows: Vec<u32>, sizes: &[u32], block_size: usize) -> Self {
        let mut tree =
            Self { rows, starts: vec![0], middles: vec![0; sizes.len()], leaves: vec![] };
        let mut awaiting_second_child = Vec::new();
        for (id, &size) in sizes.iter().enumerate() {
            if size as usize > block_size {
                awaiting_second_child.push(id);
                continue;
            }
            tree.starts.push(tree.starts[tree.leaves.len()] + size);
            tree.leaves.push(id as u32);
            if let Some(parent) = awaiting_second_child.pop() {
                tree.middles[parent] = tree.leaves.len() as u32;
            }
        }
        tree
    }

    /// A balanced tree over the rows as they stand, for input without coordinates.
    pub(crate) fn unordered(len: usize) -> Self {
        let rows = Vec::from_iter(0..len as u32);
        let mut sizes = Vec::new();
        let mut pending = Vec::from_iter((!rows.is_empty()).then_some(rows.len()));
        while let Some(size) = pending.pop() {
            sizes.push(size as u32);
            if size > Mask::LANES {
                let half = (size / 2).next_multiple_of(Mask::LANES);
                pending.extend([size - half, half]);
            }
        }
        Self::new(rows, &sizes, Mask::LANES)
    }

    /// The row at each position.
    #[inline]
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// The position of each row.
    pub fn positions(&self) -> Vec<u32> {
        use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
        let rows = || self.rows.par_iter().with_min_len(crate::MIN_TASK);
        let positions: Vec<_> = rows().map(|_| AtomicU32::new(0)).collect();
        rows().enumerate().for_each(|(at, &row)| positions[row as usize].store(at as u32, Relaxed));
        positions.into_iter().map(AtomicU32::into_inner).collect()
    }

    /// The number of blocks.
    #[inline]
    pub fn block_count(&self) -> usize {
        self.leaves.len()
    }

    /// The positions in a block. Lane 0 is the first of them.
    #[inline]
    pub fn block(&self, block: usize) -> Range<usize> {
        self.starts[block] as usize..self.starts[block + 1] as usize
    }

    /// The lanes that a block occupies.
    #[inline]
    pub fn lanes(&self, block: usize) -> Mask {
        Mask::below(self.block(block).len())
    }

    /// The positions under a node.
    #[inline]
    pub fn span(&self, node: Node) -> Range<usize> {
        self.starts[node.first as usize] as usize..self.starts[node.end as usize] as usize
    }

    /// The node over all blocks, unless there are no points.
    #[inline]
    pub fn root(&self) -> Option<Node> {
        (!self.leaves.is_empty()).then_some(Node { id: 0, first: 0, end: self.leaves.len() as u32 })
    }

    /// The node of one block.
    #[inline]
    pub fn leaf(&self, block: usize) -> Node {
        Node { id: self.leaves[block], first: block as u32, end: block as u32 + 1 }
    }

    /// The children of a node, unless it is a leaf.
    #[inline]
    pub fn children(&self, node: Node) -> Option<[Node; 2]> {
        (node.end - node.first > 1).then(|| {
            let middle = self.middles[node.id()];
            let first = Node { id: node.id + 1, first: node.first, end: middle };
            [first, Node { id: first.id + first.size() as u32, first: middle, end: node.end }]
        })
    }

    /// Cuts a list with `width` entries for each position into one slice for each block.
    pub fn split<'v, T>(&self, mut values: &'v mut [T], width: usize) -> Vec<&'v mut [T]> {
        let take = |block| values.split_off_mut(..self.block(block).len() * width);
        (0..self.block_count()).map(take).collect::<Option<_>>().expect("an entry per position")
    }

    /// A value for each node, by id, from the blocks upward.
    pub fn fold<T: Copy + Default + Send>(
        &self,
        of_block: impl Fn(usize) -> T + Sync,
        merge: impl Fn(T, T) -> T + Sync,
    ) -> Vec<T> {
        let mut values = vec![T::default(); self.middles.len()];
        if let Some(root) = self.root() {
            self.fold_into(root, &mut values, &of_block, &merge);
        }
        values
    }

    fn fold_into<T: Copy + Send>(
        &self,
        node: Node,
        values: &mut [T],
        of_block: &(impl Fn(usize) -> T + Sync),
        merge: &(impl Fn(T, T) -> T + Sync),
    ) -> T {
        values[0] = match self.children(node) {
            None => of_block(node.blocks().start),
            Some([first, second]) => {
                let (before, after) = values[1..].split_at_mut(first.size());
                let (a, b) = self.join(
                    node,
                    || self.fold_into(first, before, of_block, merge),
                    || self.fold_into(second, after, of_block, merge),
                );
                merge(a, b)
            }
        };
        values[0]
    }

    /// Does the work on a node's two children, side by side if there is enough of it.
    pub fn join<A: Send, B: Send>(
        &self,
        node: Node,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.span(node).len() > crate::MIN_TASK {
            rayon::join(first, second)
        } else {
            (first(), second())
        }
    }
}
