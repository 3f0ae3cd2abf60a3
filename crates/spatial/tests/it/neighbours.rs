use spatial::{Error, Index, Neighbours, Space};
use types::{Cancelled, Metric, Monitor, Points};

use crate::cases::{clumps, for_each_space, sorted_others};

pub(crate) fn list(found: &Neighbours, query: usize) -> Vec<(f64, u32)> {
    found.distances(query).iter().copied().zip(found.rows(query).iter().copied()).collect()
}

#[test]
fn neighbours_are_the_first_of_a_full_sort() {
    for_each_space(|space, name| {
        let index = Index::new(space.clone());
        let sorted = Vec::from_iter((0..space.len()).map(|row| sorted_others(&space, row)));
        for k in [0, 1, 7, 60, usize::MAX] {
            let found = index.neighbours(k, &Monitor::new()).unwrap();
            let cores = index.core_distances(k, &Monitor::new()).unwrap();
            for (row, others) in sorted.iter().enumerate() {
                assert_eq!(list(&found, row), others[..k.min(others.len())], "{name}, k {k}");
                assert_eq!(cores[row], found.core_distance(row, k), "{name}, k {k}");
            }
        }
    });
}

#[test]
fn new_points_find_what_they_would_as_members() {
    for (dim, metric) in [(2, Metric::Haversine), (3, Metric::Manhattan), (40, Metric::Euclidean)] {
        let mut values = clumps(20, 400, dim, 0.5);
        if dim == 40 {
            values[399 * dim] = 1e40;
        }
        let all = Space::new(Points::new(&values, dim).unwrap(), metric).unwrap();
        let (known, new) = values.split_at(300 * dim);
        let index = Index::new(Space::new(Points::new(known, dim).unwrap(), metric).unwrap());
        let found =
            index.neighbours_of(Points::new(new, dim).unwrap(), 6, &Monitor::new()).unwrap();
        for query in 0..100 {
            let known = sorted_others(&all, 300 + query).into_iter().filter(|other| other.1 < 300);
            assert_eq!(list(&found, query), Vec::from_iter(known.take(6)), "{metric}");
        }
    }
}

#[test]
fn new_points_must_have_the_same_dimension() {
    let index = Index::new(Space::new(Points::new(&[0.0; 6], 3).unwrap(), <_>::default()).unwrap());
    let found = index.neighbours_of(Points::new(&[0.0; 6], 2).unwrap(), 1, &Monitor::new());
    assert_eq!(found, Err(Error::Dimension { expected: 3, found: 2 }));
}

#[test]
fn a_cancelled_search_stops() {
    let values = clumps(21, 100, 2, 0.0);
    let index = Index::new(Space::new(Points::new(&values, 2).unwrap(), <_>::default()).unwrap());
    let monitor = Monitor::new();
    monitor.cancel();
    assert_eq!(index.neighbours(3, &monitor), Err(Cancelled));
    assert_eq!(index.spanning_tree(0, 1.0, &monitor), Err(Cancelled));
}

#[test]
fn lists_that_no_machine_could_hold_are_refused_with_their_size() {
    let values = Vec::from_iter((0..2_000_000).map(|row| row as f32));
    let points = Points::new(&values, 1).unwrap();
    let (index, monitor) =
        (Index::new(Space::new(points, <_>::default()).unwrap()), Monitor::new());
    for found in [
        index.try_neighbours(1_500_000, &monitor),
        index.neighbours_of(points, 1_500_000, &monitor),
    ] {
        let message = found.unwrap_err().to_string();
        assert!(
            message.starts_with("2000000 rows with 1500000 neighbours each need 36"),
            "{message}"
        );
    }
    assert_eq!(index.neighbours(1_500_000, &monitor), Err(Cancelled));
}
