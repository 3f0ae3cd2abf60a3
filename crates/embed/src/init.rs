//! The positions that training starts from.
//!
//! A rough layout along the data's principal axes is smoothed over the graph. That is the power
//! method for the spectral embedding, stopped early: neighbours come together, while parts that the
//! graph does not connect keep the places that their distances gave them.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use spatial::Space;
use types::{Cancelled, Monitor};

use crate::graph::Edges;

/// For each axis, the coordinate of each row.
pub(crate) type Axes = Vec<Vec<f64>>;

/// The pivots beyond one for each axis.
const SPARE_PIVOTS: usize = 22;
const POWER_ITERATIONS: usize = 20;
const SMOOTHING_ROUNDS: usize = 30;
/// The side of the box that the layout fills.
const SIDE: f64 = 10.0;

/// Classical scaling of `rows` from their distances to a few pivots (Brandes and Pich 2006), which
/// works with any metric. A little noise fills the axes that the data does not have.
pub(crate) fn pivot_mds(
    space: &Space,
    rows: &[u32],
    dim: usize,
    seed: u64,
    monitor: &Monitor,
) -> Result<Axes, Cancelled> {
    let (len, mut rng) = (rows.len(), Pcg64Mcg::seed_from_u64(seed));
    let pivots = rand::seq::index::sample(&mut rng, len, len.min(dim + SPARE_PIVOTS)).into_vec();
    let stage = monitor.stage("sketching the data", len);
    let of_row = |&row: &u32| {
        let distance = |&pivot: &usize| space.distance(row as usize, rows[pivot] as usize);
        stage.advance(1).map(|()| pivots.iter().map(distance).collect())
    };
    let mut matrix: Vec<Vec<f64>> = rows.par_iter().map(of_row).collect::<Result<_, _>>()?;
    double_centre_squares(&mut matrix);

    let mut noise = |len| (0..len).map(|_| rng.random::<f64>() - 0.5).collect::<Vec<_>>();
    let mut directions: Axes = (0..dim).map(|_| noise(pivots.len())).collect();
    let product = |a, b| matrix.iter().map(|row| row[a] * row[b]).sum();
    let gram: Vec<Vec<f64>> = (0..pivots.len())
        .into_par_iter()
        .map(|a| (0..pivots.len()).map(|b| product(a, b)).collect())
        .collect();
    for _ in 0..POWER_ITERATIONS {
        directions.iter_mut().for_each(|direction| *direction = apply(&gram, direction));
        orthonormalize(&mut directions);
    }
    let with_noise = |direction: &Vec<f64>| {
        let axis = apply(&matrix, direction).into_iter().zip(noise(len));
        axis.map(|(coordinate, noise)| coordinate + 1e-4 * noise).collect()
    };
    Ok(directions.iter().map(with_noise).collect())
}

/// Turns distances into inner products, in units of the largest finite distance.
fn double_centre_squares(matrix: &mut [Vec<f64>]) {
    let finite = matrix.iter().flatten().copied().filter(|distance| distance.is_finite());
    let unit = finite.fold(f64::MIN_POSITIVE, f64::max);
    let (rows, mut means) = (matrix.len() as f64, vec![0.0; matrix[0].len()]);
    for row in &mut *matrix {
        row.iter_mut().for_each(|entry| *entry = (*entry / unit * (*entry / unit)).min(4.0));
        centre(row);
        means.iter_mut().zip(row).for_each(|(mean, entry)| *mean += *entry / rows);
    }
    for row in matrix {
        row.iter_mut().zip(&means).for_each(|(entry, mean)| *entry -= mean);
    }
}

/// Moves each row halfway to the mean of its neighbours, again and again, then fills the box.
pub(crate) fn smooth(rough: &Axes, edges: &Edges, monitor: &Monitor) -> Result<Axes, Cancelled> {
    let stage = monitor.stage("smoothing the start", SMOOTHING_ROUNDS);
    let mut axes = rough.clone();
    for _ in 0..SMOOTHING_ROUNDS {
        for axis in &mut axes {
            let halfway = |(&own, edges): (&f64, &Vec<(u32, f32)>)| {
                let (mut weighted_sum, mut total) = (0.0, f64::MIN_POSITIVE);
                for &(other, weight) in edges {
                    weighted_sum += f64::from(weight) * (axis[other as usize] - own);
                    total += f64::from(weight);
                }
                own + weighted_sum / total / 2.0
            };
            *axis = axis.par_iter().zip(edges).with_min_len(2048).map(halfway).collect();
            centre(axis);
        }
        orthonormalize(&mut axes);
        stage.advance(1)?;
    }
    for axis in &mut axes {
        let low = axis.iter().copied().fold(f64::INFINITY, f64::min);
        let span = axis.iter().map(|x| x - low).fold(f64::MIN_POSITIVE, f64::max);
        axis.iter_mut().for_each(|x| *x = (*x - low) / span * SIDE);
    }
    Ok(axes)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn apply(matrix: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| dot(row, vector)).collect()
}

fn centre(values: &mut [f64]) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
}

/// Gram-Schmidt. A vector that the earlier ones span, up to rounding, becomes zero.
fn orthonormalize(vectors: &mut [Vec<f64>]) {
    for next in 0..vectors.len() {
        let (done, [vector, ..]) = vectors.split_at_mut(next) else { return };
        let before = dot(vector, vector);
        for earlier in &*done {
            let overlap = dot(vector, earlier);
            vector.iter_mut().zip(earlier).for_each(|(x, earlier)| *x -= overlap * earlier);
        }
        let after = dot(vector, vector);
        let scale = if after > 1e-24 * before { after.sqrt().recip() } else { 0.0 };
        vector.iter_mut().for_each(|x| *x *= scale);
    }
}
