use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::{Neighbours, Space};
use types::{Metric, Monitor, Points, Scalar};

const DIM: usize = 1030;

/// Compares some rows' lists with a sort of all their distances.
fn check<T: Scalar>(values: &[T], k: usize) {
    let space = Space::new(Points::new(values, DIM).unwrap(), Metric::Euclidean).unwrap();
    let found = Neighbours::of(&space, k, &Monitor::new()).unwrap();
    assert_eq!(found.len(), space.len());
    for row in (0..space.len()).rev().step_by(7) {
        let others = (0..space.len()).filter(|&other| other != row);
        let mut all: Vec<_> =
            others.map(|other| (space.distance(row, other), other as u32)).collect();
        all.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let (distances, rows): (Vec<_>, Vec<_>) = all.into_iter().take(k).unzip();
        assert_eq!((found.rows(row), found.distances(row)), (&rows[..], &distances[..]), "{row}");
    }
}

#[test]
fn long_rows_get_the_neighbours_of_the_definition() {
    let mut rng = Pcg64::seed_from_u64(1);
    let values: Vec<f32> = (0..501 * DIM).map(|_| rng.random()).collect();
    check(&values, 12);
    for (rows, k) in [(0, 3), (1, 3), (2, 3), (9, 0), (9, 100)] {
        check(&values[..rows * DIM], k);
    }
}

#[test]
fn differences_that_single_precision_cannot_see_still_decide() {
    let mut rng = Pcg64::seed_from_u64(2);
    let clump = |at: usize| (at / DIM % 3) as f64 * 1e4;
    let values: Vec<f64> = (0..90 * DIM).map(|at| clump(at) + 1e-4 * rng.random::<f64>()).collect();
    for scale in [1e-160, 1e-90, 1.0, 1e90] {
        check(&values.iter().map(|value| value * scale).collect::<Vec<_>>(), 4);
    }
}

#[test]
fn hundreds_of_ties_go_to_the_lowest_rows() {
    let values: Vec<f32> =
        (0..300 * DIM).map(|at| f32::from((at / DIM).is_multiple_of(10))).collect();
    check(&values, 3);
}
