use crate::{Clustering, CondensedTree, Error};

const ROOT: usize = CondensedTree::ROOT;

/// Which clusters a selection may pick. Every limit applies to every method, and a cluster must
/// meet them all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[must_use]
pub struct Limits {
    epsilon: f64,
    max_cluster_size: Option<usize>,
    allow_single_cluster: bool,
}

impl Limits {
    /// Any cluster but the root.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces each selected cluster born below this weight by its nearest ancestor born above
    /// it, or by the highest ancestor that the other limits allow (Malzer and Baum, 2020).
    #[doc(alias = "cluster_selection_epsilon")]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// No cluster has more points than this. A larger one that never splits becomes noise.
    pub fn max_cluster_size(self, size: impl Into<Option<usize>>) -> Self {
        Self { max_cluster_size: size.into(), ..self }
    }

    /// Lets the root be selected. It labels only the points that stay until it splits or ends;
    /// under excess of mass or leaf with an epsilon above 0, those that fall out at epsilon or
    /// below.
    pub fn allow_single_cluster(self, allow_single_cluster: bool) -> Self {
        Self { allow_single_cluster, ..self }
    }

    pub(crate) fn check(self, min: usize) -> Result<(), Error> {
        if !(0.0..f64::INFINITY).contains(&self.epsilon) {
            return Err(Error::Epsilon(self.epsilon));
        }
        match self.max_cluster_size {
            Some(max) if max < min => Err(Error::MaxClusterSize { max, min }),
            _ => Ok(()),
        }
    }
}

/// Checked [`Limits`], applied to one tree.
pub(crate) struct TreeLimits<'a> {
    tree: &'a CondensedTree,
    limits: Limits,
    /// The greatest fall-out weight that the root labels, if it may be selected.
    root_max_weight: Option<f64>,
}

impl<'a> TreeLimits<'a> {
    pub(crate) fn new(tree: &'a CondensedTree, limits: Limits) -> Result<Self, Error> {
        limits.check(tree.min_cluster_size())?;
        Ok(Self {
            tree,
            limits,
            root_max_weight: root_max_weight(tree, limits, tree.nodes()[ROOT].death()),
        })
    }

    /// Makes a selected root label the points that fall out at epsilon or below, if that is above
    /// 0.
    pub(crate) fn root_up_to_epsilon(self) -> Self {
        if self.limits.epsilon == 0.0 {
            return self;
        }
        Self {
            root_max_weight: root_max_weight(self.tree, self.limits, self.limits.epsilon),
            ..self
        }
    }

    /// Whether the node may be selected.
    pub(crate) fn admits(&self, node: usize) -> bool {
        if node == ROOT {
            return self.root_max_weight.is_some();
        }
        self.limits.max_cluster_size.is_none_or(|max| self.tree.nodes()[node].size() <= max)
    }

    /// Marks the leaves that may be selected.
    pub(crate) fn leaves(&self) -> Vec<bool> {
        let nodes = self.tree.nodes().iter().enumerate();
        nodes.map(|(id, node)| node.is_leaf() && self.admits(id)).collect()
    }

    /// Adds a mark on the ancestor that epsilon puts in the place of each topmost marked node.
    pub(crate) fn apply_epsilon(&self, marks: &[bool]) -> Vec<bool> {
        let epsilon = self.limits.epsilon;
        let mut merged = marks.to_vec();
        let mut covered = marks.to_vec();
        let mut targets: Vec<usize> = (0..marks.len()).collect();
        for (id, node) in self.tree.nodes().iter().enumerate() {
            let Some(parent) = node.parent() else { continue };
            if node.birth() <= epsilon && self.admits(parent) {
                targets[id] = targets[parent];
            }
            if covered[parent] {
                covered[id] = true;
            } else if marks[id] && node.birth() < epsilon {
                merged[targets[id]] = true;
            }
        }
        merged
    }

    /// The clustering that the topmost marks make.
    pub(crate) fn label(&self, marks: &[bool]) -> Clustering {
        let max_weight = self.root_max_weight.filter(|_| marks[ROOT]).unwrap_or(f64::INFINITY);
        Clustering::new(self.tree, marks, max_weight)
    }
}

/// `max_weight`, if a root that labels the points up to that weight is within the limits. A root
/// that is too small, or that only infinite distances hold together, is never a cluster.
fn root_max_weight(tree: &CondensedTree, limits: Limits, max_weight: f64) -> Option<f64> {
    let root = &tree.nodes()[ROOT];
    let labelled = || tree.exits().iter().filter(|&&weight| weight <= max_weight).count();
    let admitted = limits.allow_single_cluster
        && root.size() >= tree.min_cluster_size()
        && root.death().is_finite()
        && limits.max_cluster_size.is_none_or(|max| labelled() <= max);
    admitted.then_some(max_weight)
}
