//! Fingerprints that, unlike a hash, survive differences in the last bits.
//!
//! Each is a few sums of all of a file's numbers, under fixed random weights. Rounding errors
//! mostly cancel in them, while a moved point, a changed label or two swapped rows show.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use gen_core::Random;
use serde::Deserialize;
use types::Dataset;

use super::cells;

const VERSION: u32 = 1;
const TOLERANCE: f64 = 1e-9;

#[derive(Deserialize)]
pub(super) struct Fingerprints {
    version: u32,
    files: BTreeMap<String, Fingerprint>,
}

#[derive(Debug, Deserialize)]
struct Fingerprint {
    /// Rows and columns, with that of the labels.
    shape: [usize; 2],
    sums: [f64; 3],
}

impl Fingerprints {
    pub(super) fn stored() -> Result<Self> {
        let stored: Self = toml::from_str(include_str!("../../../datasets/fingerprints.toml"))?;
        let found = stored.version;
        ensure!(found == VERSION, "the fingerprints have version {found}, not {VERSION}");
        Ok(stored)
    }

    pub(super) fn len(&self) -> usize {
        self.files.len()
    }

    pub(super) fn check(&self, name: &str, dataset: &Dataset) -> Result<()> {
        let stored = self.files.get(name).with_context(|| format!("{name} has no fingerprint"))?;
        let found = Fingerprint::of(dataset);
        ensure!(found.matches(stored), "{name} has {found:?}, but the published file {stored:?}");
        Ok(())
    }
}

impl Fingerprint {
    fn of(dataset: &Dataset) -> Self {
        let sum = |seed| {
            let mut weights = Random::new(seed);
            cells(dataset).map(|cell| cell * (2.0 * weights.unit() - 1.0)).sum()
        };
        let points = dataset.points();
        Self { shape: [points.len(), points.dim() + 1], sums: [0, 1, 2].map(sum) }
    }

    fn matches(&self, other: &Self) -> bool {
        self.shape == other.shape
            && self.sums.iter().zip(other.sums).all(|(a, b)| (a - b).abs() <= TOLERANCE)
    }
}

#[cfg(test)]
mod tests {
    use gen_core::Densired;
    use types::PointBuf;

    use super::*;

    #[test]
    fn last_bits_do_not_count_but_all_else_does() {
        let original = Densired::new().n(5000).dim(5).generate().unwrap();
        let survives = |change: fn(&mut [f64], &mut [i32])| {
            let mut values: Vec<f64> = original.points().values().iter().collect();
            let mut labels = original.labels().to_vec();
            change(&mut values, &mut labels);
            let changed = Dataset::new(PointBuf::new(values, 5).unwrap(), labels.into()).unwrap();
            Fingerprint::of(&changed).matches(&Fingerprint::of(&original))
        };
        assert!(survives(|values, _| values.iter_mut().for_each(|x| *x = x.next_up().next_up())));
        assert!(!survives(|values, _| values[777] += 1e-8));
        assert!(!survives(|values, _| values[..10].rotate_left(5)));
        assert!(!survives(|_, labels| labels[4000] -= 1));
    }
}
