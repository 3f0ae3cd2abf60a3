use baselines::Optics as Baseline;

use crate::{Algorithm, Error, FitError, Grid, Parameter, Profile, Setting, Work};

#[derive(Debug)]
pub(super) struct Optics;

impl Algorithm for Optics {
    fn name(&self) -> &str {
        "optics"
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        const {
            &[
                Parameter::count("min_samples"),
                Parameter::count("min_cluster_size"),
                Parameter::real("xi"),
            ]
        }
    }

    fn shared_part(&self, setting: &Setting) -> String {
        min_samples(setting).to_string()
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let Some(example) = work.settings().next() else { return Ok(()) };
        let data = work.data();
        let optics = Baseline::new()
            .min_samples(min_samples(example))
            .metric(data.metric())
            .monitor(work.monitor().clone());
        let reachability = work.prepare(|| optics.reachability(data.points()))?;
        work.fit_each(|setting| {
            let xi = setting.real("xi").unwrap_or(Baseline::DEFAULT_XI);
            Ok(reachability.labels(xi, setting.count("min_cluster_size"))?)
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        grid.axis("min_samples", [10])?
            .axis("min_cluster_size", profile.cluster_sizes())?
            .axis("xi", [0.01, 0.02, 0.05, 0.1, 0.2])
    }
}

fn min_samples(setting: &Setting) -> usize {
    setting.count("min_samples").unwrap_or(Baseline::DEFAULT_MIN_SAMPLES)
}
