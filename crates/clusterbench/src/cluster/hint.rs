//! A word on the result, and advice where it is of no use.

use anyhow::Result;
use log::Level;
use spatial::{Index, Space};
use types::{Labels, Monitor};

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
        let curve = k_distances(loaded, min_samples.max(2) - 1, monitor)?;
        let see =
            "`clusterbench plot k-distance` shows the range, and `clusterbench tune` searches it";
        let advice = |fallback, helps: fn(f64, f64) -> bool| match knee(&curve)
            .map(round_up)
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

/// The finite distances from some points to their `k`-th nearest other point, in rising order.
fn k_distances(loaded: &Loaded, k: usize, monitor: &Monitor) -> Result<Vec<f64>> {
    let index = Index::new(Space::new(loaded.input(), loaded.metric)?);
    let mut distances = match loaded.points() {
        Some(points) => {
            let sample = points.select((0..points.len()).step_by(points.len().div_ceil(SAMPLE)));
            let found = index.neighbours_of(sample.view(), k + 1, monitor)?;
            (0..sample.view().len()).filter_map(|at| found.distances(at).get(k).copied()).collect()
        }
        None => index.core_distances(k, monitor)?,
    };
    distances.retain(|distance| distance.is_finite() && *distance > 0.0);
    distances.sort_by(f64::total_cmp);
    Ok(distances)
}

/// Where a rising curve lies furthest below the line between its ends.
fn knee(curve: &[f64]) -> Option<f64> {
    let (first, last) = (curve.first()?, curve.last()?);
    let slope = (last - first) / curve.len() as f64;
    let sag = |at: usize| slope * at as f64 - curve[at];
    (0..curve.len()).max_by(|&a, &b| sag(a).total_cmp(&sag(b))).map(|at| curve[at])
}

/// To two significant digits.
fn round_up(value: f64) -> f64 {
    let nearest = |value: f64| format!("{value:.1e}").parse().unwrap_or(value);
    if nearest(value) >= value { nearest(value) } else { nearest(value * 1.05) }
}
