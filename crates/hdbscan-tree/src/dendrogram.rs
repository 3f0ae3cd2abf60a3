//! From the spanning tree to the single-linkage tree. This is the one serial pass over a fit's
//! edges, so it is laid out for the cache.

use spatial::Edge;

/// The edges whose ends are fetched together, so that their cache misses overlap.
const BATCH: usize = 64;

/// In place of the group of a point that no edge has reached yet.
const ALONE: u32 = u32::MAX;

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
    /// `edges` must be a forest, sorted by weight.
    pub(crate) fn new(len: usize, edges: &[Edge]) -> Self {
        let mut by_point = vec![ALONE; len];
        let mut merges = binary_tree(edges, &mut by_point);

        // From the top, each merge that weighs as much as its parent becomes part of it.
        let connected = !edges.is_empty() && edges.len() + 1 == len;
        let weight = if connected { edges[edges.len() - 1].weight() } else { f64::INFINITY };
        let mut pieces = Vec::with_capacity(edges.len() + 1);
        pieces.push(Piece { parent: 0, size: len as u32, weight });
        by_point.fill(0);
        for (at, edge) in edges.iter().enumerate().rev() {
            // A merge that is done links to its piece. The last ones have only the root above.
            let Merge { link, size } = merges[at];
            let parent = merges.get(link as usize).map_or(0, |above| above.link);
            let piece = if pieces[parent as usize].weight == edge.weight() {
                parent
            } else {
                pieces.push(Piece { parent, size, weight: edge.weight() });
                pieces.len() as u32 - 1
            };
            merges[at].link = piece;
        }
        // A point's lightest edge writes last.
        for (edge, merge) in edges.iter().zip(&merges).rev() {
            let (a, b) = edge.ends();
            (by_point[a], by_point[b]) = (merge.link, merge.link);
        }
        Self { pieces, piece_of_point: by_point }
    }
}

/// What one edge makes of the two sets that it joins.
#[derive(Clone, Copy)]
struct Merge {
    /// The next merge of the same points, or `u32::MAX`.
    link: u32,
    size: u32,
}

/// A set of two or more points, in a union-find.
#[derive(Clone, Copy)]
struct Group {
    /// A group nearer the root, or itself.
    link: u32,
    size: u32,
    last_merge: u32,
}

/// Most edges add one point to a group. So only groups enter the union-find, which stays small.
fn binary_tree(edges: &[Edge], group_of_point: &mut [u32]) -> Vec<Merge> {
    let mut merges: Vec<Merge> = Vec::with_capacity(edges.len());
    let mut groups: Vec<Group> = Vec::new();
    for batch in edges.chunks(BATCH) {
        let ends = batch.iter().map(|edge| edge.ends());
        let fetch = |sum, (a, b): (usize, usize)| sum ^ group_of_point[a] ^ group_of_point[b];
        std::hint::black_box(ends.clone().fold(0, fetch));

        for (a, b) in ends {
            let merge = merges.len() as u32;
            let (of_a, of_b) = (group_of_point[a], group_of_point[b]);
            let mut close = |group| {
                let root = find_root(&mut groups, group);
                let Group { size, last_merge, .. } = groups[root as usize];
                merges[last_merge as usize].link = merge;
                (size, root)
            };
            let (root, size) = match (of_a.min(of_b), of_a.max(of_b)) {
                (ALONE, _) => {
                    groups.push(Group { link: 0, size: 0, last_merge: 0 });
                    (groups.len() as u32 - 1, 2)
                }
                (group, ALONE) => {
                    let (size, root) = close(group);
                    (root, size + 1)
                }
                (one, other) => {
                    let (one, other) = (close(one), close(other));
                    let (smaller, larger) = (one.min(other).1, one.max(other).1);
                    groups[smaller as usize].link = larger;
                    (larger, one.0 + other.0)
                }
            };
            groups[root as usize] = Group { link: root, size, last_merge: merge };
            (group_of_point[a], group_of_point[b]) = (root, root);
            merges.push(Merge { link: u32::MAX, size });
        }
    }
    merges
}

#[inline]
fn find_root(groups: &mut [Group], mut group: u32) -> u32 {
    loop {
        let parent = groups[group as usize].link;
        let grandparent = groups[parent as usize].link;
        if parent == grandparent {
            return parent;
        }
        groups[group as usize].link = grandparent;
        group = grandparent;
    }
}
