use spatial::{Index, Space};
use types::Monitor;

use crate::{Data, Error};

const NEIGHBOURHOODS: [usize; 3] = [5, 10, 20];
const RADII: usize = 24;
const CLUSTER_SIZES: usize = 8;

/// What grids are derived from: the size of a data set, and the scale of its distances.
#[derive(Debug)]
pub(crate) struct Profile {
    rows: usize,
    /// The distance from each point to its 9th nearest, in rising order, where it is above 0.
    spacings: Vec<f64>,
}

impl Profile {
    pub(crate) fn of(data: &Data, monitor: &Monitor) -> Result<Self, Error> {
        let rows = data.points().len();
        let space =
            Space::new(data.points(), data.metric()).map_err(Error::in_data(data.name()))?;
        let others = (NEIGHBOURHOODS[1] - 1).min(rows / 4).max(1);
        let mut spacings = Index::new(space).core_distances(others, monitor)?;
        spacings.retain(|spacing| spacing.is_normal());
        spacings.sort_unstable_by(f64::total_cmp);
        Ok(Self { rows, spacings })
    }

    /// Values for `min_samples`.
    pub(super) fn neighbourhoods(&self) -> Vec<usize> {
        NEIGHBOURHOODS.iter().map(|&size| size.min(self.rows / 4).max(2)).collect()
    }

    /// Values for `eps`: from where most points are noise to where hardly any is.
    pub(super) fn radii(&self) -> Vec<f64> {
        let quantile = |share: f64| {
            let at = (share * self.spacings.len() as f64) as usize;
            self.spacings.get(at).copied().unwrap_or(1.0)
        };
        let most = (1.5 * quantile(0.999)).min(f64::MAX / 2.0);
        geometric(quantile(0.3), most, RADII).map(|radius| significant(radius, 3)).collect()
    }

    /// Values for `min_cluster_size`.
    pub(super) fn cluster_sizes(&self) -> Vec<usize> {
        let rows = self.rows as f64;
        let least = (rows / 4.0).clamp(2.0, 5.0);
        let sizes = geometric(least, (rows / 20.0).max(least), CLUSTER_SIZES);
        sizes.map(|size| significant(size, 2).round() as usize).collect()
    }

    /// Values for the number of clusters, where an algorithm must be told.
    pub(super) fn cluster_counts(&self) -> Vec<usize> {
        [2, 3, 4, 5, 6, 8, 10, 12, 16, 20].map(|count| count.min(self.rows / 2).max(1)).into()
    }
}

/// `count` values from `first` to `last`, each the same multiple of the one before.
pub(crate) fn geometric(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> {
    let (from, to) = (libm::log(first), libm::log(last));
    let steps = count.saturating_sub(1).max(1) as f64;
    (0..count).map(move |step| libm::exp(from + (to - from) * step as f64 / steps))
}

/// `value` rounded to so many decimal digits, which makes it easy to read and to type.
pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
