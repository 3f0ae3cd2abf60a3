use std::iter::FusedIterator;

use crate::{Clustering, CondensedTree, Error};

impl Clustering {
    /// The clusters that have children in the tree.
    pub fn divisible(&self) -> Vec<usize> {
        (0..self.cluster_count()).filter(|&label| self.is_divisible(label)).collect()
    }

    /// Replaces the given [divisible](Self::divisible) clusters by their direct children.
    pub fn divide(&self, clusters: &[usize]) -> Result<Self, Error> {
        match clusters.iter().find(|&&label| !self.is_divisible(label)) {
            Some(&label) => Err(Error::NotDivisible { label }),
            None => Ok(self.divided(clusters.iter().copied())),
        }
    }

    /// Every way to [divide](Self::divide) some of the clusters: each alone, then each pair, and
    /// so on. With k divisible clusters there are 2ᵏ − 1, so each is made only when asked for.
    pub fn alternatives(&self) -> Alternatives<'_> {
        Alternatives { base: self, divisible: self.divisible(), picks: vec![0] }
    }

    fn is_divisible(&self, label: usize) -> bool {
        self.selected().get(label).is_some_and(|&node| !self.tree().nodes()[node].is_leaf())
    }

    fn divided(&self, clusters: impl Iterator<Item = usize>) -> Self {
        let nodes = self.tree().nodes();
        let mut marks = vec![false; nodes.len()];
        self.selected().iter().for_each(|&node| marks[node] = true);
        let mut max_weight = self.max_weight();
        for node in clusters.map(|label| self.selected()[label]) {
            marks[node] = false;
            marks[nodes[node].children()].fill(true);
            if node == CondensedTree::ROOT {
                max_weight = f64::INFINITY;
            }
        }
        Self::new(self.tree(), &marks, max_weight)
    }
}

/// The iterator of [`Clustering::alternatives`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Alternatives<'a> {
    base: &'a Clustering,
    divisible: Vec<usize>,
    /// The next subset, as rising places in `divisible`.
    picks: Vec<usize>,
}

impl Iterator for Alternatives<'_> {
    type Item = Clustering;

    fn next(&mut self) -> Option<Clustering> {
        let spare = self.divisible.len().checked_sub(self.picks.len())?;
        let alternative = self.base.divided(self.picks.iter().map(|&pick| self.divisible[pick]));

        // Advance the last pick that can move, and close the later ones up behind it.
        let count = self.picks.len();
        match (0..count).rfind(|&at| self.picks[at] < at + spare) {
            Some(at) => {
                let first = self.picks[at] + 1;
                self.picks.truncate(at);
                self.picks.extend(first..first + count - at);
            }
            None => self.picks = (0..=count).collect(),
        }
        Some(alternative)
    }
}

impl FusedIterator for Alternatives<'_> {}
