use super::{Algorithm, Profile, euclidean_points};
use crate::baselines::GaussianMixture as Baseline;
use crate::engine::{Halt, Kind, Parameter, SEED, Work};
use crate::{Error, Grid};

#[derive(Debug)]
pub(super) struct Gmm;

impl Algorithm for Gmm {
    fn name(&self) -> &str {
        "gmm"
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[("k", Kind::Count), ("max_iter", Kind::Count), (SEED, Kind::Count)]
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), Halt> {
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
