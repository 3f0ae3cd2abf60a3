//! Small inputs of the kinds that break clustering tools.

use dbscan_par::{Border, Dbscan, Error, Metric, Monitor, Points};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

fn dbscan(eps: f64, min_samples: usize) -> Dbscan {
    Dbscan::new(eps).min_samples(min_samples)
}

fn labels(dbscan: Dbscan, values: &[f64], dim: usize) -> Vec<i32> {
    dbscan.fit(Points::new(values, dim).unwrap()).unwrap().labels().to_vec()
}

fn weighted(dbscan: Dbscan, values: &[f64], weights: &[f64]) -> Result<Vec<i32>, Error> {
    Ok(dbscan.fit_weighted(Points::new(values, 1).unwrap(), weights)?.labels().to_vec())
}

#[test]
fn an_eps_that_spans_everything_gives_one_cluster() {
    // Forty thousand million pairs are neighbours, so this only ends if they are not listed.
    let mut rng = Pcg64::seed_from_u64(5);
    let values = Vec::from_iter((0..400_000).map(|_| rng.random::<f64>()));
    for eps in [2.0, 0.5] {
        assert!(labels(dbscan(eps, 5), &values, 2).iter().all(|&label| label == 0));
    }
}

#[test]
fn heaps_of_copies_are_clusters() {
    let values = Vec::from_iter((0..100_000).map(|row| f64::from(row % 2)));
    let expected = Vec::from_iter((0..100_000).map(|row| row % 2));
    assert_eq!(labels(dbscan(0.5, 5), &values, 1), expected);
}

#[test]
fn a_tiny_eps_over_a_huge_range_gives_noise() {
    for eps in [1e-3, 1e-300] {
        assert_eq!(labels(dbscan(eps, 2), &[0.0, 0.0, 1e10, 0.0, 2e10, 0.0], 2), [-1; 3]);
    }
}

#[test]
fn a_distance_equal_to_eps_counts_at_a_large_offset() {
    let values = [0.0, 1.0, 2.0, 50.0].map(|x| 1.7e9 + x);
    assert_eq!(labels(dbscan(1.0, 2), &values, 1), [0, 0, 0, -1]);
}

#[test]
fn a_border_point_is_no_bridge() {
    let values = [0.0, 1.0, 2.0, 3.0, 13.0, 23.0, 24.0, 25.0, 26.0];
    assert_eq!(labels(dbscan(10.0, 4), &values, 1), [0, 0, 0, 0, 0, 1, 1, 1, 1]);
}

#[test]
fn each_border_rule_has_its_own_answer() {
    let values = [0.0, 1.0, 2.0, 3.0, 13.0, 22.5, 24.0, 25.0, 26.0];
    let between = |border| labels(dbscan(10.0, 4).border(border), &values, 1)[4];
    assert_eq!([Border::First, Border::Nearest, Border::Noise].map(between), [0, 1, -1]);
}

#[test]
fn a_weight_counts_as_that_many_points() {
    assert_eq!(weighted(dbscan(1.0, 5), &[0.0, 10.0], &[5.0, 1.0]).unwrap(), [0, -1]);

    let (values, repeats) = ([0.0, 1.0, 2.0, 5.0, 6.0, 9.0], [1, 3, 1, 2, 2, 5]);
    let once = weighted(dbscan(1.0, 5), &values, &repeats.map(|count| count as f64)).unwrap();
    let rows = Vec::from_iter((0..6).flat_map(|row| vec![row; repeats[row]]));
    let repeated = labels(dbscan(1.0, 5), &Vec::from_iter(rows.iter().map(|&row| values[row])), 1);
    assert_eq!(once, [0, 0, 0, -1, -1, 1]);
    assert_eq!(repeated, Vec::from_iter(rows.iter().map(|&row| once[row])));
}

#[test]
fn fractions_of_a_point_add_up_to_one() {
    for parts in [3, 7, 10, 49] {
        let (values, weights) = (vec![0.0; parts], vec![1.0 / parts as f64; parts]);
        assert_eq!(weighted(dbscan(1.0, 1), &values, &weights).unwrap()[0], 0);
        assert_eq!(weighted(dbscan(1.0, 1), &values[1..], &weights[1..]).unwrap()[0], -1);
    }
    assert_eq!(weighted(dbscan(1.0, 9), &[0.0, 0.0], &[1e300, 1e300]).unwrap(), [0, 0]);
}

#[test]
fn places_meet_across_the_date_line() {
    let on_earth = |eps| dbscan(eps, 2).metric(Metric::Haversine);
    assert_eq!(labels(on_earth(300.0), &[0.0, 179.999, 0.0, -179.999], 2), [0, 0]);
    assert_eq!(labels(on_earth(200.0), &[0.0, 179.999, 0.0, -179.999], 2), [-1, -1]);
    let error = on_earth(300.0).fit(Points::new(&[120.0, 0.0], 2).unwrap()).unwrap_err();
    assert!(error.to_string().contains("latitude 120"));
}

#[test]
fn tiny_input_is_empty_or_noise() {
    assert_eq!(labels(dbscan(1.0, 5), &[], 3), []);
    assert_eq!(labels(dbscan(1.0, 1), &[7.0], 1), [0]);
    assert_eq!(labels(dbscan(1.0, usize::MAX), &[7.0, 7.0], 1), [-1, -1]);
}

#[test]
fn bad_parameters_are_named() {
    let error = |dbscan, weights: &[f64]| weighted(dbscan, &[0.0], weights).unwrap_err();
    for eps in [0.0, -1.0, f64::INFINITY] {
        assert_eq!(error(dbscan(eps, 5), &[1.0]), Error::Eps { eps });
    }
    assert!(matches!(error(dbscan(f64::NAN, 5), &[1.0]), Error::Eps { .. }));
    assert_eq!(error(dbscan(1.0, 0), &[1.0]), Error::MinSamples);
    assert_eq!(error(dbscan(1.0, 5), &[]), Error::WeightCount { weights: 0, rows: 1 });
    assert_eq!(error(dbscan(1.0, 5), &[-1.0]), Error::Weight { row: 0, weight: -1.0 });
}

#[test]
fn a_fit_can_be_cancelled_from_its_progress_report() {
    let values = Vec::from_iter((0..20_000).map(f64::from));
    let monitor = Monitor::new();
    let switch = monitor.clone();
    let dbscan = dbscan(1.0, 2).monitor(monitor.on_progress(move |_| switch.cancel()));
    assert!(matches!(dbscan.fit(Points::new(&values, 1).unwrap()), Err(Error::Cancelled(_))));
}
