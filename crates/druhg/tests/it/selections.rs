use druhg::{Druhg, Edge, Error, Selection, Tree};
use types::{Monitor, Points};

use crate::blobs;

#[test]
fn size_limits_are_counts_or_shares() {
    let sizes = |low, high| Selection::new().size_range(low, high).sizes(1000);
    assert_eq!(Selection::new().sizes(1000), Ok(31..=501));
    assert_eq!(sizes(5.0, 0.25), Ok(5..=251));
    assert_eq!(sizes(0.1, 300.9), Ok(100..=300));
    assert_eq!(sizes(1.0, 1.0), Ok(1..=1001));
    assert_eq!(sizes(1001.0, 0.0), Ok(0..=1001));
    assert_eq!(sizes(50.0, 10.0), Err(Error::EmptySizeRange { low: 50, high: 10 }));
    assert_eq!(sizes(-1.0, 10.0), Err(Error::SizeLimit { limit: -1.0 }));
    assert!(sizes(1.0, f64::NAN).is_err());
}

#[test]
fn separate_groups_are_reported_whole_only_when_connected() {
    let values = blobs(1, 600, 2, 50.0);
    let points = Points::new(&values, 2).unwrap();
    let forest = Druhg::new().tree(points).unwrap();
    assert_eq!(forest.components(), 3);
    assert!(forest.clusters().all(|(_, size)| size < 200));

    let labels = Druhg::new().connect(true).fit(points).unwrap().into_labels();
    assert_eq!(labels, (0..600).map(|row| row % 3).collect());
}

#[test]
fn an_excluded_cluster_falls_apart_and_the_others_stay() {
    let values = blobs(1, 600, 2, 50.0);
    let tree = Druhg::new().connect(true).tree(Points::new(&values, 2).unwrap()).unwrap();
    let before = tree.relabel(&Selection::new()).unwrap();
    let after = tree.relabel(&Selection::new().exclude([before.nodes()[0]])).unwrap();
    let kept: Vec<_> = before.nodes().iter().map(|node| after.nodes().contains(node)).collect();
    assert_eq!(kept, [false, true, true]);

    let unknown = Err(Error::NoSuchNode { number: 599, count: 599 });
    assert_eq!(tree.relabel(&Selection::new().exclude([599])), unknown);
    assert_eq!(tree.relabel(&Selection::new().edge(599)), unknown);
}

#[test]
fn edges_must_make_a_forest() {
    for second in [Edge::new(1, 0, 1.0), Edge::new(1, 3, 1.0), Edge::new(1, 2, f64::NAN)] {
        let tree = Tree::new(3, vec![Edge::new(0, 1, 1.0), second]);
        assert_eq!(tree, Err(Error::NotAForest { number: 1 }));
    }
}

#[test]
fn a_ranking_that_is_empty_or_could_not_fit_in_memory_is_refused() {
    let values = vec![0.0; 100_000];
    for given in [0, usize::MAX] {
        let tree = Druhg::new().max_ranking(given).tree(Points::new(&values, 1).unwrap());
        assert_eq!(tree, Err(Error::MaxRanking { given, most: 2684 }));
    }
}

#[test]
fn a_cancelled_fit_stops() {
    let monitor = Monitor::new();
    monitor.cancel();
    let fit = Druhg::new().monitor(monitor).fit(Points::new(&[0.0, 1.0, 2.0], 1).unwrap());
    assert!(matches!(fit, Err(Error::Cancelled(_))));
}
