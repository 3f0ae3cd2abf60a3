//! Every path against the plain implementation, and against itself on shuffled rows.

use hdbscan_tree::{CondensedTree, Error, Hdbscan, Limits, Selection};
use spatial::Space;
use types::{DenseDistances, Input, Labels, Metric, Monitor, PointBuf, SparseDistances};

use crate::data::{assert_close, blobs, hdbscan, line, reorder, shuffled};
use crate::plain::{self, Chooser, Cluster, Options};

fn check(input: Input<'_>, metric: Metric, seed: u64) {
    let (size, samples) = [(2, 1), (3, 2), (5, 5), (8, 3), (4, 1)][seed as usize % 5];
    let (alpha, count_self) = ([1.0, 1.0, 0.7, 1.5][seed as usize / 2 % 4], seed.is_multiple_of(3));
    let params = hdbscan(size, samples).alpha(alpha).count_self(count_self).metric(metric);
    let tree = params.tree(input).unwrap().condense(size).unwrap();
    let context = format!("{metric}, seed {seed}");

    let space = Space::new(input, metric).unwrap();
    let links = plain::spanning_tree(&space, samples - usize::from(count_self), alpha);
    let mut weights: Vec<f64> = links.iter().map(|link| link.2).filter(|w| w.is_finite()).collect();
    weights.sort_by(f64::total_cmp);
    let found: Vec<f64> = tree.hierarchy().edges().iter().map(|edge| edge.weight()).collect();
    assert_eq!(found, weights, "{context}");

    let root = Cluster::grow((0..input.len()).collect(), &links, f64::INFINITY, size);
    assert_eq!(tree.exits(), root.exits(), "{context}");
    assert_close(&tree.outlier_scores(), &root.outlier_scores());
    let stabilities = root.all().into_iter().map(|cluster| cluster.stability);
    assert_eq!(sorted(tree.nodes().iter().map(|node| node.stability())), sorted(stabilities));

    for options in Options::all(&root, size) {
        let chooser = Chooser::new(&root, options, true);
        for (selection, chosen) in
            [(Selection::ExcessOfMass, chooser.best(&|_| 0.0)), (Selection::Leaf, chooser.leaves())]
        {
            let (labels, probabilities) = chooser.label(&chooser.lift(&chosen));
            let flat = tree.select_within(selection, options.limits()).unwrap();
            assert_eq!(flat.labels(), &labels, "{context}, {selection}, {options:?}");
            assert_close(&flat.probabilities(), &probabilities);
            assert!(flat.persistence().iter().all(|share| (0.0..=1.0).contains(share)));
        }
    }
    for &distance in weights.iter().step_by(17).chain(&[0.0, f64::INFINITY]) {
        let light: Vec<_> = links.iter().copied().filter(|link| link.2 < distance).collect();
        let mut labels = vec![-1; input.len()];
        for rows in plain::components(&root.members, &light).iter().filter(|r| r.len() >= size) {
            rows.iter().for_each(|&row| labels[row] = rows[0] as i32);
        }
        assert_eq!(tree.cut(distance).unwrap().labels(), &Labels::from(labels).renumbered());
    }
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn points_match_the_definition_in_low_and_high_dimension() {
    for (first, dim) in (0..).step_by(7).zip([1, 2, 3, 12, 33, 70]) {
        for seed in first..first + 8 {
            check((&blobs(seed, 120, dim)).into(), Metric::Euclidean, seed);
        }
    }
}

#[test]
fn every_metric_matches_the_definition() {
    let norms = [Metric::Manhattan, Metric::Chebyshev, Metric::Minkowski(3.0), Metric::Cosine];
    for seed in 0..4 {
        check((&blobs(seed, 100, 2)).into(), Metric::Haversine, seed);
        for metric in norms {
            check((&blobs(seed, 100, 3)).into(), metric, seed);
            check((&blobs(seed, 70, 40)).into(), metric, seed + 4);
        }
    }
}

#[test]
fn single_precision_matches_the_definition() {
    for (seed, dim) in [(0, 2), (1, 2), (2, 48), (3, 48)] {
        let narrow = blobs(seed, 150, dim).view().values().iter().map(|x| x as f32).collect();
        check((&PointBuf::new(narrow, dim).unwrap()).into(), Metric::Euclidean, seed);
    }
}

#[test]
fn precomputed_distances_match_the_definition() {
    for seed in 0..12 {
        let points = blobs(seed, 90, 2);
        let space = Space::new(&points, Metric::Euclidean).unwrap();
        let pairs = (0..90).flat_map(|a| (0..90).map(move |b| (a, b)));
        let pairs: Vec<_> = pairs.map(|(a, b)| (a, b, space.distance(a, b))).collect();
        let matrix: Vec<f64> = pairs.iter().map(|pair| pair.2).collect();
        check(DenseDistances::new(&matrix, 90).unwrap().into(), Metric::Euclidean, seed);

        let near = pairs.into_iter().filter(|pair| pair.2 < 2.0 + seed as f64 / 2.0);
        check((&SparseDistances::new(90, near).unwrap()).into(), Metric::Euclidean, seed);
    }
}

#[test]
fn shuffling_the_rows_changes_no_bit() {
    for (seed, dim) in (0..12).zip([2, 2, 3, 3, 40, 40].into_iter().cycle()) {
        let (points, order) = (blobs(seed, 600, dim), shuffled(seed, 600));
        let grow = |points: &PointBuf| -> CondensedTree {
            hdbscan(4, 3).tree(points).unwrap().condense(4).unwrap()
        };
        let (tree, mixed) = (grow(&points), grow(&points.view().select(order.iter().copied())));
        assert_eq!(reorder(&tree.outlier_scores(), &order), mixed.outlier_scores());
        for selection in [Selection::ExcessOfMass, Selection::Leaf] {
            let (flat, mixed) = (tree.select(selection), mixed.select(selection));
            assert_eq!(&Labels::from(reorder(flat.labels(), &order)).renumbered(), mixed.labels());
            assert_eq!(reorder(&flat.probabilities(), &order), mixed.probabilities());
            assert_eq!(sorted(flat.persistence()), sorted(mixed.persistence()));
        }
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    let points = blobs(1, 9000, 3);
    let table = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let fit = pool.install(|| hdbscan(10, 4).fit(&points)).unwrap();
        (fit.tree().hierarchy().linkage(), fit.tree().table(), fit.labels().clone())
    };
    assert!(table(1) == table(3));
}

#[test]
fn a_parent_wins_a_tie_that_only_rounding_would_break() {
    // The left cluster has stability 4 (1/10 − 1/15), and each of its pairs 2 (1/7.5 − 1/10).
    let values = [0.0, 7.5, 17.5, 25.0, 40.0, 41.0];
    for scale in 1..40 {
        let scaled = values.map(|x| x * f64::from(scale));
        assert_eq!(**hdbscan(2, 1).fit(line(&scaled)).unwrap().labels(), [0, 0, 0, 0, 1, 1]);
    }
}

#[test]
fn persistence_and_exemplars_follow_the_densest_points() {
    let fit = hdbscan(2, 1).fit(line(&[0.0, 1.0, 3.0, 13.0, 15.0])).unwrap();
    assert_close(&fit.persistence(), &[(0.9 + 0.9 + 0.4) / 3.0, 0.4]);
    assert_eq!(fit.exemplars(), [[0, 1], [3, 4]]);
}

#[test]
fn bad_parameters_are_named() {
    let error = |params: Hdbscan| params.fit(line(&[0.0, 1.0])).unwrap_err();
    let limited = |limits| error(Hdbscan::new().limits(limits));
    assert_eq!(error(hdbscan(1, 1)), Error::MinClusterSize(1));
    assert_eq!(error(hdbscan(2, 0)), Error::MinSamples);
    assert_eq!(error(Hdbscan::new().alpha(0.0)), Error::Alpha(0.0));
    assert_eq!(limited(Limits::new().epsilon(-1.0)), Error::Epsilon(-1.0));
    assert!(matches!(limited(Limits::new().epsilon(f64::NAN)), Error::Epsilon(_)));
    assert_eq!(
        limited(Limits::new().max_cluster_size(4)),
        Error::MaxClusterSize { max: 4, min: 5 }
    );
    assert!(matches!(
        crate::data::line_tree(&[0.0], 2).cut(f64::NAN),
        Err(Error::Threshold { .. })
    ));
    assert!("best".parse::<Selection>().unwrap_err().to_string().contains("eom or leaf"));
}

#[test]
fn a_cancelled_fit_stops() {
    let monitor = Monitor::new();
    monitor.cancel();
    let result = Hdbscan::new().monitor(monitor).fit(&blobs(0, 500, 2));
    assert!(matches!(result, Err(Error::Cancelled(_))));
}
