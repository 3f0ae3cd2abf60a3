use baselines::KMeans as Baseline;
use types::{Metric, Points};

use crate::{Algorithm, Data, Error, FitError, Grid, Parameter, Profile, SEED, Work};

#[derive(Debug)]
pub(super) struct KMeans;

impl Algorithm for KMeans {
    fn name(&self) -> &str {
        "kmeans"
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        const {
            &[
                Parameter::count("k"),
                Parameter::count("n_init"),
                Parameter::count("max_iter"),
                Parameter::count(SEED),
            ]
        }
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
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

/// The points, for an algorithm that takes means of them.
pub(super) fn euclidean_points(data: &Data) -> Result<Points<'_>, FitError> {
    match data.metric() {
        Metric::Euclidean => Ok(data.points()),
        other => {
            Err(FitError::new(format!("this algorithm needs the euclidean metric, not {other}")))
        }
    }
}
