//! How firmly points and clusters hold: probabilities, outlier scores and persistence.
//!
//! Duplicates have an infinite λ, so λmax is always the largest *finite* value.

use crate::condensed::FallOut;
use crate::{Clustering, CondensedTree};

/// min(λ, λmax) / λmax, from the weights 1 / λ and 1 / λmax. It is never NaN.
pub(crate) fn density_ratio(weight: f64, min_weight: f64) -> f64 {
    if weight.is_infinite() {
        0.0
    } else if weight <= min_weight {
        1.0
    } else {
        min_weight / weight
    }
}

impl CondensedTree {
    /// Each row's GLOSH score, from 0 to 1: 1 − λ / λmax, with λmax taken over the whole subtree
    /// of the node that the row falls from. It does not depend on the selection.
    #[doc(alias = "glosh")]
    pub fn outlier_scores(&self) -> Vec<f64> {
        let min_weight = self.subtree_min_weights();
        self.fall_outs()
            .map(|fall_out| 1.0 - density_ratio(fall_out.weight, min_weight[fall_out.node]))
            .collect()
    }

    /// For each node, the least weight above 0 in its subtree.
    pub(crate) fn subtree_min_weights(&self) -> Vec<f64> {
        let mut min_weight: Vec<f64> = self.nodes().iter().map(|node| node.min_weight).collect();
        for (id, node) in self.nodes().iter().enumerate().rev() {
            if let Some(parent) = node.parent() {
                min_weight[parent] = min_weight[parent].min(min_weight[id]);
            }
        }
        min_weight
    }
}

impl Clustering {
    /// How firmly each row belongs to its cluster, from 0 for noise to 1: min(λ, λmax) / λmax,
    /// with λmax taken over the cluster's own points and its split.
    pub fn probabilities(&self) -> Vec<f64> {
        self.tree().fall_outs().map(|fall_out| self.probability_at(fall_out)).collect()
    }

    /// Each cluster's stability as a share of the most that a cluster of its size could have in
    /// this tree, from 0 to 1. Duplicates that never part count in full.
    pub fn persistence(&self) -> Vec<f64> {
        let nodes = self.tree().nodes();
        let min_weight = nodes.iter().map(|node| node.min_weight).fold(f64::MAX, f64::min);
        let persistence = |&id: &usize| {
            let held = nodes[id].finite_stability * min_weight + f64::from(nodes[id].duplicates);
            (held / nodes[id].size() as f64).min(1.0)
        };
        self.selected().iter().map(persistence).collect()
    }

    pub(crate) fn probability_at(&self, fall_out: FallOut) -> f64 {
        self.cluster_at(fall_out).map_or(0.0, |cluster| {
            density_ratio(fall_out.weight, self.tree().nodes()[self.selected()[cluster]].min_weight)
        })
    }
}
