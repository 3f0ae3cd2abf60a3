use dbscan_par::{
    Border, Dbscan, DenseDistances, Fit, Grid, Metric, Monitor, Points, SparseDistances,
};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::Space;

use crate::plain;

const BORDERS: [Border; 3] = [Border::First, Border::Nearest, Border::Noise];

/// Clumps of differing density, often on a lattice, which makes ties and duplicates.
fn clumps(rng: &mut Pcg64, len: usize, dim: usize) -> Vec<f64> {
    let centres = Vec::<f64>::from_iter((0..5 * dim).map(|_| rng.random_range(20.0..40.0)));
    let step = *[1e-12, 0.1, 1.0].choose(rng).unwrap();
    let mut values = Vec::new();
    for _ in 0..len {
        let clump = rng.random_range(0..5);
        let spread: f64 = [0.05, 0.5, 1.0, 2.0, 8.0][clump];
        for centre in &centres[clump * dim..][..dim] {
            values.push(((centre + rng.random_range(-spread..spread)) / step).round() * step);
        }
    }
    values
}

/// The very distance from some point to a near neighbour, so that pairs sit on the boundary.
fn telling_eps(rng: &mut Pcg64, space: &Space<'_>) -> f64 {
    let row = rng.random_range(0..space.len());
    let mut distances = Vec::from_iter((0..space.len()).map(|other| space.distance(row, other)));
    distances.retain(|distance| distance.is_normal());
    distances.sort_by(f64::total_cmp);
    distances.get(*[0, 3, 10, 40].choose(rng).unwrap()).copied().unwrap_or(1.0)
}

fn parts(fit: Fit) -> (Vec<i32>, Vec<bool>) {
    let (labels, core_mask) = fit.into_parts();
    (labels.into_vec(), core_mask)
}

/// Fresh, weighted and shared fits, all against the definition.
fn check(rng: &mut Pcg64, space: &Space<'_>) {
    let (input, metric) = (space.input(), space.metric());
    let grid = Grid::new(input, metric, 12, &Monitor::new()).unwrap();
    for border in BORDERS {
        let (eps, min_samples) = (telling_eps(rng, space), *[1, 2, 5, 12, 40].choose(rng).unwrap());
        let dbscan = Dbscan::new(eps).min_samples(min_samples).metric(metric).border(border);

        let expected = plain::dbscan(space, eps, min_samples, border, &vec![1.0; space.len()]);
        assert_eq!(parts(dbscan.fit(input).unwrap()), expected, "{dbscan:?}");
        let shared = grid.with_min_samples(min_samples).unwrap().fit(eps, border).unwrap();
        assert_eq!(parts(shared), expected, "shared {dbscan:?}");

        if rng.random_bool(0.4) {
            let weights =
                Vec::from_iter((0..space.len()).map(|_| rng.random_range(0..9) as f64 / 4.0));
            let expected = plain::dbscan(space, eps, min_samples, border, &weights);
            assert_eq!(
                parts(dbscan.fit_weighted(input, &weights).unwrap()),
                expected,
                "{dbscan:?}"
            );
        }
    }
}

#[test]
fn every_dimension_follows_the_definition() {
    let rng = &mut Pcg64::seed_from_u64(1);
    for dim in [1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 5, 7, 9, 16, 32, 33, 48, 64, 200] {
        let len = rng.random_range(250..if dim < 8 { 600 } else { 300 });
        let values = clumps(rng, len, dim);
        check(rng, &Space::new(Points::new(&values, dim).unwrap(), Metric::Euclidean).unwrap());
    }
}

#[test]
fn every_metric_follows_the_definition_in_single_precision_too() {
    let rng = &mut Pcg64::seed_from_u64(2);
    let metrics = [Metric::Manhattan, Metric::Chebyshev, Metric::Minkowski(1.5), Metric::Cosine];
    let cases = metrics.into_iter().flat_map(|metric| [2, 5, 36].map(|dim| (metric, dim)));
    for (metric, dim) in cases.chain([(Metric::Haversine, 2), (Metric::Euclidean, 40)]) {
        let values = Vec::from_iter(clumps(rng, 200, dim).into_iter().map(|x| x as f32));
        check(rng, &Space::new(Points::new(&values, dim).unwrap(), metric).unwrap());
    }
}

#[test]
fn precomputed_distances_follow_the_definition() {
    let rng = &mut Pcg64::seed_from_u64(3);
    for len in [40, 150, 260] {
        let values = clumps(rng, len, 2);
        let plane = Space::new(Points::new(&values, 2).unwrap(), Metric::Euclidean).unwrap();
        let pairs =
            (0..len * len).map(|at| (at / len, at % len, plane.distance(at / len, at % len)));
        let matrix = Vec::from_iter(pairs.clone().map(|pair| pair.2));
        check(
            rng,
            &Space::new(DenseDistances::new(&matrix, len).unwrap(), plane.metric()).unwrap(),
        );
        let list = SparseDistances::new(len, pairs.filter(|pair| pair.2 < 3.0)).unwrap();
        check(rng, &Space::new(&list, plane.metric()).unwrap());
    }
}

#[test]
fn threads_change_nothing() {
    let rng = &mut Pcg64::seed_from_u64(4);
    // Just dense enough for clusters to sprawl, which gives the threads the most to race over.
    for (len, dim, eps) in [(40_000, 2, 0.0068), (20_000, 4, 0.067), (1_500, 40, 1.72)] {
        let values = Vec::from_iter((0..len * dim).map(|_| rng.random::<f64>()));
        let points = Points::new(&values, dim).unwrap();
        let grid = Grid::new(points, Metric::Euclidean, 4, &Monitor::new()).unwrap();
        let expected = grid.with_min_samples(4).unwrap().fit(eps, Border::First).unwrap();
        assert!(expected.labels().cluster_count() > 3, "{dim}-D");
        for threads in [1, 2, 7] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let fit = pool.install(|| Dbscan::new(eps).min_samples(4).fit(points)).unwrap();
            assert!(fit == expected, "{dim}-D on {threads} threads");
        }
    }
}
