//! A word on the result, and advice where it is of no use.

use anyhow::Result;
use log::Level;
use spatial::Space;
use types::{Labels, Monitor};
use views::KDistances;

use crate::input::Loaded;

/// The points whose neighbours are searched for a likely eps.
const SAMPLE: usize = 400;

/// What a result amounts to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    AllNoise,
    OneCluster,
    /// Any other, and any at all if nobody is listening.
    Unremarkable,
}

impl Outcome {
    /// Notes how many clusters there are, and how much noise.
    pub(super) fn announce(labels: &Labels) -> Self {
        if !log::log_enabled!(Level::Info) {
            return Self::Unremarkable;
        }
        let (clusters, noise, rows) = (labels.cluster_count(), labels.noise_count(), labels.len());
        let plural = if clusters == 1 { "" } else { "s" };
        log::info!("{clusters} cluster{plural}; {noise} of {rows} points are noise");
        match clusters {
            0 if rows > 0 => Self::AllNoise,
            1 => Self::OneCluster,
            _ => Self::Unremarkable,
        }
    }

    /// Gives the advice that fits, if any does. Each is what follows "try".
    pub(super) fn hint(self, all_noise: &str, one_cluster: &str) {
        match self {
            Self::AllNoise => log::warn!("every point is noise; try {all_noise}"),
            Self::OneCluster => log::warn!("there is only one cluster; try {one_cluster}"),
            Self::Unremarkable => {}
        }
    }

    /// Advice for DBSCAN, with an eps that suits the data.
    pub(super) fn hint_eps(
        self,
        loaded: &Loaded,
        eps: f64,
        min_samples: usize,
        monitor: &Monitor,
    ) -> Result<()> {
        let rows = loaded.data.len();
        if self == Self::Unremarkable {
            return Ok(());
        } else if self == Self::AllNoise && rows < min_samples {
            self.hint(&format!("--min-samples {rows} or less, as there are no more points"), "");
            return Ok(());
        }
        let knee = likely_eps(loaded, min_samples.max(2), monitor)?;
        let see =
            "`clusterbench plot k-distance` shows the range, and `clusterbench tune` searches it";
        let advice = |fallback, helps: fn(f64, f64) -> bool| match knee
            .filter(|&likely| helps(likely, eps))
        {
            Some(likely) => format!("--eps {likely:?} ({see})"),
            None => format!("{fallback} ({see})"),
        };
        self.hint(
            &advice("a larger --eps or a smaller --min-samples", |likely, eps| likely > eps),
            &advice("a smaller --eps if you expect more", |likely, eps| likely < eps),
        );
        Ok(())
    }
}

/// The knee of the k-distance curve of some of the points.
fn likely_eps(loaded: &Loaded, min_samples: usize, monitor: &Monitor) -> Result<Option<f64>> {
    let space = Space::new(loaded.input(), loaded.metric)?;
    let curve = match loaded.points() {
        Some(points) => {
            let sample = points.select((0..points.len()).step_by(points.len().div_ceil(SAMPLE)));
            KDistances::of_sample(space, sample.view(), min_samples, monitor)?
        }
        None => KDistances::of(space, min_samples, monitor)?,
    };
    Ok(curve.likely_eps())
}
