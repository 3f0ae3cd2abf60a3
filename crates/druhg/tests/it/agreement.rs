use druhg::{Druhg, Selection, Tree};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::Space;
use types::{DenseDistances, Input, Metric, Points, SparseDistances};

use crate::{blobs, plain};

fn assert_plain<'a>(input: impl Into<Input<'a>>, metric: Metric, max_ranking: usize) -> Tree {
    let input = input.into();
    let tree = Druhg::new().metric(metric).max_ranking(max_ranking).tree(input).unwrap();
    let wanted = plain::edges(&Space::new(input, metric).unwrap(), max_ranking, false);
    assert_eq!(tree.edges(), wanted, "{metric} with {max_ranking} neighbours");
    tree
}

#[test]
fn edges_are_those_of_the_definition_under_every_metric() {
    use Metric::{Chebyshev, Cosine, Euclidean, Haversine, Manhattan, Minkowski};
    for (seed, metric) in
        (0..).zip([Euclidean, Manhattan, Chebyshev, Minkowski(3.0), Cosine, Haversine])
    {
        for max_ranking in [1, 5, 24, 500] {
            assert_plain(Points::new(&blobs(seed, 120, 2, 2.0), 2).unwrap(), metric, max_ranking);
        }
    }
}

#[test]
fn edges_are_those_of_the_definition_in_any_dimension_and_across_batches() {
    for (len, dim) in [(1100, 2), (150, 1), (150, 10), (150, 48)] {
        assert_plain(Points::new(&blobs(7, len, dim, 1.0), dim).unwrap(), Metric::Euclidean, 12);
    }
}

#[test]
fn ties_duplicates_and_near_ties_are_settled_as_defined() {
    for seed in 0..30 {
        let mut random = Pcg64::seed_from_u64(seed);
        let (side, jitter) = (random.random_range(2..14), [0.0, 1.5e-7][seed as usize % 2]);
        let mut coordinate =
            |_| f64::from(random.random_range(0..side)) + jitter * random.random::<f64>();
        let values: Vec<_> = (0..200).map(&mut coordinate).collect();
        assert_plain(Points::new(&values, 2).unwrap(), Metric::Euclidean, 3 + seed as usize);
    }
}

#[test]
fn precomputed_distances_give_the_tree_of_their_points() {
    let values = blobs(3, 90, 3, 2.0);
    let points = Points::new(&values, 3).unwrap();
    let space = Space::new(points, Metric::Euclidean).unwrap();
    let matrix: Vec<_> = (0..90 * 90).map(|at| space.distance(at / 90, at % 90)).collect();
    let dense = DenseDistances::new(&matrix, 90).unwrap();
    assert_eq!(Druhg::new().tree(dense), Druhg::new().tree(points));

    let pairs = (0..90).flat_map(|b| (0..b).map(move |a| (a, b)));
    let near = pairs.map(|(a, b)| (a, b, space.distance(a, b))).filter(|&(_, _, d)| d < 0.9);
    let tree = assert_plain(&SparseDistances::new(90, near).unwrap(), Metric::Euclidean, 8);
    assert!(tree.components() > 1);
}

#[test]
fn connecting_appends_the_shortest_links_between_trees() {
    let values = blobs(5, 150, 2, 9.0);
    let points = Points::new(&values, 2).unwrap();
    let tree = Druhg::new().max_ranking(1).connect(true).tree(points).unwrap();
    let space = Space::new(points, Metric::Euclidean).unwrap();
    assert!(plain::edges(&space, 1, false).len() < 145);
    assert_eq!(tree.edges(), plain::edges(&space, 1, true));
}

#[test]
fn labels_are_those_of_the_definition() {
    let mut clusters_seen = 0;
    for seed in 0..60 {
        let mut random = Pcg64::seed_from_u64(seed);
        let grain = [1e9, 4.0][seed as usize % 2];
        let values = Vec::from_iter(blobs(seed, 90, 2, 2.5).iter().map(|v| (v * grain).round()));
        let druhg = Druhg::new().max_ranking(random.random_range(2..20)).connect(random.random());
        let tree = druhg.tree(Points::new(&values, 2).unwrap()).unwrap();

        let low = random.random_range(1..10);
        let choice = plain::Choice {
            sizes: low..=low + random.random_range(1..80),
            exclude: tree
                .clusters()
                .map(|(node, _)| node)
                .filter(|_| random.random_bool(0.2))
                .collect(),
            edge: random.random::<bool>().then(|| random.random_range(0..tree.edges().len())),
            fix_outliers: random.random(),
        };
        let selection = Selection::new()
            .size_range(low as f64, *choice.sizes.end() as f64)
            .exclude(choice.exclude.clone())
            .fix_outliers(choice.fix_outliers);
        let found =
            tree.relabel(&choice.edge.into_iter().fold(selection, Selection::edge)).unwrap();

        let node = |&label: &i32| usize::try_from(label).ok().map(|label| found.nodes()[label]);
        let owners: Vec<_> = found.labels().iter().map(node).collect();
        assert_eq!(owners, plain::owners(90, tree.edges(), &choice), "seed {seed}");
        assert_eq!(found.labels(), &found.labels().renumbered());
        clusters_seen += found.nodes().len();
    }
    assert!(clusters_seen > 100);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let values = blobs(11, 5000, 2, 2.0);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Druhg::new().tree(Points::new(&values, 2).unwrap()).unwrap())
    };
    assert_eq!(on(1), on(3));
}
