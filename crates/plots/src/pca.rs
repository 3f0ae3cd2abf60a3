//! The first two principal components, found by power iteration on a sample of the rows.

use types::Points;

use crate::scale::Span;

/// The sample holds about this many values, which is ample for choosing a point of view.
const SAMPLE_VALUES: usize = 1 << 20;
const FEWEST_SAMPLED_ROWS: usize = 200;
const MOST_ITERATIONS: usize = 200;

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
        let mean = centre(&mut rows, dim);
        let total = dot(&rows, &rows);
        let (first, along_first) = take_widest_direction(&mut rows, dim, total);
        let (second, along_second) = take_widest_direction(&mut rows, dim, total);
        let shares = [along_first, along_second].map(|along| along / total.max(f64::MIN_POSITIVE));
        Self { mean, directions: [first, second], shares }
    }
}

/// Numbers from 0 to 1 that spread evenly and keep in step with no period in the data.
fn golden_sequence() -> impl Iterator<Item = f64> {
    (1_u32..).map(|index| (f64::from(index) * 0.618_033_988_749_894_9).fract())
}

fn sample(points: Points<'_>) -> Vec<f64> {
    let wanted = (SAMPLE_VALUES / points.dim()).max(FEWEST_SAMPLED_ROWS);
    if points.len() <= wanted {
        return points.values().iter().collect();
    }
    let rows = golden_sequence().take(wanted).map(|share| (share * points.len() as f64) as usize);
    rows.flat_map(|row| points.row(row).iter()).collect()
}

/// Moves `rows` to their mean, which it returns, and scales them so that squares cannot overflow.
fn centre(rows: &mut [f64], dim: usize) -> Vec<f64> {
    let count = (rows.len() / dim) as f64;
    let mut mean = vec![0.0; dim];
    rows.chunks_exact(dim).for_each(|row| add_scaled(&mut mean, 1.0 / count, row));
    let unit = Span::of(rows.iter().copied()).radius();
    for row in rows.chunks_exact_mut(dim) {
        row.iter_mut().zip(&mean).for_each(|(value, mean)| *value = *value / unit - mean / unit);
    }
    mean
}

/// Removes from `rows` their direction of most variance, and returns it with the sum of squares
/// along it. Less than a rounding error's worth of `total` counts as none.
fn take_widest_direction(rows: &mut [f64], dim: usize, total: f64) -> (Vec<f64>, f64) {
    let mut direction: Vec<_> = golden_sequence().take(dim).collect();
    let mut squares = 0.0;
    for _ in 0..MOST_ITERATIONS {
        let mut next = vec![0.0; dim];
        rows.chunks_exact(dim).for_each(|row| add_scaled(&mut next, dot(row, &direction), row));
        let length = dot(&next, &next).sqrt();
        if length <= total * 1e-24 {
            return (vec![0.0; dim], 0.0);
        }
        direction = next.iter().map(|value| value / length).collect();
        if (length - std::mem::replace(&mut squares, length)).abs() < length * 1e-10 {
            break;
        }
    }
    // The sign is free; this one makes the picture resemble that of the leading column.
    if direction.iter().max_by(|a, b| a.abs().total_cmp(&b.abs())).is_some_and(|&v| v < 0.0) {
        direction.iter_mut().for_each(|value| *value = -*value);
    }
    rows.chunks_exact_mut(dim).for_each(|row| add_scaled(row, -dot(row, &direction), &direction));
    (direction, squares)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += factor * value);
}
