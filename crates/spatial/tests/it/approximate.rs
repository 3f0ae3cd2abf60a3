//! Approximate search against exact search.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::{Approximate, Edge, Error, Index, NeighbourGraph, Neighbours, Space, SpanningTree};
use types::{DenseDistances, Metric, Monitor, Points};

const DIM: usize = 48;
const K: usize = 10;

/// Rows that are mixtures of `rank` directions.
fn embeddings(rows: usize, rank: usize) -> Vec<f64> {
    let mut rng = Pcg64::seed_from_u64(1);
    let mut draw = |count| Vec::from_iter((0..count).map(|_| rng.random_range(-1.0..1.0)));
    let (directions, weights): (Vec<f64>, _) = (draw(DIM * rank), draw(rows * rank));
    let row = |weights: &[f64]| {
        let mix = |axis: &[f64]| axis.iter().zip(weights).map(|(a, b)| a * b).sum::<f64>();
        Vec::from_iter(directions.chunks(rank).map(mix))
    };
    weights.chunks(rank).flat_map(row).collect()
}

/// Appends `copies` of `row`, with up to `noise` added to each value.
fn add_copies(values: &mut Vec<f64>, row: usize, copies: usize, noise: f64) {
    let mut rng = Pcg64::seed_from_u64(values.len() as u64);
    for at in 0..copies * DIM {
        values.push(values[row * DIM + at % DIM] + noise * rng.random::<f64>());
    }
}

fn space(values: &[f64], metric: Metric) -> Space<'_> {
    Space::new(Points::new(values, DIM).unwrap(), metric).unwrap()
}

fn search<'a>(request: Approximate, space: &Space<'a>) -> NeighbourGraph<'a> {
    request.search(space, K, &Monitor::new()).unwrap().expect("the search was exact")
}

/// The recall over all rows. Every list must be in order, with the distances of the definition.
fn true_recall(space: &Space<'_>, graph: &NeighbourGraph<'_>) -> f64 {
    let (found, exact) = (graph.neighbours(), Neighbours::of(space, K, &Monitor::new()).unwrap());
    let hits = |row: usize| {
        let list = Vec::from_iter(found.distances(row).iter().zip(found.rows(row)));
        assert!(list.len() == K && list.is_sorted_by(|a, b| a < b));
        for &(&distance, &other) in &list {
            assert!(other as usize != row && distance == space.distance(row, other as usize));
        }
        found.distances(row).partition_point(|&distance| distance <= exact.core_distance(row, K))
    };
    (0..space.len()).map(hits).sum::<usize>() as f64 / (space.len() * K) as f64
}

fn weight(edges: &[Edge]) -> f64 {
    edges.iter().map(|edge| edge.weight()).sum()
}

/// Holds the lists, the reported recall and the spanning tree to the exact ones.
#[track_caller]
fn check(values: &[f64], metric: Metric, alpha: f64) {
    let (space, monitor) = (space(values, metric), Monitor::new());
    let graph = search(Approximate::new(), &space);
    let recall = true_recall(&space, &graph);
    assert!(recall > 0.97 && (recall - graph.recall()).abs() < 0.015, "{recall}, {graph:?}");

    let (cores, edges) = graph.spanning_tree(alpha, &monitor).unwrap().into_parts();
    for edge in &edges {
        let (a, b) = edge.ends();
        assert_eq!(edge.weight(), (space.distance(a, b) / alpha).max(cores[a]).max(cores[b]));
    }
    assert_eq!(edges.len(), space.len() - 1);
    assert_eq!(SpanningTree::new(cores, edges.clone()).unwrap().edges(), edges);
    let exact = Index::new(space).try_spanning_tree(K, alpha, &monitor).unwrap();
    let (found, least) = (weight(&edges), weight(exact.edges()));
    assert!((least..=1.005 * least).contains(&found), "{found} for {least}");
}

#[test]
fn lists_and_trees_are_close_to_the_exact_ones() {
    let values = embeddings(5000, 16);
    check(&values, Metric::Euclidean, 1.0);
    check(&values, Metric::Cosine, 0.8);
}

#[test]
fn scale_offset_and_outliers_do_not_matter() {
    for (scale, offset) in [(1e-120, 0.0), (1e120, 0.0), (1.0, 1e9)] {
        let mut values = embeddings(4100, 8);
        values.iter_mut().for_each(|x| *x = *x * scale + offset);
        values[0] = 1e20 * scale;
        check(&values, Metric::Euclidean, 1.0);
    }
}

