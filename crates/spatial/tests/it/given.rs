//! Lists and trees that come from outside.

use spatial::{Edge, Error, Index, Neighbours, Space, SpanningTree};
use types::{InputError, Metric, Monitor, Points};

use crate::cases::{clumps, for_each_space, sorted_others};
use crate::spanning_tree::{checked, prim};

/// The lists as a table of `k` columns, each in reverse and padded.
fn table(k: usize, lists: impl Iterator<Item = Vec<(f64, u32)>>) -> Result<Neighbours, Error> {
    let padded = lists.flat_map(|mut list| {
        list.resize(k, (f64::INFINITY, u32::MAX));
        list.into_iter().rev()
    });
    let (distances, rows): (Vec<f64>, Vec<u32>) = padded.unzip();
    Neighbours::new(k, &rows, &distances)
}

#[test]
fn exact_lists_give_what_our_own_search_does() {
    let monitor = Monitor::new();
    for_each_space(|space, name| {
        let index = Index::new(space.clone());
        let sorted = Vec::from_iter((0..space.len()).map(|row| sorted_others(&space, row)));
        let with_itself = (0..).zip(&sorted).map(|(row, all)| [&[(0.0, row)], &all[..]].concat());
        let ours = index.try_neighbours(5, &monitor).unwrap();
        assert_eq!(table(6, with_itself).unwrap(), ours, "{name}");

        let given = table(5, sorted.into_iter()).unwrap();
        assert_eq!(given, ours, "{name}");
        let tree = index.try_spanning_tree_from(&given, 5, 1.0, &monitor).unwrap();
        assert_eq!(tree, index.try_spanning_tree(5, 1.0, &monitor).unwrap(), "{name}");
    });
}

#[test]
fn approximate_lists_give_the_exact_tree_for_their_core_distances() {
    let values = clumps(42, 300, 3, 0.1);
    let space = Space::new(Points::new(&values, 3).unwrap(), Metric::Euclidean).unwrap();
    for error in [1.0, 1.0 - 1e-7, 0.7, 1.2] {
        let inexact = |row: usize| {
            let some = sorted_others(&space, row).into_iter().step_by(1 + row % 3);
            some.map(|(distance, other)| (distance * error, other)).collect()
        };
        let given = table(4, (0..300).map(inexact)).unwrap();
        let index = Index::new(space.clone());
        let tree = index.try_spanning_tree_from(&given, 4, 1.0, &Monitor::new()).unwrap();
        let core = |row| given.core_distance(row, 4);
        let weight = |a, b| space.distance(a, b).max(core(a)).max(core(b));
        assert_eq!(checked(tree.edges(), (0..300).collect(), weight), prim(300, weight), "{error}");
    }
}

#[test]
fn bad_lists_are_named() {
    let error =
        |k, rows: &[u32], distances: &[f64]| Neighbours::new(k, rows, distances).unwrap_err();
    assert_eq!(error(0, &[], &[]), Error::ListShape { k: 0, rows: 0, distances: 0 });
    assert_eq!(error(2, &[1; 3], &[1.0; 3]), Error::ListShape { k: 2, rows: 3, distances: 3 });
    assert_eq!(error(1, &[1, 0], &[1.0]), Error::ListShape { k: 1, rows: 2, distances: 1 });
    assert_eq!(error(1, &[1, 2], &[1.0; 2]), InputError::UnknownRow { row: 2, rows: 2 }.into());
    assert_eq!(
        error(2, &[1, 1, 0, 0], &[1.0; 4]),
        Error::RepeatedNeighbour { row: 0, neighbour: 1 }
    );
    for bad in [-1.0, f64::NAN, f64::NEG_INFINITY] {
        let error = error(1, &[1, 0], &[1.0, bad]);
        assert!(matches!(error, Error::Input(InputError::NotADistance { a: 1, b: 0, .. })));
    }
    assert_eq!(Neighbours::new(1, &[1, 0], &[-1e-7; 2]).unwrap().distances(0), [0.0]);
}

#[test]
fn a_tree_in_any_order_is_the_same_tree() {
    for_each_space(|space, name| {
        let tree = Index::new(space).try_spanning_tree(3, 1.0, &Monitor::new()).unwrap();
        let flip = |edge: &Edge| Edge::new(edge.ends().1, edge.ends().0, edge.weight());
        let edges = tree.edges().iter().rev().map(flip).collect();
        assert_eq!(SpanningTree::new(tree.core_distances().to_vec(), edges), Ok(tree), "{name}");
    });
}

#[test]
fn bad_trees_are_named() {
    let tree = |cores: [f64; 2], a, b, weight| {
        SpanningTree::new(cores.into(), vec![Edge::new(a, b, weight)])
    };
    assert_eq!(tree([0.0, -1.0], 0, 1, 1.0), Err(Error::CoreDistance { row: 1, value: -1.0 }));
    assert_eq!(tree([0.0, 2.0], 0, 1, 1.0), Err(Error::BelowCoreDistance { edge: 0 }));
    assert_eq!(tree([0.0; 2], 1, 1, 1.0), Err(Error::Cycle { edge: 0 }));
    for row in [2, usize::MAX / 2 + 2] {
        assert!(matches!(
            tree([0.0; 2], 0, row, 1.0),
            Err(Error::Input(InputError::UnknownRow { .. }))
        ));
    }
    assert!(matches!(
        tree([0.0; 2], 0, 1, f64::NAN),
        Err(Error::Input(InputError::NotADistance { .. }))
    ));
    assert!(tree([0.0; 2], 0, 1, f64::INFINITY).unwrap().edges().is_empty());
}
