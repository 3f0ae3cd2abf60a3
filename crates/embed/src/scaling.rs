use rayon::prelude::*;
use types::{PointBuf, Points, Values};

use crate::PrepareError;

/// Standardises points: each axis is moved to a mean of 0, and scaled to a standard deviation of 1.
///
/// It does not depend on the order of the rows, and can be kept and applied to new points.
///
/// ```
/// let points = types::Points::new(&[1.0, 7.0, 5.0, 7.0], 2)?;
/// let standardized = embed::Scaling::of(points).apply(points)?;
/// assert!(standardized.view().values().iter().eq([-1.0, 0.0, 1.0, 0.0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Scaling {
    means: Vec<f64>,
    scales: Vec<f64>,
}

impl Scaling {
    /// The scaling that standardises `points`.
    pub fn of(points: Points<'_>) -> Self {
        let column = |axis| points.rows().map(|row| row.get(axis)).collect();
        let (means, scales) = (0..points.dim()).into_par_iter().map(column).map(moments).unzip();
        Self { means, scales }
    }

    /// The mean of each axis.
    pub fn means(&self) -> &[f64] {
        &self.means
    }

    /// The population standard deviation of each axis, or 1 where it is constant.
    pub fn scales(&self) -> &[f64] {
        &self.scales
    }

    pub(crate) fn check(&self, dim: usize) -> Result<(), PrepareError> {
        if [self.means.len(), self.scales.len()] != [dim; 2] {
            return Err(PrepareError::Dimensions { found: dim, expected: self.means.len() });
        }
        Ok(())
    }

    /// A scaled copy of `points`, in their own precision.
    pub fn apply(&self, points: Points<'_>) -> Result<PointBuf, PrepareError> {
        let dim = points.dim();
        self.check(dim)?;
        // Halved, so that the difference cannot overflow.
        let scale = |at: usize, x: f64| {
            (x / 2.0 - self.means[at % dim] / 2.0) / self.scales[at % dim] * 2.0
        };
        Ok(match points.values() {
            Values::F32(all) => {
                let scaled = all.par_iter().enumerate().map(|(at, &x)| scale(at, x.into()) as f32);
                PointBuf::new(scaled.collect(), dim)
            }
            Values::F64(all) => PointBuf::new(
                all.par_iter().enumerate().map(|(at, &x)| scale(at, x)).collect(),
                dim,
            ),
        }?)
    }
}

/// The mean and the scale. Sorting first makes the sums the same for any order of the rows.
fn moments(mut values: Vec<f64>) -> (f64, f64) {
    values.par_sort_unstable_by(f64::total_cmp);
    let (least, most) = match values[..] {
        [least, .., most] if least < most => (least, most),
        _ => return (values.first().copied().unwrap_or(0.0), 1.0),
    };
    // A power of two near the largest magnitude: dividing by it is exact, and squares stay in
    // range.
    let unit = libm::ldexp(0.5, libm::frexp(most.max(-least)).1);
    let count = values.len() as f64;
    let mean = values.iter().map(|value| value / unit).sum::<f64>() / count;
    let deviations = values.iter().map(|value| value / unit - mean);
    let variance = deviations.map(|deviation| deviation * deviation).sum::<f64>() / count;
    (mean * unit, (variance.sqrt() * unit).max(f64::MIN_POSITIVE))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scaling(values: &[f64]) -> Scaling {
        Scaling::of(Points::new(values, 1).unwrap())
    }

    #[test]
    fn any_magnitude_is_standardised() {
        for size in [1e-300, 1.0, f64::MAX] {
            let values = [-size, size, size, -size];
            let scaled = scaling(&values).apply(Points::new(&values, 1).unwrap()).unwrap();
            assert_eq!(scaled.view().values(), Values::F64(&[-1.0, 1.0, 1.0, -1.0]));
        }
    }

    #[test]
    fn the_order_of_the_rows_plays_no_part() {
        assert_eq!(scaling(&[0.1, 1e16, 0.7, -1e16]), scaling(&[1e16, -1e16, 0.7, 0.1]));
    }

    #[test]
    fn other_dimensions_are_refused() {
        let error = scaling(&[]).apply(Points::new(&[1.0, 2.0], 2).unwrap());
        assert!(matches!(error, Err(PrepareError::Dimensions { found: 2, expected: 1 })));
    }
}
