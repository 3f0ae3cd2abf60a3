//! The positions that training starts from.
//!
//! A sketch of the data's principal axes is smoothed over the graph. That is the power method for
//! the spectral embedding, stopped early: neighbours come together, while parts that the graph
//! does not connect keep the places that their distances gave them.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use spatial::Space;
use types::{Cancelled, Monitor};

use crate::graph::Edges;

/// For each axis, the coordinate of each row.
pub(crate) type Axes = Vec<Vec<f64>>;

/// The pivots of the sketch, beyond one for each axis.
const SPARE_PIVOTS: usize = 22;
const SKETCH_ROUNDS: usize = 20;
const SMOOTHING_ROUNDS: usize = 30;
/// The side of the box that the start fills.
const SIDE: f64 = 10.0;

/// Classical scaling from the distances to a few pivots (Brandes and Pich 2006), which works with
/// any metric. A little noise parts duplicates and fills axes that the data does not have.
pub(crate) fn sketch(
    space: &Space,
    dim: usize,
    seed: u64,
    monitor: &Monitor,
) -> Result<Axes, Cancelled> {
    let (rows, mut rng) = (space.len(), Pcg64Mcg::seed_from_u64(seed));
    let pivots = rand::seq::index::sample(&mut rng, rows, rows.min(dim + SPARE_PIVOTS)).into_vec();
    let stage = monitor.stage("sketching the data", rows);
    let of_row = |row| {
        stage.advance(1).map(|()| pivots.iter().map(|&pivot| space.distance(row, pivot)).collect())
    };
    let mut table: Vec<Vec<f64>> =
        (0..rows).into_par_iter().map(of_row).collect::<Result<_, _>>()?;
    double_centre_squares(&mut table);

    let mut noise = |len| (0..len).map(|_| rng.random::<f64>() - 0.5).collect::<Vec<_>>();
    let mut directions: Axes = (0..dim).map(|_| noise(pivots.len())).collect();
    let product = |a, b| table.iter().map(|row| row[a] * row[b]).sum();
    let gram: Vec<Vec<f64>> = (0..pivots.len())
        .into_par_iter()
        .map(|a| (0..pivots.len()).map(|b| product(a, b)).collect())
        .collect();
    for _ in 0..SKETCH_ROUNDS {
        directions.iter_mut().for_each(|direction| *direction = apply(&gram, direction));
        orthonormalize(&mut directions);
    }
    let with_noise = |direction: &Vec<f64>| {
        let axis = apply(&table, direction).into_iter().zip(noise(rows));
        axis.map(|(coordinate, noise)| coordinate + 1e-4 * noise).collect()
    };
    Ok(directions.iter().map(with_noise).collect())
}

/// Turns distances into inner products, in units of the largest finite distance.
fn double_centre_squares(table: &mut [Vec<f64>]) {
    let finite = table.iter().flatten().copied().filter(|distance| distance.is_finite());
    let unit = finite.fold(f64::MIN_POSITIVE, f64::max);
    let (rows, mut means) = (table.len() as f64, vec![0.0; table[0].len()]);
    for row in &mut *table {
        row.iter_mut().for_each(|entry| *entry = (*entry / unit * (*entry / unit)).min(4.0));
        centre(row);
        means.iter_mut().zip(row).for_each(|(mean, entry)| *mean += *entry / rows);
    }
    for row in table {
        row.iter_mut().zip(&means).for_each(|(entry, mean)| *entry -= mean);
    }
}

/// Moves each row halfway to the mean of its neighbours, again and again, then fills the box.
pub(crate) fn relax(sketch: &Axes, edges: &Edges, monitor: &Monitor) -> Result<Axes, Cancelled> {
    let stage = monitor.stage("smoothing the start", SMOOTHING_ROUNDS);
    let mut axes = sketch.clone();
    for _ in 0..SMOOTHING_ROUNDS {
        for axis in &mut axes {
            let halfway = |(&own, edges): (&f64, &Vec<(u32, f32)>)| {
                let (mut pull, mut total) = (0.0, f64::MIN_POSITIVE);
                for &(other, weight) in edges {
                    pull += f64::from(weight) * (axis[other as usize] - own);
                    total += f64::from(weight);
                }
                own + pull / total / 2.0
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
