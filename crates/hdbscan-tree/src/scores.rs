//! How firmly points and clusters hold: probabilities, outlier scores and persistence.
//!
//! Duplicates have an infinite λ, so λmax is always the largest *finite* value.

use crate::condensed::Place;
use crate::{Clustering, CondensedTree};

/// min(λ, λmax) / λmax, from the weights 1 / λ and 1 / λmax. It is never NaN.
pub(crate) fn density_ratio(weight: f64, finest: f64) -> f64 {
    if weight.is_infinite() {
        0.0
    } else if weight <= finest {
        1.0
    } else {
        finest / weight
    }
}

impl CondensedTree {
    /// Each row's GLOSH score, from 0 to 1: 1 − λ / λmax, with λmax taken over the whole subtree
    /// of the node that the row falls from. It does not depend on the selection.
    pub fn outlier_scores(&self) -> Vec<f64> {
        let finest = self.finest_below();
        self.places().map(|place| 1.0 - density_ratio(place.exit, finest[place.home])).collect()
    }

    /// For each node, the least weight above 0 in its subtree.
    pub(crate) fn finest_below(&self) -> Vec<f64> {
        let mut finest: Vec<f64> = self.nodes().iter().map(|node| node.finest).collect();
        for (id, node) in self.nodes().iter().enumerate().rev() {
            if let Some(parent) = node.parent() {
                finest[parent] = finest[parent].min(finest[id]);
            }
        }
        finest
    }
}

impl Clustering {
    /// How firmly each row belongs to its cluster, from 0 for noise to 1: min(λ, λmax) / λmax,
    /// with λmax taken over the cluster's own exits and its split.
    pub fn probabilities(&self) -> Vec<f64> {
        self.tree().places().map(|place| self.probability_at(place)).collect()
    }

    /// Each cluster's stability as a share of the most that a cluster of its size could have in
    /// this tree, from 0 to 1. Duplicates that never part count in full.
    pub fn persistence(&self) -> Vec<f64> {
        let nodes = self.tree().nodes();
        let finest = nodes.iter().map(|node| node.finest).fold(f64::MAX, f64::min);
        let persistence = |&id: &usize| {
            let held = nodes[id].finite_stability * finest + f64::from(nodes[id].coincident);
            (held / nodes[id].size() as f64).min(1.0)
        };
        self.selected().iter().map(persistence).collect()
    }

    pub(crate) fn probability_at(&self, place: Place) -> f64 {
        self.cluster_at(place).map_or(0.0, |cluster| {
            density_ratio(place.exit, self.tree().nodes()[self.selected()[cluster]].finest)
        })
    }
}
