use baselines::GaussianMixture as Baseline;

use super::kmeans::euclidean_points;
use crate::{Algorithm, Error, FitError, Grid, Parameter, Profile, SEED, Work};

#[derive(Debug)]
pub(super) struct Gmm;

impl Algorithm for Gmm {
    fn name(&self) -> &str {
        "gmm"
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::count("k"), Parameter::count("max_iter"), Parameter::count(SEED)] }
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let (points, monitor) = (euclidean_points(work.data())?, work.monitor());
        work.fit_each(|setting| {
            let mixture = Baseline::new(setting.count("k").unwrap_or(Baseline::DEFAULT_K))
                .max_iter(setting.count("max_iter").unwrap_or(Baseline::DEFAULT_MAX_ITER))
                .seed(setting.seed())
                .monitor(monitor.clone());
            Ok(mixture.fit(points)?)
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        grid.axis("k", profile.cluster_counts())
    }
}
