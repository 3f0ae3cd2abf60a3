use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::dendrogram::{Dendrogram, Piece};
use crate::{Error, Hierarchy};

/// The fewest points that are worth handing to another thread.
const MIN_TASK: usize = 1 << 15;

/// The candidate clusters for one minimum size, and where each point falls out of them.
///
/// Node 0 is the root, and every node comes after its parent. Clones are cheap.
#[derive(Clone, Debug)]
pub struct CondensedTree(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    hierarchy: Hierarchy,
    min_cluster_size: usize,
    nodes: Vec<Node>,
    homes: Vec<u32>,
    exits: Vec<f64>,
}

impl CondensedTree {
    pub(crate) const ROOT: usize = 0;

    pub(crate) fn new(hierarchy: &Hierarchy, min_cluster_size: usize) -> Result<Self, Error> {
        check_min_cluster_size(min_cluster_size)?;
        let Dendrogram { pieces, piece_of_point } = hierarchy.dendrogram();
        let (nodes, fates) = condense(pieces, min_cluster_size);
        let (mut homes, mut exits) = (Vec::new(), Vec::new());
        let pieces = piece_of_point.par_iter().with_min_len(MIN_TASK);
        pieces.map(|&piece| fates[piece as usize]).unzip_into_vecs(&mut homes, &mut exits);
        let hierarchy = hierarchy.clone();
        Ok(Self(Arc::new(Parts { hierarchy, min_cluster_size, nodes, homes, exits })))
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.0.homes.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The hierarchy that was condensed.
    pub fn hierarchy(&self) -> &Hierarchy {
        &self.0.hierarchy
    }

    /// The fewest points that make a cluster.
    pub fn min_cluster_size(&self) -> usize {
        self.0.min_cluster_size
    }

    /// The candidate clusters. There is always a root.
    pub fn nodes(&self) -> &[Node] {
        &self.0.nodes
    }

    /// For each row, the last node that it belongs to.
    pub fn homes(&self) -> &[u32] {
        &self.0.homes
    }

    /// For each row, the weight at which it falls out of its home.
    pub fn exits(&self) -> &[f64] {
        &self.0.exits
    }

    /// Each row's home and exit.
    pub(crate) fn places(&self) -> impl ExactSizeIterator<Item = Place> {
        (0..self.len()).map(|row| self.place(row))
    }

    #[inline]
    pub(crate) fn place(&self, row: usize) -> Place {
        Place { home: self.0.homes[row] as usize, exit: self.0.exits[row] }
    }
}

/// Where a point, fitted or new, falls out of the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) home: usize,
    pub(crate) exit: f64,
}

/// A candidate cluster in a [`CondensedTree`].
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    parent: Option<u32>,
    children: Range<u32>,
    size: u32,
    birth: f64,
    death: f64,
    /// The least weight above 0 among its own exits and its split: 1 / λmax.
    pub(crate) finest: f64,
    /// The members that stay until weight 0, being duplicates.
    pub(crate) coincident: u32,
    /// The stability that the other members give it.
    pub(crate) finite_stability: f64,
}

impl Node {
    /// The node that it split from. The root has none.
    #[inline]
    pub fn parent(&self) -> Option<usize> {
        self.parent.map(|parent| parent as usize)
    }

    /// The nodes that it splits into: none, or at least two.
    #[inline]
    pub fn children(&self) -> Range<usize> {
        self.children.start as usize..self.children.end as usize
    }

    /// Whether it never splits.
    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }

    /// The number of its members, which are its points at birth.
    #[inline]
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// The weight at which it split from its parent. The root is born at infinity.
    #[inline]
    pub fn birth(&self) -> f64 {
        self.birth
    }

    /// The weight at which it splits, or at which its last points fall out.
    #[inline]
    pub fn death(&self) -> f64 {
        self.death
    }

    /// The sum over its members of 1/w − 1/birth, w being the weight at which each leaves it.
    /// This is infinite if it ends in duplicates.
    #[inline]
    pub fn stability(&self) -> f64 {
        if self.coincident > 0 { f64::INFINITY } else { self.finite_stability }
    }

    fn new(parent: Option<u32>, birth: f64) -> Self {
        Self {
            parent,
            children: 0..0,
            size: 0,
            birth,
            death: birth,
            finest: f64::INFINITY,
            coincident: 0,
            finite_stability: 0.0,
        }
    }

    /// Lets `count` members go. A node's weights come in falling order, whatever the order of the
    /// rows, so the sum always rounds the same way.
    fn release(&mut self, count: u32, weight: f64) {
        self.size += count;
        self.death = weight;
        if weight == 0.0 {
            self.coincident = count;
        } else {
            self.finest = weight;
            let lambda = |weight: f64| weight.recip().min(f64::MAX);
            self.finite_stability += f64::from(count) * (lambda(weight) - lambda(self.birth));
        }
    }
}

pub(crate) fn check_min_cluster_size(size: usize) -> Result<(), Error> {
    if size >= 2 { Ok(()) } else { Err(Error::MinClusterSize(size)) }
}

/// The children of a piece that are large enough to be clusters.
#[derive(Clone, Copy, Default)]
struct Heirs {
    count: u32,
    points: u32,
}

/// Returns the nodes and, for each piece, the home and exit of the points directly under it.
fn condense(pieces: &[Piece], min_cluster_size: usize) -> (Vec<Node>, Vec<(u32, f64)>) {
    let is_large = |piece: &Piece| piece.size as usize >= min_cluster_size;
    let mut heirs = vec![Heirs::default(); pieces.len()];
    for piece in pieces[1..].iter().filter(|piece| is_large(piece)) {
        let heirs = &mut heirs[piece.parent as usize];
        heirs.count += 1;
        heirs.points += piece.size;
    }

    let mut nodes = vec![Node::new(None, f64::INFINITY)];
    let mut fates: Vec<(u32, f64)> = Vec::with_capacity(pieces.len());
    for (index, piece) in pieces.iter().enumerate() {
        let parent = piece.parent as usize;
        let node = if index == 0 {
            0
        } else if !is_large(piece) {
            fates.push(fates[parent]);
            continue;
        } else if heirs[parent].count == 1 {
            fates[parent].0
        } else {
            // Claim the next of the places that the split set aside.
            let siblings = &mut nodes[fates[parent].0 as usize].children;
            siblings.end += 1;
            siblings.end - 1
        };
        fates.push((node, piece.weight));

        let Heirs { count, points } = heirs[index];
        let staying = if count == 1 { points } else { 0 };
        nodes[node as usize].release(piece.size - staying, piece.weight);
        if count > 1 {
            let first = nodes.len() as u32;
            nodes[node as usize].children = first..first;
            nodes.extend((0..count).map(|_| Node::new(Some(node), piece.weight)));
        }
    }
    (nodes, fates)
}
