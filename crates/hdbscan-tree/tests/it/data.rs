//! Seeded inputs, and shorthands for small ones.

use hdbscan_tree::{Clustering, CondensedTree, Hdbscan, Limits};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use types::{PointBuf, Points};

pub(crate) fn rng(seed: u64) -> Pcg64 {
    Pcg64::seed_from_u64(seed)
}

/// Blobs of different spreads. Odd seeds round them to a grid, for ties and duplicates.
pub(crate) fn blobs(seed: u64, len: usize, dim: usize) -> PointBuf {
    let mut rng = rng(seed);
    let centres: Vec<Vec<f64>> =
        (0..5).map(|_| (0..dim).map(|_| rng.random_range(20.0..40.0)).collect()).collect();
    let mut values = Vec::new();
    for row in 0..len {
        if row > 0 && seed % 2 == 1 && rng.random_bool(0.1) {
            let earlier = rng.random_range(0..row) * dim;
            values.extend_from_within(earlier..earlier + dim);
            continue;
        }
        let blob = rng.random_range(0..centres.len());
        let spread = 1.0 + blob as f64;
        values.extend(centres[blob].iter().map(|centre| {
            let value = centre + spread * rng.random_range(-1.0..1.0);
            if seed % 2 == 1 { value.round() } else { value }
        }));
    }
    PointBuf::new(values, dim).unwrap()
}

pub(crate) fn shuffled(seed: u64, len: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.shuffle(&mut rng(seed));
    order
}

pub(crate) fn reorder<T: Clone>(values: &[T], order: &[usize]) -> Vec<T> {
    order.iter().map(|&row| values[row].clone()).collect()
}

pub(crate) fn line(values: &[f64]) -> Points<'_> {
    Points::new(values, 1).unwrap()
}

pub(crate) fn hdbscan(size: usize, samples: usize) -> Hdbscan {
    Hdbscan::new().min_cluster_size(size).min_samples(samples)
}

/// The condensed tree of points on a line, with one sample.
pub(crate) fn line_tree(values: &[f64], size: usize) -> CondensedTree {
    hdbscan(size, 1).tree(line(values)).unwrap().condense(size).unwrap()
}

pub(crate) fn cluster(params: &Hdbscan, points: Points<'_>) -> Clustering {
    params.fit(points).unwrap()
}

pub(crate) fn single() -> Limits {
    Limits::new().allow_single_cluster(true)
}

#[track_caller]
pub(crate) fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    for (at, (a, b)) in found.iter().zip(expected).enumerate() {
        assert!(a == b || (a - b).abs() <= 1e-12 * b.abs().max(1.0), "{a} is not {b}, at {at}");
    }
}
