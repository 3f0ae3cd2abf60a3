use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use types::{PointBuf, Points, Values};

/// The shift and scale that give each coordinate mean 0 and standard deviation 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scaling {
    pub means: Vec<f64>,
    /// 1 for a constant coordinate, which becomes 0.
    pub deviations: Vec<f64>,
}

impl Scaling {
    pub(crate) fn fit(points: Points<'_>) -> Self {
        let count = points.len() as f64;
        let first = |axis| points.rows().next().map_or(0.0, |row| row.get(axis));
        // Summing offsets from the first point keeps large values precise, and constants exact.
        let offsets = fold(points, |sum, axis, x| sum + (x - first(axis)) / count);
        let means: Vec<_> =
            offsets.iter().enumerate().map(|(axis, sum)| first(axis) + sum).collect();
        // Dividing by the reach keeps the squares from overflowing or vanishing.
        let reach = fold(points, |most, axis, x| most.max((x - means[axis]).abs()));
        let squares = fold(points, |sum, axis, x| sum + ((x - means[axis]) / reach[axis]).powi(2));
        let deviation = |(&reach, &squares): (&f64, &f64)| {
            if reach > 0.0 { reach * (squares / count).sqrt() } else { 1.0 }
        };
        Self { deviations: reach.iter().zip(&squares).map(deviation).collect(), means }
    }

    /// The scaled points, in the precision that they came in.
    pub(crate) fn apply(&self, points: Points<'_>) -> Result<PointBuf> {
        let (dim, expected) = (points.dim(), self.means.len());
        ensure!(
            dim == expected && dim == self.deviations.len(),
            "the points have {dim} coordinates, but the scaling is for {expected}"
        );
        let scales = self.means.iter().zip(&self.deviations).cycle();
        let scaled = points.values().iter().zip(scales).map(|(x, (mean, unit))| (x - mean) / unit);
        Ok(match points.values() {
            Values::F32(_) => PointBuf::new(scaled.map(|x| x as f32).collect(), dim)?,
            Values::F64(_) => PointBuf::new(scaled.collect(), dim)?,
        })
    }
}

/// Folds each coordinate over all points, from 0.
fn fold(points: Points<'_>, step: impl Fn(f64, usize, f64) -> f64) -> Vec<f64> {
    let mut totals = vec![0.0; points.dim()];
    for row in points.rows() {
        for (axis, (total, x)) in totals.iter_mut().zip(row.iter()).enumerate() {
            *total = step(*total, axis, x);
        }
    }
    totals
}
