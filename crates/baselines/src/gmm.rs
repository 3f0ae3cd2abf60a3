use linfa::DatasetBase;
use linfa::traits::{Fit, Predict};
use linfa_clustering::{GaussianMixtureModel, GmmError};
use rand_xoshiro::Xoshiro256Plus;
use rand_xoshiro::rand_core::SeedableRng;
use types::{Labels, Monitor, Points};

use crate::{Error, at_least_one, check_k, labels_of, normalized};

/// The most covariances and memberships that a fit may hold. It makes several copies of each.
const MAX_VALUES: usize = 1 << 28;

/// A mixture of Gaussians with full covariances, fitted by expectation-maximisation (Dempster,
/// Laird and Rubin 1977) from a k-means start.
///
/// Its matrix products follow the CPU, so on another kind of CPU a point that is torn between two
/// components to the last bits may go the other way.
#[derive(Clone, Debug)]
pub struct GaussianMixture {
    k: usize,
    max_iter: usize,
    seed: u64,
    monitor: Monitor,
}

impl GaussianMixture {
    /// The number of components where none is given.
    pub const DEFAULT_K: usize = 8;
    /// The default of [`GaussianMixture::max_iter`].
    pub const DEFAULT_MAX_ITER: usize = 300;

    /// Fits `k` components.
    pub fn new(k: usize) -> Self {
        Self { k, max_iter: Self::DEFAULT_MAX_ITER, seed: 0, monitor: Monitor::new() }
    }

    /// The most steps. A fit that has not converged by then is an error.
    #[must_use]
    pub fn max_iter(self, max_iter: usize) -> Self {
        Self { max_iter, ..self }
    }

    /// Seeds the start. The default is 0.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Allows cancellation, which is noticed only before and after the fit itself.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Labels each point with its likeliest component.
    pub fn fit<'a>(&self, points: impl Into<Points<'a>>) -> Result<Labels, Error> {
        let points = points.into();
        let (k, rows, dim) = (self.k, points.len(), points.dim());
        check_k(k, points)?;
        at_least_one("max_iter", self.max_iter)?;
        if k.saturating_mul(dim.saturating_mul(dim).saturating_add(rows)) > MAX_VALUES {
            return Err(Error::TooLarge { k, rows, dim });
        }

        self.monitor.check()?;
        let dataset = DatasetBase::from(normalized(points));
        let model =
            GaussianMixtureModel::params_with_rng(k, Xoshiro256Plus::seed_from_u64(self.seed))
                .max_n_iterations(self.max_iter as u64)
                .fit(&dataset)
                .map_err(|error| match error {
                    GmmError::NotConverged(_) => Error::NotConverged(self.max_iter),
                    GmmError::EmptyCluster(_) => Error::Degenerate("an empty component".into()),
                    other => Error::Degenerate(other.to_string()),
                })?;
        self.monitor.check()?;
        Ok(labels_of(&model.predict(dataset.records())))
    }
}
