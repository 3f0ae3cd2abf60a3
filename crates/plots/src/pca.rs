//! The first two principal components of a sample of the rows.
//!
//! Each is found by Lanczos iteration and then removed from the sample. This needs only products
//! of a matrix and a vector, which nalgebra computes alike on every CPU. Its product of two
//! matrices does not: that uses fused multiply-add where the CPU has it.

use nalgebra::{DMatrix, DVector};
use types::Points;

use crate::scale::Span;

/// The sample holds about this many values, which is ample for choosing a point of view.
const SAMPLE_VALUES: usize = 1 << 20;
const FEWEST_SAMPLED_ROWS: usize = 200;
const MOST_ITERATIONS: usize = 48;
/// An eigenvector is accepted once its residual is this small, relative to its eigenvalue.
const TOLERANCE: f64 = 1e-12;
/// A smaller share of the variance than this is rounding error.
const LEAST_SHARE: f64 = 1e-24;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Components {
    pub(crate) mean: Vec<f64>,
    /// Orthogonal unit vectors, or zero where the data has no direction left.
    pub(crate) directions: [Vec<f64>; 2],
    /// The share of the variance along each direction.
    pub(crate) shares: [f64; 2],
}

impl Components {
    pub(crate) fn of(points: Points<'_>) -> Self {
        let dim = points.dim();
        let mut rows = sample(points);
        let mean = centre(&mut rows);
        let total = rows.norm_squared();
        let mut components =
            Self { mean, directions: [vec![0.0; dim], vec![0.0; dim]], shares: [0.0; 2] };
        // Each component has its own start, or the second of two equal ones would be missed.
        let mut starts = golden_sequence();
        for component in 0..2 {
            let start = DVector::from_iterator(dim, starts.by_ref().take(dim));
            let mut direction = leading_direction(&rows, start);
            // Rounding leaves a trace of the first direction, which could swamp a faint second one.
            let first = DVector::from_column_slice(&components.directions[0]);
            direction.axpy(-first.dot(&direction), &first, 1.0);
            let scores = &rows * &direction;
            if scores.norm_squared() <= LEAST_SHARE * total {
                break;
            }
            rows.ger(-1.0, &scores, &direction, 1.0);
            components.shares[component] = scores.norm_squared() / total;
            components.directions[component] = direction.data.into();
        }
        components
    }
}

/// Numbers from 0 to 1 that spread evenly and keep in step with no period in the data.
fn golden_sequence() -> impl Iterator<Item = f64> {
    (1_u32..).map(|index| (f64::from(index) * 0.618_033_988_749_894_9).fract())
}

fn sample(points: Points<'_>) -> DMatrix<f64> {
    let (count, dim) = (points.len(), points.dim());
    let wanted = (SAMPLE_VALUES / dim).max(FEWEST_SAMPLED_ROWS);
    if count <= wanted {
        return DMatrix::from_row_iterator(count, dim, points.values().iter());
    }
    let rows = golden_sequence().take(wanted).map(|share| (share * count as f64) as usize);
    DMatrix::from_row_iterator(wanted, dim, rows.flat_map(|row| points.row(row).iter()))
}

/// Scales `rows` so that squares cannot overflow, and subtracts their mean. Returns the mean in
/// the units of the data.
fn centre(rows: &mut DMatrix<f64>) -> Vec<f64> {
    let unit = Span::of(rows.iter().copied()).radius();
    rows.unscale_mut(unit);
    let means = rows.column_iter_mut().map(|mut column| {
        let mean = column.mean();
        column.add_scalar_mut(-mean);
        (mean * unit).clamp(f64::MIN, f64::MAX)
    });
    means.collect()
}

/// The unit vector along which `rows` vary most: the leading eigenvector of their covariance.
fn leading_direction(rows: &DMatrix<f64>, start: DVector<f64>) -> DVector<f64> {
    let most = MOST_ITERATIONS.min(rows.ncols());
    // An orthonormal basis of the Krylov subspace, and the covariance in it (the lower triangle).
    let mut basis = vec![start.normalize()];
    let mut projected = DMatrix::<f64>::zeros(most, most);
    let weights = loop {
        let (size, last) = (basis.len(), basis.len() - 1);
        let mut next = rows.tr_mul(&(rows * &basis[last]));
        // The second pass of Gram-Schmidt removes the rounding errors of the first.
        for _ in 0..2 {
            for (column, vector) in basis.iter().enumerate() {
                let along = vector.dot(&next);
                next.axpy(-along, vector, 1.0);
                projected[(last, column)] += along;
            }
        }
        let eigen = projected.view((0, 0), (size, size)).into_owned().symmetric_eigen();
        let (largest, eigenvalue) = eigen.eigenvalues.argmax();
        let weights = eigen.eigenvectors.column(largest);
        let residual = next.norm() * weights[last].abs();
        if size == most || residual <= TOLERANCE * eigenvalue.abs() {
            break weights.into_owned();
        }
        basis.push(next.normalize());
    };
    let direction = DMatrix::from_columns(&basis) * weights;
    // The sign is free; this one makes the picture resemble that of the leading column.
    if direction[direction.iamax()] < 0.0 { -direction } else { direction }
}
