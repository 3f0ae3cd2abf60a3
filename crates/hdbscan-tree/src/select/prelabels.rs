//! Semi-supervised selection by the B-cubed F-measure (Castro Gertrudes et al., 2019).

use std::collections::BTreeMap;

use types::Labels;

use super::TreeLimits;
use crate::error::check_length;
use crate::{Clustering, CondensedTree, Error, Limits};

impl CondensedTree {
    /// Chooses the clusters that agree best, by B-cubed F, with the classes known for some rows.
    ///
    /// A prelabel of −1 means unknown. Stability decides where the prelabels do not, so with none
    /// this is excess of mass.
    pub fn select_prelabelled(
        &self,
        prelabels: &[i32],
        limits: Limits,
    ) -> Result<Clustering, Error> {
        check_length("prelabels", prelabels.len(), self.len())?;
        let limits = TreeLimits::new(self, limits)?;
        let marks = self.best_by_score(&limits, &f_measures(self, prelabels));
        Ok(limits.label(&limits.apply_epsilon(&marks)))
    }
}

/// Each node's contribution to the B-cubed F-measure.
fn f_measures(tree: &CondensedTree, prelabels: &[i32]) -> Vec<f64> {
    let known = || tree.homes().iter().zip(prelabels).filter(|(_, class)| **class != Labels::NOISE);
    let mut class_sizes = BTreeMap::new();
    known().for_each(|(_, &class)| *class_sizes.entry(class).or_insert(0) += 1);
    let total = class_sizes.values().sum::<u64>() as f64;

    let mut node_classes = vec![ClassCounts::default(); tree.nodes().len()];
    for (&node, &class) in known() {
        node_classes[node as usize].add(class, 1, class_sizes[&class]);
    }
    let mut scores = vec![0.0; node_classes.len()];
    for (id, node) in tree.nodes().iter().enumerate().rev() {
        let mut classes = std::mem::take(&mut node_classes[id]);
        scores[id] = classes.f_measure(total);
        if let Some(parent) = node.parent() {
            // Merging the smaller into the larger keeps deep trees near linear.
            if classes.counts.len() > node_classes[parent].counts.len() {
                std::mem::swap(&mut classes, &mut node_classes[parent]);
            }
            for (class, count) in classes.counts {
                node_classes[parent].add(class, count, class_sizes[&class]);
            }
        }
    }
    scores
}

/// The prelabels among one node's members. The sums are integers, so equal counts score equally.
#[derive(Clone, Default)]
struct ClassCounts {
    counts: BTreeMap<i32, u64>,
    members: u64,
    /// The sum over the classes of count².
    squares: u64,
    /// The sum over the classes of count² / class size, in units of 1 / `ONE`.
    recalled: u128,
}

impl ClassCounts {
    const ONE: u128 = 1 << 64;

    fn add(&mut self, class: i32, count: u64, class_size: u64) {
        let entry = self.counts.entry(class).or_insert(0);
        let (before, after) = (entry.pow(2), (*entry + count).pow(2));
        let recalled = |square: u64| u128::from(square) * Self::ONE / u128::from(class_size);
        *entry += count;
        self.members += count;
        self.squares += after - before;
        self.recalled += recalled(after) - recalled(before);
    }

    fn f_measure(&self, total: f64) -> f64 {
        if self.members == 0 {
            return 0.0;
        }
        let precision = self.squares as f64 / self.members as f64 / total;
        let recall = self.recalled as f64 / Self::ONE as f64 / total;
        2.0 * precision * recall / (precision + recall)
    }
}
