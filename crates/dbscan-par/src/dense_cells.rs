//! Dense cells: boxes of the index that are at most `eps` across and hold `min_samples` points.
//! All the points of one are core and share a cluster, without a single distance being measured.
//!
//! The classic grid has cells of side eps/√d. The index's nodes are grid cells too, of every size
//! and shrunk to fit their points, so the largest that qualifies is taken wherever there is one.

use spatial::search::Node;

use crate::NONE;
use crate::fit::Job;

/// For each block, the first position of the dense cell that it is in, or [`NONE`].
pub(crate) fn cell_starts(job: &Job<'_>) -> Vec<u32> {
    let tree = job.index.tree();
    let of_block = |block| job.weights.of(tree.block(block).start, tree.lanes(block));
    let node_weights = tree.fold(of_block, u64::saturating_add);
    let mut cell_starts = vec![NONE; tree.block_count()];
    if let Some(root) = tree.root() {
        mark(job, &node_weights, root, &mut cell_starts);
    }
    cell_starts
}

fn mark(job: &Job<'_>, node_weights: &[u64], node: Node, cell_starts: &mut [u32]) {
    let tree = job.index.tree();
    if node_weights[node.id()] < job.weights.threshold {
        return;
    }
    if job.index.diameter(node) <= job.radii[0] {
        cell_starts.fill(tree.span(node).start as u32);
    } else if let Some([first, second]) = tree.children(node) {
        let (before, after) = cell_starts.split_at_mut(first.blocks().len());
        tree.join(
            node,
            || mark(job, node_weights, first, before),
            || mark(job, node_weights, second, after),
        );
    }
}
