use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::Space;
use types::{Metric, Points};

fn distance(p: f64, difference: [f64; 3]) -> f64 {
    let values = [[0.0; 3], difference].concat();
    Space::new(Points::new(&values, 3).unwrap(), Metric::Minkowski(p)).unwrap().distance(0, 1)
}

#[test]
fn the_distance_is_right_for_any_exponent_at_any_scale() {
    for p in [1.01, 1.5, 3.0, 7.0, 50.0, 200.0, 1e4, 1e300] {
        let unscaled = (2.0 + 0.75_f64.powf(p)).powf(1.0 / p);
        for scale in (-300..=300).map(|exponent| 10_f64.powi(exponent)) {
            let found = distance(p, [scale, -0.75 * scale, -scale]);
            assert!((found / scale / unscaled - 1.0).abs() < 1e-12, "p {p}, scale {scale:e}");
        }
        assert_eq!(distance(p, [0.0; 3]), 0.0);
    }
}

#[test]
fn a_sum_of_powers_that_is_in_range_gives_its_own_root() {
    let mut rng = Pcg64::seed_from_u64(40);
    for p in [1.01, 1.5, 3.0, 7.0, 200.0] {
        for exponent in -300..300 {
            let scale = 10_f64.powf(f64::from(exponent) / p);
            let difference = [1.0, rng.random(), rng.random()].map(|x| x * scale);
            let sum: f64 = difference.iter().map(|&x| libm::pow(x, p)).sum();
            assert_eq!(distance(p, difference), libm::pow(sum, 1.0 / p), "p {p}, {scale:e}");
        }
    }
}

#[test]
fn a_radius_takes_in_its_own_length_and_nothing_longer() {
    for p in [1.5, 5.0, 200.0] {
        for radius in (-200..200).map(|exponent| 5.0 * 10_f64.powi(exponent)) {
            let values = [0.0, radius, radius * 1.000_001];
            let space = Space::new(Points::new(&values, 1).unwrap(), Metric::Minkowski(p)).unwrap();
            let (limit, reduced) = (space.reduce(radius), space.reduced());
            assert!(reduced.distance(0, 1) <= limit, "p {p}, {radius:e}");
            assert!(reduced.distance(0, 2) > limit, "p {p}, {radius:e}");
        }
    }
}
