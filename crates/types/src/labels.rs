use std::collections::{HashMap, HashSet};
use std::ops::Deref;

/// A label for each row, in input order. It dereferences to `[i32]`.
///
/// Algorithms number their clusters from 0 and use [`Labels::NOISE`] for the rest. Labels from
/// elsewhere may be any numbers: each value other than `NOISE` is a cluster.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Labels(Vec<i32>);

impl Labels {
    /// The label of a row that belongs to no cluster.
    pub const NOISE: i32 = -1;

    /// The number of distinct labels, noise aside.
    pub fn cluster_count(&self) -> usize {
        let mut seen_small = vec![false; self.len()];
        let mut seen_other = HashSet::new();
        for &label in self.iter().filter(|&&label| label != Self::NOISE) {
            match usize::try_from(label).ok().and_then(|label| seen_small.get_mut(label)) {
                Some(seen) => *seen = true,
                None => _ = seen_other.insert(label),
            }
        }
        seen_small.iter().filter(|&&seen| seen).count() + seen_other.len()
    }

    /// The number of rows that are noise.
    pub fn noise_count(&self) -> usize {
        self.iter().filter(|&&label| label == Self::NOISE).count()
    }

    /// The share of the rows that are noise, or 0 if there are no rows.
    pub fn noise_share(&self) -> f64 {
        self.noise_count() as f64 / self.len().max(1) as f64
    }

    /// The same partition with its clusters numbered from 0 in the order of their lowest rows.
    /// Two labellings group the rows alike exactly if these are equal.
    pub fn renumbered(&self) -> Self {
        let mut numbers = HashMap::new();
        let renumber = |&label: &i32| {
            let next = numbers.len() as i32;
            if label == Self::NOISE { label } else { *numbers.entry(label).or_insert(next) }
        };
        self.iter().map(renumber).collect()
    }

    /// The labels as a plain vector.
    pub fn into_vec(self) -> Vec<i32> {
        self.0
    }
}

impl Deref for Labels {
    type Target = [i32];

    #[inline]
    fn deref(&self) -> &[i32] {
        &self.0
    }
}

impl From<Vec<i32>> for Labels {
    fn from(labels: Vec<i32>) -> Self {
        Self(labels)
    }
}

impl FromIterator<i32> for Labels {
    fn from_iter<I: IntoIterator<Item = i32>>(labels: I) -> Self {
        Self(labels.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_but_noise_is_a_cluster() {
        let labels = Labels::from(vec![700, -1, -2, 700, 1, -1, 1, -1]);
        assert_eq!((labels.cluster_count(), labels.noise_count()), (3, 3));
        assert_eq!(labels.noise_share(), 0.375);
        assert_eq!(*labels.renumbered(), [0, -1, 1, 0, 2, -1, 2, -1]);
    }

    #[test]
    fn no_rows_have_no_noise() {
        assert_eq!(Labels::default().noise_share(), 0.0);
    }
}