#[test]
fn thousands_of_copies_and_near_copies_cost_no_recall() {
    let mut values = embeddings(3000, 12);
    add_copies(&mut values, 0, 2000, 0.0);
    add_copies(&mut values, 1, 2000, 1e-3);
    add_copies(&mut values, 5000, 1000, 1e-9);
    (2..500).for_each(|row| add_copies(&mut values, row, row % 5, 0.0));
    check(&values, Metric::Euclidean, 1.0);
}

#[test]
fn rows_that_are_nearly_all_copies_get_exact_lists() {
    for distinct in [1, 2, 30] {
        let mut values = embeddings(distinct, 12);
        add_copies(&mut values, 0, 4200, 0.0);
        let space = space(&values, Metric::Euclidean);
        let exact = Neighbours::of(&space, K, &Monitor::new()).unwrap();
        assert!(search(Approximate::new(), &space).neighbours() == exact);
        check(&values, Metric::Euclidean, 1.0);
    }
}

#[test]
fn separate_groups_are_joined_by_light_edges() {
    for (groups, size, noise) in [(150, 30, 1e-3), (6, 700, 0.5)] {
        let mut values = embeddings(groups, 12);
        (0..groups).for_each(|row| add_copies(&mut values, row, size - 1, noise));
        check(&values, Metric::Euclidean, 1.0);

        let (space, monitor) = (space(&values, Metric::Euclidean), Monitor::new());
        let copies = (0..groups as u32).flat_map(|group| std::iter::repeat_n(group, size - 1));
        let group_of_row = Vec::from_iter((0..groups as u32).chain(copies));
        let found = search(Approximate::new(), &space).bridges(&group_of_row, &monitor).unwrap();
        let exact = Index::new(space).try_bridges(&group_of_row, &monitor).unwrap();
        assert_eq!(found.len(), groups - 1);
        assert!((1.0..1.02).contains(&(weight(&found) / weight(&exact))));
    }
}

#[test]
fn a_seed_fixes_the_result_on_any_number_of_threads() {
    let mut values = embeddings(4000, DIM);
    add_copies(&mut values, 0, 700, 1e-4);
    let space = space(&values, Metric::Euclidean);
    let run = |threads, seed| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let graph = search(Approximate::new().seed(seed), &space);
            (graph.neighbours(), graph.spanning_tree(1.0, &Monitor::new()).unwrap(), graph.recall())
        })
    };
    let first = run(1, 7);
    assert!(first == run(5, 7) && first != run(5, 8));
}

#[test]
fn a_higher_recall_is_reached_when_asked_for() {
    let mut rng = Pcg64::seed_from_u64(2);
    let values = Vec::from_iter((0..8000 * DIM).map(|_| rng.random()));
    let space = space(&values, Metric::Euclidean);
    assert!(search(Approximate::new(), &space).recall() < 0.99);
    let graph = search(Approximate::new().recall(0.995), &space);
    assert!(graph.recall() >= 0.995 && true_recall(&space, &graph) > 0.99);
}

#[test]
fn exact_search_is_left_the_cases_that_it_suits() {
    let values = embeddings(4100, 8);
    let is_exact = |space: Space<'_>, k| {
        Approximate::new().search(&space, k, &Monitor::new()).unwrap().is_none()
    };
    assert!(!is_exact(space(&values, Metric::Euclidean), 0));
    assert!(is_exact(space(&values, Metric::Euclidean), 100));
    assert!(is_exact(space(&values, Metric::Manhattan), K));
    assert!(is_exact(space(&values[..1000 * DIM], Metric::Euclidean), K));
    assert!(is_exact(Space::new(Points::new(&values, 8).unwrap(), Metric::Euclidean).unwrap(), K));
    let matrix = DenseDistances::new(&[0.0, 1.0, 1.0, 0.0], 2).unwrap();
    assert!(is_exact(Space::new(matrix, Metric::Euclidean).unwrap(), 1));
    let huge = Vec::from_iter(values.iter().map(|x| x * 1e300));
    assert!(is_exact(space(&huge, Metric::Euclidean), K));
}

#[test]
fn a_bad_recall_and_a_cancelled_search_are_errors() {
    for recall in [0.0, 1.5, f64::NAN] {
        assert!(matches!(Approximate::new().recall(recall).check(), Err(Error::Recall { .. })));
    }
    let (values, monitor) = (embeddings(4100, 8), Monitor::new());
    monitor.cancel();
    let result = Approximate::new().search(&space(&values, Metric::Euclidean), K, &monitor);
    assert!(matches!(result, Err(Error::Cancelled(_))));
}
