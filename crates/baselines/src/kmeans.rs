use linfa::DatasetBase;
use linfa::traits::{Fit, Predict};
use linfa_clustering::KMeansAlgorithm;
use rand_xoshiro::Xoshiro256Plus;
use rand_xoshiro::rand_core::SeedableRng;
use types::{Labels, Monitor, Points};

use crate::{Error, at_least_one, check_k, labels_of, normalized};

/// k-means (Lloyd 1982, with the bounds of Hamerly 2010), from k-means++ starts (Arthur and
/// Vassilvitskii 2007).
#[derive(Clone, Debug)]
pub struct KMeans {
    k: usize,
    n_init: usize,
    max_iter: usize,
    seed: u64,
    monitor: Monitor,
}

impl KMeans {
    /// The number of clusters where none is given.
    pub const DEFAULT_K: usize = 8;
    /// The default of [`KMeans::n_init`].
    pub const DEFAULT_N_INIT: usize = 10;
    /// The default of [`KMeans::max_iter`].
    pub const DEFAULT_MAX_ITER: usize = 300;

    /// Looks for `k` clusters.
    pub fn new(k: usize) -> Self {
        let (n_init, max_iter) = (Self::DEFAULT_N_INIT, Self::DEFAULT_MAX_ITER);
        Self { k, n_init, max_iter, seed: 0, monitor: Monitor::new() }
    }

    /// How many starts to try. The one with the least sum of squared distances wins.
    #[must_use]
    pub fn n_init(self, n_init: usize) -> Self {
        Self { n_init, ..self }
    }

    /// The most steps from each start.
    #[must_use]
    pub fn max_iter(self, max_iter: usize) -> Self {
        Self { max_iter, ..self }
    }

    /// Seeds the choice of starts. The default is 0.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Reports progress and allows cancellation, between starts.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Labels each point with its nearest centre.
    pub fn fit<'a>(&self, points: impl Into<Points<'a>>) -> Result<Labels, Error> {
        let points = points.into();
        check_k(self.k, points)?;
        at_least_one("n_init", self.n_init)?;
        at_least_one("max_iter", self.max_iter)?;

        let dataset = DatasetBase::from(normalized(points));
        let stage = self.monitor.stage("trying starts", self.n_init);
        let mut random = Xoshiro256Plus::seed_from_u64(self.seed);
        let mut start = || {
            random.jump();
            let model = linfa_clustering::KMeans::params_with_rng(self.k, random.clone())
                .algorithm(KMeansAlgorithm::Hamerly)
                .n_runs(1)
                .max_n_iterations(self.max_iter as u64)
                .fit(&dataset)
                .map_err(|error| Error::Degenerate(error.to_string()))?;
            stage.advance(1)?;
            Ok::<_, Error>(model)
        };
        let mut best = start()?;
        for _ in 1..self.n_init {
            let model = start()?;
            if model.inertia() < best.inertia() {
                best = model;
            }
        }
        Ok(labels_of(&best.predict(dataset.records())))
    }
}
