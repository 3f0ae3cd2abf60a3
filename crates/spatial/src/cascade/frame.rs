//! The coordinates that the bounds work in: centred, scaled, and projected on principal axes.
//!
//! The axes come from subspace iteration on a sample. How near they are to the true ones only
//! affects the time. The bounds need them to be orthonormal, and how far they are not is measured.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::matrix::{Packed, dot};
use crate::{Space, vectorized};

const MAX_SAMPLE: usize = 4096;
const ITERATIONS: usize = 4;

/// This share of the total variance is added in every direction, so that the axes stay independent
/// where the sample spans fewer.
const SHIFT: f32 = 1e-4;

/// Rows beyond this squared norm could overflow single precision.
const MAX_NORM: f64 = 1e30;

/// The unit roundoff of single precision.
pub(super) const ROUNDOFF: f64 = f32::EPSILON as f64 / 2.0;

pub(super) struct Frame {
    scaling: Scaling,
    axes: Packed,
    /// A bound on the spectral norm of B Bᵀ - I, where the rows of B are the axes.
    defect: f64,
}

struct Scaling {
    centre: Vec<f64>,
    scale: f64,
}

/// Rows, centred and scaled.
pub(super) struct Centred {
    pub(super) values: Vec<f32>,
    /// Squared. A row that is too far out has an infinite norm here, and zeros as its values.
    pub(super) norms: Vec<f64>,
}

impl Frame {
    /// With `count` axes. There is none if the sample's rows coincide or cannot be scaled.
    pub(super) fn new(
        space: &Space<'_>,
        count: usize,
        monitor: &Monitor,
    ) -> Result<Option<Self>, Cancelled> {
        let sample = Vec::from_iter(space.sample((space.len() / 8).clamp(1, MAX_SAMPLE)));
        let Some(scaling) = Scaling::new(space, &sample) else { return Ok(None) };
        let dim = space.dim();
        let axes = principal_axes(scaling.apply(space, &sample), dim, count, monitor)?;
        let defect = defect(&axes, dim);
        let axes = Packed::new(count, dim, |axis, at| axes[axis * dim + at]);
        Ok((defect < 1e-3).then_some(Self { scaling, axes, defect }))
    }

    pub(super) fn centre(&self, space: &Space<'_>, rows: &[u32]) -> Centred {
        self.scaling.apply(space, rows)
    }

    /// Each row's coordinates on the first `count` axes.
    pub(super) fn project(&self, rows: &Centred, count: usize) -> Vec<f32> {
        self.axes.products(&rows.values, count)
    }

    /// How far those coordinates can be from an exact orthogonal projection, over the row's norm.
    ///
    /// The singular values of B are within `defect` of 1, so B is within `defect` of a matrix with
    /// orthonormal rows. Rounding the row and summing d terms moves each coordinate by at most
    /// (d + 1) u / (1 - (d + 1) u) times the two norms, and d u is under 1/16.
    pub(super) fn projection_error(&self, count: usize) -> f64 {
        let terms = (self.scaling.centre.len() + 4) as f64;
        self.defect + 1.1 * terms * ROUNDOFF * (count as f64).sqrt()
    }

    /// A scaled distance that takes in every pair within a reduced `radius`.
    #[inline(always)]
    pub(super) fn radius(&self, radius: f64) -> f32 {
        // The definition rounds too, and its squares can vanish.
        ((radius.max(0.0) + f64::MIN_POSITIVE).sqrt() * self.scaling.scale * (1.0 + 1e-4)) as f32
    }
}

impl Scaling {
    /// The centre is the mean of the sample without its outliers, and typical rows come out near 1.
    fn new(space: &Space<'_>, sample: &[u32]) -> Option<Self> {
        let median = space.median();
        let mut extents = Vec::new();
        space.for_each_row(sample.iter().copied(), |_, point| {
            extents.push(point.iter().zip(&median).map(|(x, m)| (x - m).abs()).fold(0.0, f64::max));
        });
        let mut positive = Vec::from_iter(extents.iter().copied().filter(|&extent| extent > 0.0));
        positive.sort_unstable_by(f64::total_cmp);
        let typical = *positive.get(positive.len() * 3 / 4)?;

        let inliers = sample.iter().zip(extents).filter(|&(_, extent)| extent <= 4.0 * typical);
        let inliers = Vec::from_iter(inliers.map(|(&row, _)| row));
        let (mut centre, weight) = (median.clone(), 1.0 / inliers.len() as f64);
        space.for_each_row(inliers.into_iter(), |_, point| {
            for ((centre, x), median) in centre.iter_mut().zip(point).zip(&median) {
                *centre += (x - median) * weight;
            }
        });
        let scale = 1.0 / typical;
        scale.is_normal().then_some(Self { centre, scale })
    }

