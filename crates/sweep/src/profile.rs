use spatial::{Index, Space};
use types::Monitor;

use crate::spacing::{geometric, significant};
use crate::{Data, Error};

const NEIGHBOURHOODS: [usize; 3] = [5, 10, 20];
const RADII: usize = 24;
const CLUSTER_SIZES: usize = 8;

/// What grids are derived from: the size of a data set, and the scale of its distances.
///
/// The values that it suggests may improve from one release to the next.
#[derive(Debug)]
pub struct Profile {
    rows: usize,
    /// The distance from each point to its 9th nearest, in rising order, where it is above 0.
    spacings: Vec<f64>,
}

impl Profile {
    /// Measures the data, which takes one neighbour search.
    pub fn of(data: &Data, monitor: &Monitor) -> Result<Self, Error> {
        let rows = data.points().len();
        let space = Space::new(data.points(), data.metric()).map_err(|error| Error::Data {
            name: data.name().to_owned(),
            problem: error.to_string(),
        })?;
        let others = (NEIGHBOURHOODS[1] - 1).min(rows / 4).max(1);
        let mut spacings = Index::build(space, monitor)?.core_distances(others, monitor)?;
        spacings.retain(|spacing| spacing.is_normal());
        spacings.sort_unstable_by(f64::total_cmp);
        Ok(Self { rows, spacings })
    }

    /// Values for `min_samples`.
    pub fn neighbourhoods(&self) -> Vec<usize> {
        NEIGHBOURHOODS.iter().map(|&size| size.min(self.rows / 4).max(2)).collect()
    }

    /// Values for `eps`: from where most points are noise to where hardly any is.
    pub fn radii(&self) -> Vec<f64> {
        let quantile = |share: f64| {
            let at = (share * self.spacings.len() as f64) as usize;
            self.spacings.get(at).copied().unwrap_or(1.0)
        };
        let most = (1.5 * quantile(0.999)).min(f64::MAX / 2.0);
        geometric(quantile(0.3), most, RADII).map(|radius| significant(radius, 3)).collect()
    }

    /// Values for `min_cluster_size`.
    pub fn cluster_sizes(&self) -> Vec<usize> {
        let rows = self.rows as f64;
        let least = (rows / 4.0).clamp(2.0, 5.0);
        let sizes = geometric(least, (rows / 20.0).max(least), CLUSTER_SIZES);
        sizes.map(|size| significant(size, 2).round() as usize).collect()
    }

    /// Values for the number of clusters, where an algorithm must be told.
    pub fn cluster_counts(&self) -> Vec<usize> {
        [2, 3, 4, 5, 6, 8, 10, 12, 16, 20].map(|count| count.min(self.rows / 2).max(1)).into()
    }
}
