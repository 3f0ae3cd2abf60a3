//! From the spanning tree to the single-linkage tree.
//!
//! Merging along the edges, lightest first, gives a binary tree. Merges of equal weight are then
//! collapsed into one node, so the result does not depend on which of several equal edges the
//! spanning tree holds. This is the one serial pass over a fit's edges, so it is laid out for the
//! cache.

use spatial::Edge;
use spatial::union_find::UnionFind;

/// The edges whose ends are fetched together, so that their cache misses overlap.
const BATCH: usize = 64;

/// In place of the group of a point that no edge has reached yet.
const ALONE: u32 = u32::MAX;

/// A connected component of the spanning tree, which splits when the edges of `weight` are cut.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Component {
    pub(crate) parent: u32,
    pub(crate) size: u32,
    pub(crate) weight: f64,
}

/// The single-linkage tree in which equal weights are one step, so that a component may have many
/// children, each strictly lighter than itself.
#[derive(Debug)]
pub(crate) struct Dendrogram {
    /// Heaviest first. The first is the root, and is its own parent.
    pub(crate) components: Vec<Component>,
    /// The smallest component that holds each point.
    pub(crate) component_of_point: Vec<u32>,
}

impl Dendrogram {
    /// `edges` must be a forest, sorted by weight.
    pub(crate) fn new(len: usize, edges: &[Edge]) -> Self {
        let mut by_point = vec![ALONE; len];
        let mut merges = binary_tree(edges, &mut by_point);

        // From the top, each merge that weighs as much as its parent becomes part of it.
        let connected = !edges.is_empty() && edges.len() + 1 == len;
        let weight = if connected { edges[edges.len() - 1].weight() } else { f64::INFINITY };
        let mut components = Vec::with_capacity(edges.len() + 1);
        components.push(Component { parent: 0, size: len as u32, weight });
        by_point.fill(0);
        for (at, edge) in edges.iter().enumerate().rev() {
            // A merge that is done links to its component. The last ones have only the root above.
            let Merge { link, size } = merges[at];
            let parent = merges.get(link as usize).map_or(0, |above| above.link);
            let component = if components[parent as usize].weight == edge.weight() {
                parent
            } else {
                components.push(Component { parent, size, weight: edge.weight() });
                components.len() as u32 - 1
            };
            merges[at].link = component;
        }
        // A point's lightest edge writes last.
        for (edge, merge) in edges.iter().zip(&merges).rev() {
            let (a, b) = edge.ends();
            (by_point[a], by_point[b]) = (merge.link, merge.link);
        }
        Self { components, component_of_point: by_point }
    }
}

/// What one edge makes of the two sets that it joins.
#[derive(Clone, Copy)]
struct Merge {
    /// The next merge of the same points, or `u32::MAX`.
    link: u32,
    size: u32,
}

/// The merge of each edge.
///
/// Most edges add one point to a group. So only groups enter the union-find, which stays small.
fn binary_tree(edges: &[Edge], group_of_point: &mut [u32]) -> Vec<Merge> {
    let mut merges: Vec<Merge> = Vec::with_capacity(edges.len());
    let (mut groups, mut last_merges) = (UnionFind::default(), Vec::<u32>::new());
    for batch in edges.chunks(BATCH) {
        let ends = batch.iter().map(|edge| edge.ends());
        let prefetch = |sum, (a, b): (usize, usize)| sum ^ group_of_point[a] ^ group_of_point[b];
        std::hint::black_box(ends.clone().fold(0, prefetch));

        for (a, b) in ends {
            let merge = merges.len() as u32;
            let (of_a, of_b) = (group_of_point[a], group_of_point[b]);
            // Puts a group's last merge under this one, and returns the group's root and size.
            let mut attach = |group: u32| {
                let root = groups.find(group as usize);
                let child = &mut merges[last_merges[root] as usize];
                child.link = merge;
                (root, child.size)
            };
            let (root, size) = match (of_a.min(of_b), of_a.max(of_b)) {
                (ALONE, _) => {
                    last_merges.push(merge);
                    (groups.push(), 2)
                }
                (group, ALONE) => {
                    let (root, size) = attach(group);
                    (root, size + 1)
                }
                (one, other) => {
                    let ((one, one_size), (other, other_size)) = (attach(one), attach(other));
                    (groups.link(one, other), one_size + other_size)
                }
            };
            last_merges[root] = merge;
            (group_of_point[a], group_of_point[b]) = (root as u32, root as u32);
            merges.push(Merge { link: u32::MAX, size });
        }
    }
    merges
}
