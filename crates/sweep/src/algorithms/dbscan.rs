use dbscan_par::Border;

use crate::{Algorithm, Error, FitError, Grid, Parameter, Profile, Setting, Work};

const DEFAULT_EPS: f64 = 0.5;
const DEFAULT_MIN_SAMPLES: usize = 5;

/// One neighbour search serves every `min_samples` up to this. Its memory grows with the largest.
const MOST_SHARED_SAMPLES: usize = 128;

/// A fit on its own costs a fraction of a search, so it takes this many settings to pay for one.
const LEAST_SHARING_SETTINGS: usize = 6;

#[derive(Debug)]
pub(super) struct Dbscan;

impl Algorithm for Dbscan {
    fn name(&self) -> &str {
        "dbscan"
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        const {
            &[
                Parameter::real("eps"),
                Parameter::count("min_samples"),
                Parameter::word("border", &["first", "nearest", "noise"]),
            ]
        }
    }

    fn shared_part(&self, setting: &Setting) -> String {
        match min_samples(setting) {
            1..=MOST_SHARED_SAMPLES => String::new(),
            _ => setting.to_string(),
        }
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let (data, monitor) = (work.data(), work.monitor());
        if work.settings().len() < LEAST_SHARING_SETTINGS {
            return work.fit_each(|setting| {
                let dbscan = dbscan_par::Dbscan::new(eps(setting))
                    .min_samples(min_samples(setting))
                    .border(border(setting)?)
                    .metric(data.metric())
                    .monitor(monitor.clone());
                Ok(dbscan.fit(data.points())?.into_parts().0)
            });
        }
        let largest = work.settings().map(min_samples).max().unwrap_or(DEFAULT_MIN_SAMPLES);
        let search = || dbscan_par::Grid::new(data.points(), data.metric(), largest, monitor);
        let grid = work.prepare(search)?;
        work.for_each_group(&["min_samples"], |work, example| {
            let slice = work.prepare(|| grid.with_min_samples(min_samples(example)))?;
            work.fit_each(|setting| Ok(slice.fit(eps(setting), border(setting)?)?.into_parts().0))
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        grid.axis("eps", profile.radii())?.axis("min_samples", profile.neighbourhoods())
    }
}

fn eps(setting: &Setting) -> f64 {
    setting.real("eps").unwrap_or(DEFAULT_EPS)
}

fn min_samples(setting: &Setting) -> usize {
    setting.count("min_samples").unwrap_or(DEFAULT_MIN_SAMPLES)
}

fn border(setting: &Setting) -> Result<Border, FitError> {
    Ok(setting.word("border").map(str::parse).transpose()?.unwrap_or_default())
}