    fn apply(&self, space: &Space<'_>, rows: &[u32]) -> Centred {
        let dim = self.centre.len();
        let (mut values, mut norms) = (vec![0.0; rows.len() * dim], vec![0.0; rows.len()]);
        space.for_each_row(rows.iter().copied(), |place, point| {
            let values = &mut values[place * dim..][..dim];
            norms[place] = vectorized(
                #[inline(always)]
                || {
                    for ((value, x), centre) in values.iter_mut().zip(point).zip(&self.centre) {
                        *value = ((x - centre) * self.scale) as f32;
                    }
                    dot(values, values)
                },
            );
            if !(..=MAX_NORM).contains(&norms[place]) {
                values.fill(0.0);
                norms[place] = f64::INFINITY;
            }
        });
        Centred { values, norms }
    }
}

/// `count` orthonormal rows, roughly in falling order of the variance along them.
fn principal_axes(
    Centred { mut values, norms }: Centred,
    dim: usize,
    count: usize,
    monitor: &Monitor,
) -> Result<Vec<f32>, Cancelled> {
    // Each row gets the same weight, so that outliers do not take the axes for themselves.
    let len = norms.len();
    for (row, norm) in values.chunks_mut(dim).zip(norms) {
        let factor = (1.0 / (norm.max(1e-30) * len as f64).sqrt()) as f32;
        row.iter_mut().for_each(|x| *x *= factor);
    }
    let (rows, columns) = rayon::join(
        || Packed::new(len, dim, |row, axis| values[row * dim + axis]),
        || Packed::new(dim, len, |axis, row| values[row * dim + axis]),
    );
    let mut axes = Vec::from_iter((0..(count * dim) as u64).map(noise));
    for _ in 0..ITERATIONS {
        monitor.check()?;
        axes.par_chunks_mut(16 * dim).for_each(|axes| {
            let turned = columns.products(&rows.products(axes, len), dim);
            axes.iter_mut().zip(turned).for_each(|(x, turned)| *x = turned + SHIFT * *x);
        });
        orthonormalise(&mut axes, dim);
    }
    // One pass loses orthogonality where rows are nearly dependent, and a second restores it.
    orthonormalise(&mut axes, dim);
    Ok(axes)
}

/// A number within ±1 that looks random.
fn noise(seed: u64) -> f32 {
    let mix = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mix(mix(mix(seed + 1))) as i64) as f32 / i64::MAX as f32
}

/// The modified Gram-Schmidt process.
fn orthonormalise(rows: &mut [f32], dim: usize) {
    vectorized(
        #[inline(always)]
        || {
            for start in (0..rows.len()).step_by(dim) {
                let (done, row) = rows[..start + dim].split_at_mut(start);
                for other in done.chunks(dim) {
                    let along = dot(row, other) as f32;
                    row.iter_mut().zip(other).for_each(|(x, other)| *x -= along * other);
                }
                let factor = (1.0 / dot(row, row).sqrt()) as f32;
                row.iter_mut().for_each(|x| *x *= factor);
            }
        },
    );
}

/// The Frobenius norm of B Bᵀ - I, which bounds its spectral norm.
fn defect(rows: &[f32], dim: usize) -> f64 {
    vectorized(
        #[inline(always)]
        || {
            let mut squares = 0.0;
            for (number, row) in rows.chunks(dim).enumerate() {
                let error = dot(row, row) - 1.0;
                squares += error * error;
                for other in rows.chunks(dim).take(number) {
                    let error = dot(row, other);
                    squares += 2.0 * error * error;
                }
            }
            squares.sqrt()
        },
    )
}
