//! Seeded inputs that reach every code path, most of them full of ties.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::Space;
use types::{DenseDistances, Metric, Points, SparseDistances};

/// A few clumps of points; on a lattice of the given step, unless that is 0.
pub(crate) fn clumps(seed: u64, len: usize, dim: usize, step: f64) -> Vec<f64> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let centres: Vec<f64> = (0..4 * dim).map(|_| rng.random_range(10.0..30.0)).collect();
    let mut values = Vec::new();
    for _ in 0..len {
        let clump = rng.random_range(0..4);
        for centre in &centres[clump * dim..][..dim] {
            let x = centre + rng.random_range(-1.0..1.0) * (clump + 1) as f64;
            values.push(if step == 0.0 { x } else { (x / step).round() * step });
        }
    }
    values
}

pub(crate) fn for_each_space(mut check: impl FnMut(Space<'_>, &str)) {
    let mut check_points = |values: &[f64], dim, metric, name: &str| {
        let space = Space::new(Points::new(values, dim).unwrap(), metric).unwrap();
        check(space, &format!("{name}, {dim}-D, {metric}"));
    };
    for (seed, dim) in (0..).zip([1, 2, 3, 5, 12, 40]) {
        for step in [0.0, 0.1, 2.0] {
            check_points(&clumps(seed, 300, dim, step), dim, Metric::Euclidean, "clumps");
        }
    }
    for metric in [Metric::Manhattan, Metric::Chebyshev, Metric::Minkowski(3.0), Metric::Cosine] {
        check_points(&clumps(7, 200, 3, 1.0), 3, metric, "lattice");
        check_points(&clumps(8, 100, 36, 0.0), 36, metric, "clumps");
    }
    for (p, scale) in [(200.0, 1.0), (200.0, 0.01), (3.0, 1e-51), (3.0, 1e200), (1e9, 1.0)] {
        let values = Vec::from_iter(clumps(7, 100, 2, 0.5).iter().map(|x| x * scale));
        check_points(&values, 2, Metric::Minkowski(p), &format!("scale {scale:e}"));
    }
    check_points(&clumps(9, 200, 2, 0.5), 2, Metric::Haversine, "places");
    for dim in [2, 40] {
        let mut check_changed = |name, change: &dyn Fn(usize, f64) -> f64| {
            let values = clumps(10, 200, dim, 0.0).into_iter().enumerate();
            let values = Vec::from_iter(values.map(|(at, x)| change(at / dim, x)));
            check_points(&values, dim, Metric::Euclidean, name);
        };
        check_changed("one point", &|_, _| 3.0);
        check_changed("three heaps", &|row, _| (row % 3) as f64);
        check_changed("an outlier", &|row, x| if row == 5 { 1e30 } else { x });
        check_changed("far apart", &|row, x| x + 1e9 * (row % 2) as f64);
        check_changed("doubling", &|row, _| 2_f64.powi(row as i32));
        check_changed("vanishing squares", &|_, x| x * 1e-162);
        check_changed("overflowing squares", &|row, x| x * [1.0, 5e306, -5e306][row % 3]);
        for len in 0..3 {
            check_points(&clumps(11, len, dim, 0.0), dim, Metric::Euclidean, "tiny");
        }
    }

    for dim in [4, 70] {
        let narrow = Vec::from_iter(clumps(12, 700, dim, 0.0).into_iter().map(|x| x as f32));
        check(Space::new(Points::new(&narrow, dim).unwrap(), Metric::Euclidean).unwrap(), "f32");
    }

    let values = clumps(13, 150, 2, 0.5);
    let plane = Space::new(Points::new(&values, 2).unwrap(), Metric::Euclidean).unwrap();
    let pairs =
        || (0..150 * 150).map(|at| (at / 150, at % 150, plane.distance(at / 150, at % 150)));
    let matrix = Vec::from_iter(pairs().map(|pair| pair.2));
    check(Space::new(DenseDistances::new(&matrix, 150).unwrap(), plane.metric()).unwrap(), "dense");
    let list = SparseDistances::new(150, pairs().filter(|pair| pair.2 < 1.5)).unwrap();
    check(Space::new(&list, plane.metric()).unwrap(), "sparse");
}

/// The other rows at a finite distance, nearest first.
pub(crate) fn sorted_others(space: &Space<'_>, row: usize) -> Vec<(f64, u32)> {
    let others = (0..space.len()).filter(|&other| other != row);
    let mut others = Vec::from_iter(others.map(|other| (space.distance(row, other), other as u32)));
    others.retain(|other| other.0.is_finite());
    others.sort_by(|a, b| a.partial_cmp(b).unwrap());
    others
}
