//! A hierarchy from edges that were found elsewhere.

use hdbscan_tree::{
    Clustering, Edge, Error, Hdbscan, Hierarchy, Metric, Points, Selection, SpanningTree,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::Space;

use crate::plain;

#[test]
fn any_minimum_spanning_tree_gives_the_result_of_a_fit() {
    for seed in 0..20 {
        let mut rng = Pcg64::seed_from_u64(seed);
        let values = Vec::from_iter((0..160).map(|_| f64::from(rng.random_range(0..20))));
        let points = Points::new(&values, 2).unwrap();
        let fit = Hdbscan::new().min_cluster_size(4).min_samples(3).fit(points).unwrap();

        let links = plain::spanning_tree(&Space::new(points, Metric::Euclidean).unwrap(), 3, 1.0);
        let edges =
            Vec::from_iter(links.iter().rev().map(|&(a, b, weight)| Edge::new(a, b, weight)));
        let cores = fit.tree().hierarchy().core_distances().to_vec();
        let with_cores = Hierarchy::from(SpanningTree::new(cores.clone(), edges.clone()).unwrap());
        assert_eq!(with_cores.core_distances(), cores);

        for hierarchy in [with_cores, Hierarchy::from_edges(80, edges).unwrap()] {
            let flat = hierarchy.condense(4).unwrap().select(Selection::ExcessOfMass);
            assert_eq!((flat.labels(), flat.probabilities()), (fit.labels(), fit.probabilities()));

            let mut stored = Vec::new();
            flat.write(&mut stored).unwrap();
            assert_eq!(Clustering::read(&stored[..]).unwrap().labels(), fit.labels());
        }
    }
}

#[test]
fn edges_must_make_a_forest() {
    let error = |len, edges: &[Edge]| Hierarchy::from_edges(len, edges.to_vec()).unwrap_err();
    let edge = Edge::new(0, 1, 1.0);
    assert_eq!(error(3, &[edge, edge]), Error::Space(spatial::Error::Cycle { edge: 1 }));
    assert!(error(1, &[edge]).to_string().contains("only 1 rows"));
    assert!(error(usize::MAX, &[]).to_string().contains("more than the limit"));

    let forest = Hierarchy::from_edges(5, vec![edge, Edge::new(3, 4, 1.0)]).unwrap();
    assert_eq!(**forest.condense(2).unwrap().select(Selection::Leaf).labels(), [0, 0, -1, 1, 1]);
}
