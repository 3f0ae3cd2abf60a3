//! The likelihood of a Gaussian mixture with one component for each cluster.

use std::f64::consts::TAU;

use rayon::prelude::*;
use spatial::vectorized;
use types::{Cancelled, Monitor, Points};

use crate::centroids::{mean, offsets};
use crate::members::Members;

/// The share of the data's variance on each axis that is added to a singular covariance.
const RIDGE: f64 = 1e-6;
/// A covariance is singular if the earlier axes leave less than this share of one unexplained.
const SINGULAR: f64 = 1e-10;
/// The rows that are evaluated side by side.
const BLOCK: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Mixture {
    log_likelihood: f64,
    parameters: f64,
    rows: f64,
}

impl Mixture {
    /// There is no mixture unless the rows outnumber the axes and are not all equal. That bound
    /// also keeps a covariance smaller than the data; only one is held at a time.
    pub(crate) fn fit(
        points: Points,
        members: &Members,
        monitor: &Monitor,
    ) -> Result<Option<Self>, Cancelled> {
        let (rows, dim) = (members.rows(), points.dim());
        if rows.len() <= dim {
            return Ok(None);
        }
        let ridge = ridge(points, rows);
        let stage = monitor.stage("Gaussian mixture", members.group_count());
        let mut densities = vec![LogSum::EMPTY; rows.len()];
        for group in members.groups() {
            let weight = group.len() as f64 / rows.len() as f64;
            let Some(gaussian) = Gaussian::fit(points, group, weight, &ridge) else {
                return Ok(None);
            };
            densities.par_chunks_mut(BLOCK).zip(rows.par_chunks(BLOCK)).for_each_init(
                || vec![[0.0; BLOCK]; dim],
                |scratch, (densities, rows)| {
                    let terms = gaussian.log_densities(points, rows, scratch);
                    densities.iter_mut().zip(terms).for_each(|(sum, term)| sum.add(term));
                },
            );
            stage.advance(1)?;
        }
        let per_component = 1 + dim + dim * (dim + 1) / 2;
        Ok(Some(Self {
            log_likelihood: densities.iter().map(LogSum::value).sum(),
            parameters: members.group_count() as f64 * per_component as f64 - 1.0,
            rows: rows.len() as f64,
        }))
    }

    pub(crate) fn log_likelihood(self) -> f64 {
        self.log_likelihood
    }

    pub(crate) fn aic(self) -> f64 {
        2.0 * (self.parameters - self.log_likelihood)
    }

    pub(crate) fn bic(self) -> f64 {
        self.parameters * libm::log(self.rows) - 2.0 * self.log_likelihood
    }
}

/// What each axis of a singular covariance gains. A constant axis takes the mean over all axes.
fn ridge(points: Points, rows: &[u32]) -> Vec<f64> {
    let centre = mean(points, rows);
    let mut ridge = vec![0.0; points.dim()];
    for &row in rows {
        for (sum, offset) in ridge.iter_mut().zip(offsets(points, row, &centre)) {
            *sum += offset * offset * (RIDGE / rows.len() as f64);
        }
    }
    let typical = ridge.iter().sum::<f64>() / ridge.len() as f64;
    ridge.into_iter().map(|own| if own > 0.0 { own } else { typical }).collect()
}

/// A lower triangle, row by row.
type Triangle = Vec<Vec<f64>>;

struct Gaussian {
    centre: Vec<f64>,
    cholesky: Triangle,
    /// The logarithm of the weighted density at the centre.
    peak: f64,
}

impl Gaussian {
    fn fit(points: Points, rows: &[u32], weight: f64, ridge: &[f64]) -> Option<Self> {
        let (centre, dim) = (mean(points, rows), points.dim());
        let mut covariance = covariance(points, rows, &centre);
        let exact = if rows.len() > dim { cholesky(&covariance, SINGULAR) } else { None };
        let cholesky = exact.or_else(|| {
            (0..dim).for_each(|axis| covariance[axis][axis] += ridge[axis]);
            cholesky(&covariance, 0.0)
        })?;
        let log_volume: f64 = (0..dim).map(|axis| libm::log(cholesky[axis][axis])).sum();
        let peak = libm::log(weight) - log_volume - dim as f64 / 2.0 * libm::log(TAU);
        Some(Self { centre, cholesky, peak })
    }

    /// Whitens up to [`BLOCK`] rows in `axes`, by forward substitution.
    fn log_densities(
        &self,
        points: Points,
        rows: &[u32],
        axes: &mut [[f64; BLOCK]],
    ) -> [f64; BLOCK] {
        for (lane, &row) in rows.iter().enumerate() {
            for (axis, offset) in axes.iter_mut().zip(offsets(points, row, &self.centre)) {
                axis[lane] = offset;
            }
        }
        vectorized(
            #[inline(always)]
            || {
                let mut densities = [self.peak; BLOCK];
                for (axis, factors) in self.cholesky.iter().enumerate() {
                    let mut white = axes[axis];
                    for (earlier, factor) in axes[..axis].iter().zip(factors) {
                        white.iter_mut().zip(earlier).for_each(|(own, e)| *own -= factor * e);
                    }
                    for (white, density) in white.iter_mut().zip(&mut densities) {
                        *white /= factors[axis];
                        *density -= *white * *white / 2.0;
                    }
                    axes[axis] = white;
                }
                densities
            },
        )
    }
}

/// The maximum-likelihood covariance, which divides by the number of rows.
fn covariance(points: Points, rows: &[u32], centre: &[f64]) -> Triangle {
    let mut sums: Triangle = (1..=points.dim()).map(|len| vec![0.0; len]).collect();
    let mut point = Vec::new();
    for &row in rows {
        point.clear();
        point.extend(offsets(points, row, centre));
        for (sums, a) in sums.iter_mut().zip(&point) {
            sums.iter_mut().zip(&point).for_each(|(sum, b)| *sum += a * b);
        }
    }
    sums.iter_mut().flatten().for_each(|sum| *sum /= rows.len() as f64);
    sums
}

/// The Cholesky factor, unless a pivot is at most `tolerance` times its diagonal entry.
///
/// nalgebra's subtracts the products one by one, which would change the last bits of the scores.
fn cholesky(matrix: &Triangle, tolerance: f64) -> Option<Triangle> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut factor = Triangle::new();
    for (axis, entries) in matrix.iter().enumerate() {
        let mut row = Vec::with_capacity(axis + 1);
        for (column, above) in factor.iter().enumerate() {
            row.push((entries[column] - dot(&row, above)) / above[column]);
        }
        let pivot = entries[axis] - dot(&row, &row);
        row.push((pivot > tolerance * entries[axis]).then(|| pivot.sqrt())?);
        factor.push(row);
    }
    Some(factor)
}

/// The logarithm of a sum of terms that are given as logarithms.
#[derive(Clone, Copy)]
struct LogSum {
    largest: f64,
    /// The sum, in units of its largest term.
    multiple: f64,
}

impl LogSum {
    const EMPTY: Self = Self { largest: f64::NEG_INFINITY, multiple: 0.0 };
    /// A term whose logarithm is this far below the largest is lost in rounding.
    const NEGLIGIBLE: f64 = 40.0;

    fn add(&mut self, term: f64) {
        if term > self.largest {
            self.multiple = self.multiple * libm::exp(self.largest - term) + 1.0;
            self.largest = term;
        } else if term > self.largest - Self::NEGLIGIBLE {
            self.multiple += libm::exp(term - self.largest);
        }
    }

    fn value(&self) -> f64 {
        self.largest + libm::log(self.multiple)
    }
}
