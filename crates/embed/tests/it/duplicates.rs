//! Rows at distance 0 are embedded as one.

use embed::Umap;
use spatial::Space;
use types::{DenseDistances, Input, Metric, PointBuf, Points, SparseDistances};

use crate::{nearest, sheets};

/// Which of 60 distinct rows each row repeats: many copies of one, and a few of some others.
fn originals() -> Vec<usize> {
    (0..60).flat_map(|row| [row, 0, row / 2]).collect()
}

fn umap() -> Umap {
    Umap::new().n_neighbors(6).epochs(20)
}

fn fit<'a>(input: impl Into<Input<'a>>, metric: Metric) -> PointBuf {
    umap().metric(metric).fit(input).unwrap()
}

#[test]
fn copies_take_the_place_that_their_original_has_alone() {
    let distinct = sheets(60);
    let expected = fit(&distinct, Metric::Euclidean).view().select(originals());
    let repeated = distinct.view().select(originals());
    assert!(fit(&repeated, Metric::Euclidean) == expected);

    let search = umap().search_from(&repeated, &nearest(&repeated, 179)).unwrap();
    assert!(umap().layout(&umap().graph(&search).unwrap()).unwrap() == expected);
}

#[test]
fn multiples_are_copies_under_the_cosine_distance() {
    let distinct = sheets(60);
    let multiples = originals().into_iter().enumerate().flat_map(|(row, original)| {
        let factor = if row % 3 == 0 { 1.0 } else { 0.1 * row as f64 };
        distinct.view().row(original).iter().map(move |x| x * factor)
    });
    let double = Vec::from_iter(multiples);
    let single = Vec::from_iter(double.iter().map(|&x| x as f32));
    let expected = fit(&distinct, Metric::Cosine).view().select(originals());
    assert!(fit(Points::new(&double, 12).unwrap(), Metric::Cosine) == expected);

    let embedding = fit(Points::new(&single, 12).unwrap(), Metric::Cosine);
    assert!(embedding == embedding.view().select(originals().into_iter().map(|row| 3 * row)));
}

#[test]
fn zeros_in_a_matrix_are_copies_and_so_is_the_rounding_of_a_similarity() {
    let distinct = sheets(60);
    let (space, originals) = (Space::new(&distinct, Metric::Euclidean).unwrap(), originals());
    let expected = fit(&distinct, Metric::Euclidean).view().select(originals.clone());
    for zero in [0.0, -f64::EPSILON, f64::EPSILON / 2.0, 1.192_092_9e-7] {
        let distance = |a: usize, b: usize| match (originals[a], originals[b]) {
            (a, b) if a == b => zero,
            (a, b) => space.distance(a, b),
        };
        let pairs = || (0..180 * 180).map(|at| (at / 180, at % 180, distance(at / 180, at % 180)));
        let matrix = Vec::from_iter(pairs().map(|pair| pair.2));
        assert!(
            fit(DenseDistances::new(&matrix, 180).unwrap(), space.metric()) == expected,
            "{zero}"
        );
        assert!(
            fit(&SparseDistances::new(180, pairs()).unwrap(), space.metric()) == expected,
            "{zero}"
        );
    }
}

#[test]
fn a_matrix_of_tiny_distances_has_no_copies() {
    let distinct = sheets(60);
    let space = Space::new(&distinct, Metric::Euclidean).unwrap();
    for scale in [1e-8, 1e-17, 1e-60] {
        let matrix = Vec::from_iter((0..3600).map(|at| scale * space.distance(at / 60, at % 60)));
        let apart = nearest(&fit(DenseDistances::new(&matrix, 60).unwrap(), space.metric()), 1);
        assert!((0..60).all(|row| apart.distances(row)[0] > 0.0), "{scale}");
    }
}

#[test]
fn fewer_distinct_rows_than_neighbours_are_enough() {
    for distinct in 1..4 {
        let originals = Vec::from_iter((0..500).map(|row| row % distinct));
        let embedding = fit(&sheets(3).view().select(originals.clone()), Metric::Euclidean);
        assert!(embedding == embedding.view().select(originals));
        assert_eq!(embedding.view().row(0) == embedding.view().row(1), distinct == 1);
    }
}

#[test]
fn a_row_is_unconnected_only_if_it_has_no_copy_either() {
    let list = SparseDistances::new(6, [(0, 1, 1.0), (3, 4, 0.0)]).unwrap();
    let umap = Umap::new().n_neighbors(3);
    assert_eq!(umap.graph(&umap.search(&list).unwrap()).unwrap().unconnected_rows(), [2, 5]);
}
