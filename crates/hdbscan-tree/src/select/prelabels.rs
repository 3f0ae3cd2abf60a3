//! Semi-supervised selection by the B-cubed F-measure (Castro Gertrudes et al., 2019).

use std::collections::BTreeMap;

use types::Labels;

use super::Bounds;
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
        let bounds = Bounds::new(self, limits)?;
        let marks = self.best_by_score(&bounds, &f_measures(self, prelabels));
        Ok(bounds.label(&bounds.lift(&marks)))
    }
}

/// Each node's contribution to the B-cubed F-measure.
fn f_measures(tree: &CondensedTree, prelabels: &[i32]) -> Vec<f64> {
    let known = || tree.homes().iter().zip(prelabels).filter(|(_, class)| **class != Labels::NOISE);
    let mut class_sizes = BTreeMap::new();
    known().for_each(|(_, &class)| *class_sizes.entry(class).or_insert(0) += 1);
    let total = class_sizes.values().sum::<u64>() as f64;

    let mut censuses = vec![Census::default(); tree.nodes().len()];
    for (&home, &class) in known() {
        censuses[home as usize].add(class, 1, class_sizes[&class]);
    }
    let mut scores = vec![0.0; censuses.len()];
    for (id, node) in tree.nodes().iter().enumerate().rev() {
        let mut census = std::mem::take(&mut censuses[id]);
        scores[id] = census.f_measure(total);
        if let Some(parent) = node.parent() {
            // Pouring the smaller into the larger keeps deep trees near linear.
            if census.counts.len() > censuses[parent].counts.len() {
                std::mem::swap(&mut census, &mut censuses[parent]);
            }
            for (class, count) in census.counts {
                censuses[parent].add(class, count, class_sizes[&class]);
            }
        }
    }
    scores
}

/// The prelabels among one node's members. The sums are integers, so equal counts score equally.
#[derive(Clone, Default)]
struct Census {
    counts: BTreeMap<i32, u64>,
    members: u64,
    /// The sum over the classes of count².
    squares: u64,
    /// The sum over the classes of count² / class size, in units of 1 / `ONE`.
    recalled: u128,
}

impl Census {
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
