//! The condensed tree.
//!
//! It is read off the dendrogram from the top. A component with two or more large children splits
//! into new clusters. One with a single large child goes on as the same cluster, and its other
//! points fall out. So each point falls out of exactly one cluster, at one weight.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::dendrogram::{Component, Dendrogram};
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
    fall_out_nodes: Vec<u32>,
    fall_out_weights: Vec<f64>,
}

impl CondensedTree {
    pub(crate) const ROOT: usize = 0;

    pub(crate) fn new(hierarchy: &Hierarchy, min_cluster_size: usize) -> Result<Self, Error> {
        check_min_cluster_size(min_cluster_size)?;
        let Dendrogram { components, component_of_point } = hierarchy.dendrogram();
        let (nodes, fall_outs) = condense(components, min_cluster_size);
        let (mut fall_out_nodes, mut fall_out_weights) = (Vec::new(), Vec::new());
        let components = component_of_point.par_iter().with_min_len(MIN_TASK);
        components
            .map(|&component| fall_outs[component as usize])
            .unzip_into_vecs(&mut fall_out_nodes, &mut fall_out_weights);
        let hierarchy = hierarchy.clone();
        Ok(Self(Arc::new(Parts {
            hierarchy,
            min_cluster_size,
            nodes,
            fall_out_nodes,
            fall_out_weights,
        })))
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.0.fall_out_nodes.len()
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
    #[doc(alias = "parent", alias = "fall_out")]
    pub fn homes(&self) -> &[u32] {
        &self.0.fall_out_nodes
    }

    /// For each row, the weight at which it falls out of [that node](Self::homes). It is 1 / λ.
    #[doc(alias = "lambda_val", alias = "fall_out")]
    pub fn exits(&self) -> &[f64] {
        &self.0.fall_out_weights
    }

    /// Where each row falls out.
    pub(crate) fn fall_outs(&self) -> impl ExactSizeIterator<Item = FallOut> {
        (0..self.len()).map(|row| self.fall_out(row))
    }

    #[inline]
    pub(crate) fn fall_out(&self, row: usize) -> FallOut {
        FallOut { node: self.0.fall_out_nodes[row] as usize, weight: self.0.fall_out_weights[row] }
    }
}

/// Where a point, fitted or new, falls out of the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FallOut {
    pub(crate) node: usize,
    pub(crate) weight: f64,
}

/// A candidate cluster in a [`CondensedTree`].
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    parent: Option<u32>,
    children: Range<u32>,
    size: u32,
    birth: f64,
    death: f64,
    /// The least weight above 0 at which it loses points or splits: 1 / λmax.
    pub(crate) min_weight: f64,
    /// The members that stay until weight 0, being duplicates.
    pub(crate) duplicates: u32,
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
        if self.duplicates > 0 { f64::INFINITY } else { self.finite_stability }
    }

    fn new(parent: Option<u32>, birth: f64) -> Self {
        Self {
            parent,
            children: 0..0,
            size: 0,
            birth,
            death: birth,
            min_weight: f64::INFINITY,
            duplicates: 0,
            finite_stability: 0.0,
        }
    }

    /// Records that `count` members leave. A node's weights come in falling order, whatever the
    /// order of the rows, so the sum always rounds the same way.
    fn add_leavers(&mut self, count: u32, weight: f64) {
        self.size += count;
        self.death = weight;
        if weight == 0.0 {
            self.duplicates = count;
        } else {
            self.min_weight = weight;
            let lambda = |weight: f64| weight.recip().min(f64::MAX);
            self.finite_stability += f64::from(count) * (lambda(weight) - lambda(self.birth));
        }
    }
}

pub(crate) fn check_min_cluster_size(size: usize) -> Result<(), Error> {
    if size >= 2 { Ok(()) } else { Err(Error::MinClusterSize(size)) }
}

/// The children of a component that are large enough to be clusters.
#[derive(Clone, Copy, Default)]
struct LargeChildren {
    count: u32,
    points: u32,
}

/// Returns the nodes and, for each component, the node that the points directly under it fall
/// out of, and the weight.
fn condense(components: &[Component], min_cluster_size: usize) -> (Vec<Node>, Vec<(u32, f64)>) {
    let is_large = |component: &Component| component.size as usize >= min_cluster_size;
    let mut large_children = vec![LargeChildren::default(); components.len()];
    for component in components[1..].iter().filter(|component| is_large(component)) {
        let large_children = &mut large_children[component.parent as usize];
        large_children.count += 1;
        large_children.points += component.size;
    }

    let mut nodes = vec![Node::new(None, f64::INFINITY)];
    let mut fall_outs: Vec<(u32, f64)> = Vec::with_capacity(components.len());
    for (index, component) in components.iter().enumerate() {
        let parent = component.parent as usize;
        let node = if index == 0 {
            0
        } else if !is_large(component) {
            fall_outs.push(fall_outs[parent]);
            continue;
        } else if large_children[parent].count == 1 {
            fall_outs[parent].0
        } else {
            // Take the next of the nodes that the split reserved.
            let siblings = &mut nodes[fall_outs[parent].0 as usize].children;
            siblings.end += 1;
            siblings.end - 1
        };
        fall_outs.push((node, component.weight));

        let LargeChildren { count, points } = large_children[index];
        let staying = if count == 1 { points } else { 0 };
        nodes[node as usize].add_leavers(component.size - staying, component.weight);
        if count > 1 {
            let first = nodes.len() as u32;
            nodes[node as usize].children = first..first;
            nodes.extend((0..count).map(|_| Node::new(Some(node), component.weight)));
        }
    }
    (nodes, fall_outs)
}
