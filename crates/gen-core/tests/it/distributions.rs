//! The distributions' moments, from a single core of radius 4 at the origin.

use gen_core::{Densired, Distribution, Edition, Start};

use crate::rows;

fn sample(distribution: Distribution, dim: usize) -> Vec<Vec<f64>> {
    let densired = Densired::new().dim(dim).clunum(1).core_num(1).radius(4.0).n(40_000);
    let densired = densired.pos([Start::At(vec![0.0; dim])]).distribution(distribution);
    let edition = if dim == 3 { Edition::Paper } else { Edition::Current };
    rows(&densired.edition(edition).generate().unwrap()).map(|(point, _)| point).collect()
}

fn mean(points: &[Vec<f64>], of: impl Fn(&[f64]) -> f64) -> f64 {
    points.iter().map(|point| of(point)).sum::<f64>() / points.len() as f64
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn means_variances_and_covariances_are_those_of_the_definitions() {
    for dim in [2, 3, 7] {
        let d = dim as f64;
        let variances = [
            (Distribution::Uniform, 16.0 / (d + 2.0)),
            (Distribution::Paper, 16.0 / (d + 2.0) * d / (d + 1.0)),
            (Distribution::Gaussian, 4.0),
            (Distribution::StudentT(10.0), 4.0 * 10.0 / 8.0),
        ];
        for (distribution, variance) in variances {
            let points = sample(distribution, dim);
            for axis in [0, dim - 1] {
                assert_near(mean(&points, |x| x[axis]), 0.0, 0.04);
                assert_near(mean(&points, |x| x[axis] * x[axis]) / variance, 1.0, 0.03);
            }
            assert_near(mean(&points, |x| x[0] * x[1]) / variance, 0.0, 0.025);
        }
    }
}

#[test]
fn the_tails_are_those_of_the_definitions() {
    let beyond = |distribution, scales: f64| {
        mean(&sample(distribution, 2), |x| f64::from(x[0].abs() > 2.0 * scales))
    };
    // The two-sided 5 % points of the normal distribution and of Student's t.
    assert_near(beyond(Distribution::Gaussian, 1.960), 0.05, 0.004);
    assert_near(beyond(Distribution::StudentT(1.0), 12.706), 0.05, 0.004);
    assert_near(beyond("studentt".parse().unwrap(), 4.303), 0.05, 0.004);
    assert_near(beyond(Distribution::StudentT(10.0), 2.228), 0.05, 0.004);
}

#[test]
fn students_t_scales_all_axes_by_one_draw() {
    // E[x²y²] = 16ν² / ((ν − 2)(ν − 4)). Independent axes would give 19.75.
    let points = sample(Distribution::StudentT(20.0), 2);
    assert_near(mean(&points, |x| (x[0] * x[1]).powi(2)), 22.22, 1.2);
}

#[test]
fn the_heaviest_tail_stays_finite() {
    assert!(sample(Distribution::StudentT(0.1), 2).iter().flatten().all(|x| x.is_finite()));
}
