//! The positions that training starts from.
//!
//! A rough layout along the data's principal axes is smoothed over the graph. That is the power
//! method for the spectral embedding, stopped early: neighbours come together, while parts that the
//! graph does not connect keep the places that their distances gave them.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use spatial::{Pairwise, Space, vectorized};
use types::{Cancelled, Monitor};

use crate::graph::Edges;

/// For each axis, the coordinate of each row.
pub(crate) type Axes = Vec<Vec<f64>>;

/// The pivots beyond one for each axis.
const SPARE_PIVOTS: usize = 22;
const POWER_ITERATIONS: usize = 20;
/// The side of the box that the layout fills.
const SIDE: f64 = 10.0;
/// The rows of a matrix that a thread computes at a time.
const ROWS_PER_TASK: usize = 16;
/// The axes that are smoothed in one pass over the graph, as a vector.
const AXES_PER_PASS: usize = 8;
/// The rows that a thread smooths at a time.
const SMOOTHED_PER_TASK: usize = 512;

/// A row's coordinates on the axes of one pass, which fill one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Point([f64; AXES_PER_PASS]);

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
    let width = len.min(dim + SPARE_PIVOTS);
    let pivots = rand::seq::index::sample(&mut rng, len, width);
    let pivots = Pairwise::new(space, &Vec::from_iter(pivots.iter().map(|pivot| rows[pivot])));
    let stage = monitor.stage("sketching the data", len);
    let mut matrix = vec![0.0; len * width];
    let tasks = rows.par_chunks(ROWS_PER_TASK).zip(matrix.par_chunks_mut(ROWS_PER_TASK * width));
    tasks.try_for_each(|(rows, distances)| {
        pivots.distances_from(rows, 0..width, distances);
        stage.advance(rows.len())
    })?;
    double_centre_squares(&mut matrix, width);

    let mut noise = |len| (0..len).map(|_| rng.random::<f64>() - 0.5).collect::<Vec<_>>();
    let mut directions: Axes = (0..dim).map(|_| noise(width)).collect();
    let gram = gram(&matrix, width);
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
fn double_centre_squares(matrix: &mut [f64], width: usize) {
    let finite = matrix.par_iter().copied().filter(|distance| distance.is_finite());
    let unit = finite.reduce(|| f64::MIN_POSITIVE, f64::max);
    matrix.par_chunks_mut(width).for_each(|row| {
        row.iter_mut().for_each(|entry| *entry = (*entry / unit * (*entry / unit)).min(4.0));
        centre(row);
    });
    let (rows, mut means) = ((matrix.len() / width) as f64, vec![0.0; width]);
    for row in matrix.chunks(width) {
        means.iter_mut().zip(row).for_each(|(mean, entry)| *mean += *entry / rows);
    }
    matrix.par_chunks_mut(width).for_each(|row| {
        row.iter_mut().zip(&means).for_each(|(entry, mean)| *entry -= mean);
    });
}

/// The inner products of the columns.
fn gram(matrix: &[f64], width: usize) -> Vec<f64> {
    let mut gram = vec![0.0; width * width];
    gram.par_chunks_mut(ROWS_PER_TASK * width).enumerate().for_each(|(task, gram)| {
        for row in matrix.chunks(width) {
            for (sums, a) in gram.chunks_mut(width).zip(&row[task * ROWS_PER_TASK..]) {
                sums.iter_mut().zip(row).for_each(|(sum, b)| *sum += a * b);
            }
        }
    });
    gram
}

/// Moves each row halfway to the mean of its neighbours, in each round, then fills the box.
pub(crate) fn smooth(
    rough: &Axes,
    edges: &Edges,
    rounds: usize,
    monitor: &Monitor,
) -> Result<Axes, Cancelled> {
    let stage = monitor.stage("smoothing the start", rounds);
    let mut axes = rough.clone();
    let [mut points, mut moved] = [(); 2].map(|()| vec![Point::default(); edges.len()]);
    for _ in 0..rounds {
        for axes in axes.chunks_mut(AXES_PER_PASS) {
            points.par_iter_mut().enumerate().with_min_len(SMOOTHED_PER_TASK).for_each(
                |(row, point)| {
                    point.0.iter_mut().zip(&*axes).for_each(|(value, axis)| *value = axis[row]);
                },
            );
            move_halfway(&points, edges, &mut moved);
            axes.par_iter_mut().enumerate().for_each(|(axis, values)| {
                values.iter_mut().zip(&moved).for_each(|(value, point)| *value = point.0[axis]);
            });
        }
        axes.par_iter_mut().for_each(|axis| centre(axis));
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

/// One round of smoothing.
fn move_halfway(points: &[Point], edges: &Edges, moved: &mut [Point]) {
    moved.par_chunks_mut(SMOOTHED_PER_TASK).enumerate().for_each(|(task, moved)| {
        vectorized(
            #[inline(always)]
            || {
                for (row, moved) in (task * SMOOTHED_PER_TASK..).zip(moved) {
                    *moved = halfway(&points[row], &edges[row], points);
                }
            },
        );
    });
}

#[inline(always)]
fn halfway(Point(own): &Point, edges: &[(u32, f32)], points: &[Point]) -> Point {
    let (mut weighted_sums, mut total) = ([0.0; AXES_PER_PASS], f64::MIN_POSITIVE);
    for &(other, weight) in edges {
        let (Point(other), weight) = (&points[other as usize], f64::from(weight));
        for axis in 0..AXES_PER_PASS {
            weighted_sums[axis] += weight * (other[axis] - own[axis]);
        }
        total += weight;
    }
    Point(std::array::from_fn(|axis| own[axis] + weighted_sums[axis] / total / 2.0))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn apply(matrix: &[f64], vector: &[f64]) -> Vec<f64> {
    matrix.par_chunks(vector.len()).with_min_len(512).map(|row| dot(row, vector)).collect()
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
