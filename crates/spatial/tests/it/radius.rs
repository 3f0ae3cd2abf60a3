use spatial::{Error, Index, Space};
use types::{Metric, Monitor, Points};

use crate::cases::{clumps, for_each_space, sorted_others};
use crate::neighbours::list;

fn plain(space: &Space<'_>, row: usize, radius: f64) -> Vec<(f64, u32)> {
    let (limit, reduced) = (space.reduce(radius), space.clone().reduced());
    let mut others = sorted_others(space, row);
    others.retain(|&(_, other)| reduced.distance(row, other as usize) <= limit);
    others
}

#[test]
fn a_radius_query_lists_what_a_scan_of_all_rows_does() {
    for_each_space(|space, name| {
        let index = Index::new(space.clone());
        let tie = (space.len() > 2).then(|| sorted_others(&space, 0).get(9).map(|other| other.0));
        for radius in [0.0, tie.flatten().unwrap_or(1.0), f64::INFINITY] {
            let found = index.within(radius, &Monitor::new()).unwrap();
            assert_eq!(found.len(), space.len());
            for row in (0..space.len()).step_by(3) {
                assert_eq!(list(&found, row), plain(&space, row, radius), "{name}, {radius}");
            }
        }
    });
}

#[test]
fn new_points_find_the_rows_that_they_would_as_members() {
    for (dim, metric, radius) in
        [(2, Metric::Haversine, 1e5), (3, Metric::Manhattan, 2.0), (40, Metric::Euclidean, 10.0)]
    {
        let values = clumps(22, 400, dim, 0.5);
        let space = |values| Space::new(Points::new::<f64>(values, dim).unwrap(), metric).unwrap();
        let (known, new) = values.split_at(300 * dim);
        let new = Points::new(new, dim).unwrap();
        let found = Index::new(space(known)).within_of(new, radius, &Monitor::new()).unwrap();
        for query in 0..100 {
            let mut expected = plain(&space(&values), 300 + query, radius);
            expected.retain(|other| other.1 < 300);
            assert_eq!(list(&found, query), expected, "{metric}");
        }
        assert!((0..100).any(|query| found.rows(query).len() > 5), "{metric}");
    }
}

#[test]
fn a_bad_radius_or_dimension_is_named() {
    let points = Points::new(&[0.0; 6], 3).unwrap();
    let (index, monitor) =
        (Index::new(Space::new(points, <_>::default()).unwrap()), Monitor::new());
    assert_eq!(index.within(-1.0, &monitor), Err(Error::Radius { radius: -1.0 }));
    assert!(matches!(index.within(f64::NAN, &monitor), Err(Error::Radius { .. })));
    let found = index.within_of(Points::new(&[0.0; 6], 2).unwrap(), 1.0, &monitor);
    assert_eq!(found, Err(Error::Dimension { expected: 3, found: 2 }));
}
