use super::{Algorithm, Profile, euclidean_points};
use crate::baselines::KMeans as Baseline;
use crate::engine::{Halt, Kind, Parameter, SEED, Work};
use crate::{Error, Grid};

#[derive(Debug)]
pub(super) struct KMeans;

impl Algorithm for KMeans {
    fn name(&self) -> &str {
        "kmeans"
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[
            ("k", Kind::Count),
            ("n_init", Kind::Count),
            ("max_iter", Kind::Count),
            (SEED, Kind::Count),
        ]
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), Halt> {
        let (points, monitor) = (euclidean_points(work.data())?, work.monitor());
        work.fit_each(|setting| {
            let kmeans = Baseline::new(setting.count("k").unwrap_or(Baseline::DEFAULT_K))
                .n_init(setting.count("n_init").unwrap_or(Baseline::DEFAULT_N_INIT))
                .max_iter(setting.count("max_iter").unwrap_or(Baseline::DEFAULT_MAX_ITER))
                .seed(setting.seed())
                .monitor(monitor.clone());
            Ok(kmeans.fit(points)?)
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        grid.axis("k", profile.cluster_counts())
    }
}
