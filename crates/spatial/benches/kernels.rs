//! The kernels and searches, on one thread. The dimensions reach every code path.

use divan::Bencher;
use divan::counter::ItemsCount;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::{Index, Pairwise, Space};
use types::{Metric, Monitor, Points};

const DIMS: [usize; 5] = [2, 3, 7, 16, 128];
const LEN: usize = 20_000;

fn main() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(divan::main);
}

/// Twenty cubes of points.
fn with_space(dim: usize, metric: Metric, bench: impl FnOnce(Space<'_>)) {
    let mut rng = Pcg64::seed_from_u64(0);
    let corners = Vec::from_iter((0..20 * dim).map(|_| rng.random_range(0.0..8.0)));
    let values = corners.iter().cycle().take(LEN * dim).map(|corner| corner + rng.random::<f64>());
    let values = Vec::from_iter(values);
    bench(Space::new(Points::new(&values, dim).unwrap(), metric).unwrap());
}

fn tile(bencher: Bencher<'_, '_>, dim: usize, metric: Metric) {
    with_space(dim, metric, |space| {
        let pairwise = Pairwise::new(&space, &Vec::from_iter(0..256));
        let mut out = vec![0.0; 64 * 256];
        let bencher = bencher.counter(ItemsCount::new(out.len()));
        bencher.bench_local(|| pairwise.distances(0..64, 0..256, divan::black_box(&mut out)));
    });
}

#[divan::bench(args = DIMS)]
fn euclidean_pairs(bencher: Bencher<'_, '_>, dim: usize) {
    tile(bencher, dim, Metric::Euclidean);
}

#[divan::bench(args = DIMS)]
fn manhattan_pairs(bencher: Bencher<'_, '_>, dim: usize) {
    tile(bencher, dim, Metric::Manhattan);
}

fn search<T>(bencher: Bencher<'_, '_>, dim: usize, work: impl Fn(&Index<'_>) -> T) {
    with_space(dim, Metric::Euclidean, |space| {
        let index = Index::new(space);
        bencher.counter(ItemsCount::new(LEN)).bench_local(|| work(&index));
    });
}

#[divan::bench(args = DIMS, sample_count = 10)]
fn build_index(bencher: Bencher<'_, '_>, dim: usize) {
    search(bencher, dim, |index| Index::new(index.space().clone()).tree().block_count());
}

#[divan::bench(args = DIMS, sample_count = 10)]
fn ten_neighbours(bencher: Bencher<'_, '_>, dim: usize) {
    search(bencher, dim, |index| index.neighbours(10, &Monitor::new()));
}

#[divan::bench(args = DIMS, sample_count = 10)]
fn spanning_tree(bencher: Bencher<'_, '_>, dim: usize) {
    search(bencher, dim, |index| index.spanning_tree(10, 1.0, &Monitor::new()));
}
