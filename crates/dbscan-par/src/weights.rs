use spatial::search::{Mask, Tree};

/// How much each point counts for, in whole units, so that sums do not depend on their order.
pub(crate) struct Weights {
    /// By position, unless every point counts for one unit.
    units: Option<Vec<u64>>,
    /// The units that make a point core.
    pub(crate) threshold: u64,
}

impl Weights {
    pub(crate) fn new(weights: Option<&[f64]>, min_samples: usize, tree: &Tree) -> Self {
        let min_samples = min_samples as u64;
        let Some(weights) = weights else { return Self { units: None, threshold: min_samples } };
        // No finer than an f64 is at 1, so that a third, rounded up, is no less than a third.
        let units_per_point = 1 << min_samples.leading_zeros().min(f64::MANTISSA_DIGITS - 1);
        let units = |&row: &u32| (weights[row as usize] * units_per_point as f64).ceil() as u64;
        let units = Some(tree.rows().iter().map(units).collect());
        Self { units, threshold: min_samples * units_per_point }
    }

    /// The weight of some lanes of the block that starts at position `start`.
    #[inline]
    pub(crate) fn of(&self, start: usize, lanes: Mask) -> u64 {
        match &self.units {
            None => lanes.len() as u64,
            Some(units) => {
                lanes.iter().map(|lane| units[start + lane]).fold(0, u64::saturating_add)
            }
        }
    }
}
