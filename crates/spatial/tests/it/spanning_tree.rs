use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::{Edge, Error, Index, Space};
use types::{Metric, Monitor, Points};

use crate::cases::{clumps, for_each_space, sorted_others};

/// The sorted weights of a minimum spanning forest, by Prim's algorithm.
pub(crate) fn prim(len: usize, weight: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut outside = Vec::from_iter((0..len).map(|row| (f64::INFINITY, row)));
    let mut weights = Vec::new();
    while let Some(next) = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0))
    {
        let (lightest, joined) = outside.swap_remove(next);
        weights.extend(Some(lightest).filter(|weight| weight.is_finite()));
        outside.iter_mut().for_each(|(best, row)| *best = best.min(weight(joined, *row)));
    }
    weights.sort_by(f64::total_cmp);
    weights
}

/// Checks that each edge has its true weight and joins two groups, and returns the weights.
pub(crate) fn checked(
    edges: &[Edge],
    mut groups: Vec<u32>,
    weight: impl Fn(usize, usize) -> f64,
) -> Vec<f64> {
    for edge in edges {
        let (a, b) = edge.ends();
        assert_eq!(edge.weight(), weight(a, b));
        let (kept, merged) = (groups[a], groups[b]);
        assert_ne!(kept, merged, "a cycle");
        groups.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
    }
    edges.iter().map(|edge| edge.weight()).collect()
}

#[test]
fn sorted_weights_equal_prims() {
    let monitor = Monitor::new();
    for_each_space(|space, name| {
        let (index, len) = (Index::new(space.clone()), space.len());
        let neighbours = index.neighbours(60, &monitor).unwrap();
        for (k, alpha) in [(0, 1.0), (1, 1.0), (5, 1.0), (5, 0.7), (9, 1.3), (55, 1.0)] {
            let tree = index.spanning_tree(k, alpha, &monitor).unwrap();
            let cores = Vec::from_iter((0..len).map(|row| neighbours.core_distance(row, k)));
            let weight = |a, b| (space.distance(a, b) / alpha).max(cores[a]).max(cores[b]);
            let weights = checked(tree.edges(), (0..len as u32).collect(), weight);
            assert_eq!(weights, prim(len, weight), "{name}, k {k}, alpha {alpha}");
            assert_eq!(tree.core_distances(), cores);
            assert_eq!(index.spanning_tree_from(&neighbours, k, alpha, &monitor).unwrap(), tree);
        }
    });
}

#[test]
fn bridges_are_the_tree_over_the_groups() {
    for_each_space(|space, name| {
        let groups = Vec::from_iter((0..space.len() as u32).map(|row| row / 9 * 9));
        let bridges = Index::new(space.clone()).bridges(&groups, &Monitor::new()).unwrap();
        let weight = |a, b| if groups[a] == groups[b] { -1.0 } else { space.distance(a, b) };
        let mut expected = prim(space.len(), weight);
        expected.retain(|&weight| weight >= 0.0);
        assert_eq!(checked(&bridges, groups.clone(), weight), expected, "{name}");
    });
}

#[test]
fn the_edges_are_the_same_on_any_number_of_threads() {
    for (len, dim, step) in [(20_000, 2, 0.05), (8_000, 5, 0.5), (1_500, 40, 2.0)] {
        let values = clumps(30, len, dim, step);
        let space = Space::new(Points::new(&values, dim).unwrap(), Metric::Euclidean).unwrap();
        let [one, many] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Index::new(space.clone()).spanning_tree(4, 1.0, &Monitor::new()))
        });
        assert!(one == many, "{dim}-D");
    }
}

#[test]
fn embeddings_give_prims_weights_and_the_same_edges_on_any_number_of_threads() {
    let (len, dim) = (1100, 100);
    let mut rng = Pcg64::seed_from_u64(31);
    let centres: Vec<f32> = (0..7 * dim).map(|_| rng.random()).collect();
    let values = centres.iter().cycle().take(len * dim).map(|x| x + rng.random::<f32>());
    let values = Vec::from_iter(values);
    let space = Space::new(Points::new(&values, dim).unwrap(), Metric::Euclidean).unwrap();
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Index::new(space.clone()).spanning_tree(4, 1.0, &Monitor::new()).unwrap())
    });
    assert!(one == many);

    let cores = Vec::from_iter((0..len).map(|row| sorted_others(&space, row)[3].0));
    let weight = |a, b| space.distance(a, b).max(cores[a]).max(cores[b]);
    assert_eq!(checked(one.edges(), (0..len as u32).collect(), weight), prim(len, weight));
}

#[test]
fn arguments_that_do_not_fit_are_named() {
    let points = Points::new(&[0.0, 1.0, 3.0, 7.0, 15.0], 1).unwrap();
    let index_of =
        |points| Index::new(Space::new(types::Input::Points(points), Metric::Euclidean).unwrap());
    let (index, monitor) = (index_of(points), Monitor::new());
    let two = index.try_neighbours(2, &monitor).unwrap();

    for alpha in [0.0, -1.0, f64::NAN] {
        assert!(matches!(index.try_spanning_tree(1, alpha, &monitor), Err(Error::Alpha { .. })));
        let tree = index.try_spanning_tree_from(&two, 1, alpha, &monitor);
        assert!(matches!(tree, Err(Error::Alpha { .. })));
        assert!(index.spanning_tree(1, alpha, &monitor).is_err());
    }

    let tree_from = |neighbours, k| index.try_spanning_tree_from(neighbours, k, 1.0, &monitor);
    assert_eq!(tree_from(&two, 3), Err(Error::TooFewNeighbours { wanted: 3, listed: 2 }));
    assert!(index.spanning_tree_from(&two, 3, 1.0, &monitor).is_err());
    let fewer = points.select(0..3);
    let of_fewer = index_of(fewer.view()).try_neighbours(2, &monitor).unwrap();
    let of_queries = index.neighbours_of(points, 2, &monitor).unwrap();
    assert_eq!(tree_from(&of_fewer, 1), Err(Error::ForeignNeighbours { rows: 5 }));
    assert_eq!(tree_from(&of_queries, 1), Err(Error::ForeignNeighbours { rows: 5 }));

    let bridges = |groups: &[u32]| index.try_bridges(groups, &monitor);
    assert_eq!(bridges(&[0, 1]), Err(Error::GroupCount { groups: 2, rows: 5 }));
    assert_eq!(bridges(&[0, 0, 5, 1, 1]), Err(Error::Group { row: 2, group: 5, rows: 5 }));
    assert!(index.bridges(&[0, 1], &monitor).is_err());
}
