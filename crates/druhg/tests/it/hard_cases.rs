use druhg::{Druhg, Edge, Selection, Tree};
use types::{Metric, Points, SparseDistances};

fn labels(values: &[f64], dim: usize, metric: Metric) -> Vec<i32> {
    let fit = Druhg::new().metric(metric).fit(Points::new(values, dim).unwrap());
    fit.unwrap().into_labels().into_vec()
}

#[test]
fn duplicates_share_their_label() {
    let values = [[0.0; 12].as_slice(), &[5.0; 12], &[100.0; 2]].concat();
    assert_eq!(labels(&values, 2, Metric::Euclidean), [[0; 6].as_slice(), &[1; 6], &[-1]].concat());
}

#[test]
fn tiny_and_all_equal_inputs_are_noise() {
    for values in [&[][..], &[1.0], &[1.0, 2.0], &[3.0; 100]] {
        assert_eq!(labels(values, 1, Metric::Euclidean), vec![-1; values.len()]);
        let tree = Druhg::new().connect(true).tree(Points::new(values, 1).unwrap()).unwrap();
        let fixed = tree.relabel(&Selection::new().fix_outliers(true)).unwrap();
        assert_eq!(fixed.labels().noise_count(), values.len());
    }
}

#[test]
fn a_large_offset_changes_nothing() {
    let values = [0.0, 1.0, 2.0, 50.0, 51.0, 52.0].map(|value| value + 1.7e9);
    assert_eq!(labels(&values, 1, Metric::Euclidean), [0, 0, 0, 1, 1, 1]);
}

#[test]
fn distances_that_overflow_join_nothing() {
    let points = Points::new(&[-1e308, 0.0, 1.0, 1e308], 1).unwrap();
    assert_eq!(Druhg::new().connect(true).tree(points).unwrap().components(), 3);
}

#[test]
fn cosine_groups_by_direction_and_names_a_zero_row() {
    let values = [1.0, 0.0, 9.0, 0.1, 80.0, 0.0, 0.0, 1.0, 0.1, 9.0, 0.0, 80.0];
    assert_eq!(labels(&values, 2, Metric::Cosine), [0, 0, 0, 1, 1, 1]);
    let zero = Points::new(&[1.0, 0.0, 0.0, 0.0], 2).unwrap();
    let error = Druhg::new().metric(Metric::Cosine).fit(zero).unwrap_err();
    assert!(error.to_string().contains("row 1"));
}

#[test]
fn haversine_crosses_the_date_line_and_checks_latitudes() {
    let values = [0.0, 179.999, 0.0, -179.999, 0.0, 10.0, 0.0, 10.002];
    assert_eq!(labels(&values, 2, Metric::Haversine), [0, 0, 1, 1]);
    let north = Points::new(&[120.0, 0.0], 2).unwrap();
    let error = Druhg::new().metric(Metric::Haversine).fit(north).unwrap_err();
    assert!(error.to_string().contains("latitude 120"));
}

#[test]
fn groups_with_no_distance_between_them_cannot_be_connected() {
    let triangles = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)].map(|(a, b)| (a, b, 1.0));
    let list = SparseDistances::new(6, triangles).unwrap();
    assert_eq!(Druhg::new().connect(true).tree(&list).unwrap().components(), 2);
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let pairs = 200_000;
    let within = (0..pairs).map(|pair| Edge::new(2 * pair, 2 * pair + 1, 1.0));
    let between = (1..pairs).map(|pair| Edge::new(2 * pair - 1, 2 * pair, (2 * pair + 8) as f64));
    let tree = Tree::new(2 * pairs, within.chain(between).collect()).unwrap();
    let found = tree.relabel(&Selection::new().size_range(2.0, 2.0).fix_outliers(true)).unwrap();
    assert_eq!(found.labels(), &(0..2 * pairs as i32).map(|row| row / 2).collect());
}
