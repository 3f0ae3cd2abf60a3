use std::collections::HashSet;

use hdbscan_tree::constraint::{Agreement, Order};
use hdbscan_tree::{Hdbscan, Limits, Method, Selection, Selector};

use crate::data::blobs;

#[test]
fn each_name_gives_what_its_own_call_gives() {
    let mut told_apart = HashSet::new();
    for seed in 0..20 {
        let points = blobs(seed, 200, 2);
        let tree = Hdbscan::new().min_samples(2).tree(&points).unwrap().condense(4).unwrap();
        let across = Vec::from_iter(points.view().rows().map(|row| row.get(0)));
        let classes = Vec::from_iter(across.iter().map(|x| (x / 4.0) as i32));
        let violations =
            tree.violations(&Agreement::new(200).max_gap(&across, 1.0).unwrap()).unwrap();
        let limits = Limits::new().epsilon(1.1);
        let direct = [
            tree.select_within(Selection::ExcessOfMass, limits),
            tree.select_within(Selection::Leaf, limits),
            violations.select(Order::ConstraintFirst, Limits::new()),
            violations.select(Order::ConstraintFirst, limits),
            violations.select(Order::EpsilonFirst, limits),
            tree.select_prelabelled(&classes, limits),
        ]
        .map(|flat| flat.unwrap().into_labels());

        let names = ["eom", "leaf", "constraint", "constraint+e", "e+constraint", "b3f"];
        for (at, name) in names.into_iter().enumerate() {
            let selector = Selector::new(Method::named(name).unwrap()).limits(limits);
            let flat = selector.prelabels(&classes).violations(&violations).select(&tree).unwrap();
            assert_eq!(*flat.labels(), direct[at], "{name}, seed {seed}");
            told_apart.extend(
                (0..at).filter(|&other| direct[other] != direct[at]).map(|other| (other, at)),
            );
        }
    }
    assert_eq!(told_apart.len(), 15, "each pair of methods must differ for some seed");
    assert_eq!(Method::named("best"), None);
}

#[test]
fn what_is_not_given_counts_as_unknown() {
    let tree = Hdbscan::new().tree(&blobs(0, 200, 2)).unwrap().condense(5).unwrap();
    let select = |method| Selector::new(method).select(&tree).unwrap();
    assert_eq!(select(Method::Prelabels).labels(), tree.select(Selection::ExcessOfMass).labels());
    let largest = Vec::from_iter(tree.nodes()[0].children());
    let mut unconstrained = select(Method::Constraints(None)).selected().to_vec();
    unconstrained.sort_unstable();
    assert_eq!(unconstrained, largest);
}
