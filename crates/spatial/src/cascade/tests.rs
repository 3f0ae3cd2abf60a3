use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use types::{Metric, Points};

use super::*;

const LEN: usize = 150;

/// Rows whose variance falls from axis to axis, changed by `change(row, x)`.
fn rows(dim: usize, change: impl Fn(usize, f64) -> f64) -> Vec<f64> {
    let mut rng = Pcg64::seed_from_u64(dim as u64);
    let value = |at: usize| change(at / dim, rng.random_range(-1.0..1.0) / (1 + at % dim) as f64);
    (0..LEN * dim).map(value).collect()
}

/// Checks that no step drops a pair within the radius, and returns the share of the others that
/// they drop together.
fn check(values: &[f64], dim: usize, name: &str) -> f64 {
    let space = Space::new(Points::new(values, dim).unwrap(), Metric::Euclidean).unwrap().reduced();
    let (tree, mut cascade) = Cascade::new(&space, &Monitor::new()).unwrap().expect(name);
    let distances = Vec::from_iter(
        (tree.rows().iter())
            .map(|&a| Vec::from_iter(tree.rows().iter().map(|&b| space.distance(a as _, b as _)))),
    );
    let blocks = || 0..tree.block_count();
    let (mut far, mut dropped) = (0, 0);
    for level in crate::kernel::levels() {
        cascade.level = level;
        // Later ranks meet the bounds between blocks that earlier ones left.
        for (rank, step) in [0, 1, 9, 70].into_iter().flat_map(|rank| [0, 1, 2].map(|s| (rank, s)))
        {
            // Each radius is exactly the distance of some pair.
            let radii = Vec::from_iter(blocks().map(|block| -> Radii {
                std::array::from_fn(|lane| {
                    let mut sorted = distances[(tree.block(block).start + lane) % LEN].clone();
                    sorted.select_nth_unstable_by(rank, f64::total_cmp).1.min(f64::MAX)
                })
            }));
            for (own, block) in blocks().flat_map(|own| blocks().map(move |block| (own, block))) {
                let (lanes, mut queries) = (tree.lanes(own), Queries::default());
                let as_own = (own + block + step) % 3 > 0;
                let own_rows = &tree.rows()[tree.block(own)];
                cascade.load(&mut queries, &space, own_rows, as_own.then_some(own));
                let reached = cascade.test_box(&queries, lanes, &radii[own], tree.leaf(block));
                for target_radii in [None, Some(&radii[block])] {
                    let pairs = Pairs { queries: lanes, block, radii: &radii[own], target_radii };
                    let mut kept = [Mask::EMPTY; Mask::LANES];
                    queries.depth = Depth::at(step);
                    cascade.candidates(&mut queries, pairs, &|_, all| all, &mut |query, found| {
                        kept[query] = found;
                    });
                    for query in lanes.iter() {
                        let to = &distances[tree.block(own).start + query][tree.block(block)];
                        let near = tree.lanes(block).filter(|at| to[at] <= radii[own][query]);
                        assert!(near.is_empty() || reached.contains(query), "{name}");
                        let is_wanted = |at: usize| target_radii.is_some_and(|of| to[at] <= of[at]);
                        let near = near | tree.lanes(block).filter(is_wanted);
                        assert_eq!(near - kept[query], Mask::EMPTY, "{name}, {level:?}, {step}");
                        far += (tree.lanes(block) - near).len();
                        dropped += (tree.lanes(block) - kept[query]).len();
                    }
                }
            }
        }
    }
    dropped as f64 / far as f64
}

#[test]
fn near_pairs_are_kept_and_far_ones_dropped_at_any_scale() {
    for (dim, scale, shift) in
        [(48, 1.0, 0.0), (141, 1e-140, 0.0), (50, 1e140, 0.0), (50, 1.0, 1e9)]
    {
        let share = check(&rows(dim, |_, x| x * scale + shift), dim, &format!("{scale:e}"));
        assert!(share > 0.9, "{share} at {scale:e}");
    }
}

#[test]
fn near_pairs_are_kept_in_awkward_input() {
    let awkward = |name, change: &dyn Fn(usize, f64) -> f64| check(&rows(50, change), 50, name);
    awkward("ties", &|_, x| (x * 4.0).round());
    awkward("heaps on a line", &|row, _| (row % 3) as f64);
    awkward("near copies", &|row, x| (row % 5) as f64 + x * 1e-7);
    awkward("outliers", &|row, x| x * [1e12, 1e17, 1e60, 1e300].get(row / 2).unwrap_or(&1.0));
    awkward("all scales", &|row, x| x * 3_f64.powi(row as i32 - 100));
    awkward("vanishing squares", &|_, x| x * 1e-161);
    awkward("overflowing squares", &|row, x| x * [1.0, 1e307, 1e154][row % 3]);
}

#[test]
fn interleaved_clusters_come_out_one_after_another() {
    let (clusters, len, dim) = (4, 1024, 100);
    let mut rng = Pcg64::seed_from_u64(4);
    let centres: Vec<f64> = (0..clusters * dim).map(|_| rng.random()).collect();
    let values = centres.iter().cycle().take(len * dim).map(|x| x + rng.random::<f64>());
    let values = Vec::from_iter(values);
    let space = Space::new(Points::new(&values, dim).unwrap(), Metric::Euclidean).unwrap();
    let (tree, _) = Cascade::new(&space, &Monitor::new()).unwrap().unwrap();
    let mut runs = Vec::from_iter(tree.rows().iter().map(|&row| row as usize % clusters));
    runs.dedup();
    assert_eq!(runs.len(), clusters);
}
