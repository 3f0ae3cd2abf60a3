//! The sorted k-distance curve, by which Ester, Kriegel, Sander and Xu (KDD 1996) choose eps.

use plots::{Figure, Lines};
use spatial::{Index, Space};
use types::{Cancelled, Monitor, Points};

/// A picture is no wider than this, so more points on the curve would not show.
const DRAWN: usize = 4000;

/// For each point, the least eps at which DBSCAN takes it for a core point, in rising order.
#[derive(Clone, Debug, PartialEq)]
pub struct KDistances {
    min_samples: usize,
    /// Without those of the points that no eps makes core.
    distances: Vec<f64>,
}

impl KDistances {
    /// The curve of all the points of `space`. `min_samples` counts the point itself.
    pub fn of(space: Space<'_>, min_samples: usize, monitor: &Monitor) -> Result<Self, Cancelled> {
        let distances =
            Index::build(space, monitor)?.core_distances(min_samples.saturating_sub(1), monitor)?;
        Ok(Self::new(min_samples, distances))
    }

    /// The curve of a `sample` of the points of `space`, with neighbours among all of them.
    pub fn of_sample(
        space: Space<'_>,
        sample: Points<'_>,
        min_samples: usize,
        monitor: &Monitor,
    ) -> Result<Self, spatial::Error> {
        let found =
            Index::build(space, monitor)?.neighbours_of(sample, min_samples.max(1), monitor)?;
        let last = |at| found.distances(at).get(min_samples.saturating_sub(1)).copied();
        Ok(Self::new(min_samples, (0..sample.len()).filter_map(last).collect()))
    }

    fn new(min_samples: usize, mut distances: Vec<f64>) -> Self {
        distances.retain(|distance| distance.is_finite());
        distances.sort_unstable_by(f64::total_cmp);
        Self { min_samples, distances }
    }

    /// Whether no point has enough neighbours at any distance.
    pub fn is_empty(&self) -> bool {
        self.distances.is_empty()
    }

    /// The knee, where the curve lies furthest below the line between its ends, rounded up to two
    /// digits. Duplicates do not count, so there is none if all distances are 0.
    pub fn likely_eps(&self) -> Option<f64> {
        let curve = &self.distances[self.distances.partition_point(|&distance| distance <= 0.0)..];
        let slope = (curve.last()? - curve.first()?) / curve.len() as f64;
        let sag = |at: usize| slope * at as f64 - curve[at];
        (0..curve.len()).max_by(|&a, &b| sag(a).total_cmp(&sag(b))).map(|at| round_up(curve[at]))
    }

    /// The curve, with a line at `eps`, or else at the [likely one](Self::likely_eps).
    pub fn figure(&self, eps: Option<f64>) -> Figure {
        let count = self.distances.len();
        let percent = |points: usize| 100.0 * points as f64 / count as f64;
        let drawn = (0..count).step_by(count / DRAWN + 1).chain(count.checked_sub(1));
        let curve = drawn.map(|at| [percent(at + 1), self.distances[at]]);
        let across = format!("% of the points that are core with min_samples {}", self.min_samples);
        let mut lines = Lines::new(across, "eps").line("", curve);

        let name = if eps.is_some() { "eps" } else { "likely eps" };
        if let Some(eps) = eps.or_else(|| self.likely_eps()) {
            let core = percent(self.distances.partition_point(|&distance| distance <= eps));
            lines = lines.level(eps, format!("{name} {eps:?}: {core:.1} % core"));
        }
        Figure::new(lines)
    }
}

/// To two significant digits.
fn round_up(value: f64) -> f64 {
    let nearest = |value: f64| format!("{value:.1e}").parse().unwrap_or(value);
    if nearest(value) >= value { nearest(value) } else { nearest(value * 1.05) }
}

#[cfg(test)]
mod tests {
    use types::Metric;

    use super::*;

    #[test]
    fn the_curve_holds_each_points_least_eps_and_bends_before_the_outlier() {
        let points = Points::new(&[0.0, 1.0, 2.0, 3.01, 50.0], 1).unwrap();
        let (space, monitor) = (|| Space::new(points, Metric::Manhattan).unwrap(), Monitor::new());
        let curve = KDistances::of(space(), 3, &monitor).unwrap();
        assert_eq!(curve.distances, [1.0, 3.01 - 2.0, 2.0, 3.01 - 1.0, 48.0]);
        assert_eq!(curve.likely_eps(), Some(2.1));
        assert_eq!(KDistances::of_sample(space(), points, 3, &monitor).unwrap(), curve);
        assert!(KDistances::of(space(), 6, &monitor).unwrap().is_empty());
    }
}
