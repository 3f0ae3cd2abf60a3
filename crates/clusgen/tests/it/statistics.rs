use clusgen::{Axis, Clusgen};

use crate::{params, rows};

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

/// Each cluster's members, or its outliers, in units of sigma from the mean.
fn scores(clusgen: &Clusgen, outliers: bool) -> Vec<Vec<Vec<f64>>> {
    let mut rows = rows(clusgen).into_iter();
    let sample = clusgen.sample().unwrap();
    let scores = sample.clusters().iter().map(|cluster| {
        let score = |(x, axis): (f64, &Axis)| (x - axis.mean()) / axis.sigma();
        let own = rows.by_ref().take(cluster.size() + cluster.outliers());
        own.filter(|&(_, label)| (label == -1) == outliers)
            .map(|(point, _)| point.into_iter().zip(cluster.axes()).map(score).collect())
            .collect()
    });
    scores.collect()
}

#[test]
fn members_are_independent_normals_cut_at_one_and_a_half_sigma() {
    for (truncate, deviation, within_sigma, outside) in
        [(true, 0.7426, 0.788, 0.0), (false, 1.0, 0.683, 0.134)]
    {
        for members in scores(&params("n = 300000; dim = 3").truncate(truncate), false) {
            for axis in 0..3 {
                let over = |of: fn(f64) -> f64| mean(members.iter().map(|z| of(z[axis])));
                assert_near(over(|z| z), 0.0, 0.01);
                assert_near(over(|z| z * z).sqrt(), deviation, 0.007);
                assert_near(over(|z| f64::from(z.abs() < 1.0)), within_sigma, 0.005);
                assert_near(over(|z| f64::from(z.abs() > 1.5)), outside, outside / 35.0);
                assert_near(mean(members.iter().map(|z| z[axis] * z[(axis + 1) % 3])), 0.0, 0.01);
            }
        }
    }
}

#[test]
fn outliers_spread_wider_and_are_not_truncated() {
    let clusgen = params("n = 30000; outliers = 1");
    for outliers in scores(&clusgen, true) {
        assert_near(mean(outliers.iter().flatten().copied()), 0.0, 0.06);
        assert_near(mean(outliers.iter().flatten().map(|z| z * z)).sqrt(), 3.0, 0.04);
        let inside = outliers.iter().map(|z| f64::from(z.iter().all(|z| z.abs() <= 1.5)));
        assert_near(mean(inside), 0.383 * 0.383, 0.01);
    }
    let narrower = scores(&clusgen.outlier_variance(4.0), true).concat().concat();
    assert_near(mean(narrower.iter().map(|z| z * z)).sqrt(), 2.0, 0.02);
}

const BASE: &str = "n = 5000; clusters = 3; space_dim = 3; noise_dim = 2; outliers = 0.1";

/// What `option` adds to each coordinate of the given columns.
fn differences(option: &str, columns: std::ops::Range<usize>) -> Vec<f64> {
    let (with, without) = (rows(&params(&format!("{BASE}; {option}"))), rows(&params(BASE)));
    let pairs = with.iter().zip(&without);
    pairs.flat_map(|(a, b)| columns.clone().map(|column| a.0[column] - b.0[column])).collect()
}

#[test]
fn each_option_adds_only_its_own_change() {
    let errors = differences("error = 2", 0..3);
    assert_near(mean(errors.iter().copied()), 0.0, 0.05);
    assert_near(mean(errors.iter().map(|x| x * x)).sqrt(), 2.0, 0.04);
    assert!(differences("error = 2", 3..5).iter().all(|&x| x == 0.0));

    let jitter = differences("random_noise = 4", 0..5);
    assert!(jitter.iter().all(|x| (0.0..4.0).contains(x)));
    assert_near(mean(jitter), 2.0, 0.03);

    assert!(differences("translate = 7", 0..5).iter().all(|x| (x - 7.0).abs() < 1e-12));
    assert!(differences("fast = true", 0..5).iter().all(|&x| x == 0.0));
}

#[test]
fn outliers_and_noise_columns_leave_the_members_alone() {
    let plain = params("n = 60; error = 1; random_noise = 1; random_lengths = true");
    let mut members = rows(&plain.clone().outliers(0.5).noise_dim(2));
    members.retain(|&(_, label)| label != -1);
    members.iter_mut().for_each(|(point, _)| point.truncate(2));
    assert_eq!(members, rows(&plain));
}

#[test]
fn random_lengths_keep_each_direction() {
    let plain = params(BASE).translate(3.0);
    let pairs = rows(&plain.clone().random_lengths(true)).into_iter().zip(rows(&plain));
    let exponents: Vec<f64> = pairs
        .map(|((scaled, _), (point, _))| {
            let factor = scaled[0] / point[0];
            scaled
                .iter()
                .zip(&point)
                .for_each(|(scaled, x)| assert_near(*scaled, x * factor, 1e-9));
            factor.log10()
        })
        .collect();
    assert!(exponents.iter().all(|w| w.abs() <= 1.0));
    assert_near(mean(exponents.iter().copied()), 0.0, 0.03);
    assert_near(mean(exponents.iter().map(|w| w * w)), 1.0 / 3.0, 0.015);
}

#[test]
fn standardising_gives_mean_0_and_variance_1_or_a_column_of_0() {
    let rows =
        rows(&params("n = 300; space_dim = 5; noise_dim = 1; outliers = 0.2; standardize = true"));
    let (mut standard, mut constant) = (0, 0);
    for column in 0..6 {
        let values = rows.iter().map(|(point, _)| point[column]);
        if values.clone().all(|x| x == 0.0) {
            constant += 1;
        } else {
            assert_near(mean(values.clone()), 0.0, 1e-12);
            assert_near(mean(values.map(|x| x * x)), 1.0, 1e-12);
            standard += 1;
        }
    }
    assert!(standard >= 3 && constant >= 2);
}

#[test]
fn noise_columns_are_uniform_in_every_cluster() {
    let clusgen = params("n = 30000; clusters = 3; noise_dim = 1");
    let sample = clusgen.sample().unwrap();
    let extent =
        sample.clusters().iter().map(|cluster| cluster.axes()[0].upper()).fold(0.0, f64::max);
    let mut counts = [[0.0; 5]; 3];
    for (point, label) in rows(&clusgen) {
        assert!(point[2] >= 0.0);
        counts[label as usize][(5.0 * point[2] / extent) as usize] += 1.0;
    }
    counts.as_flattened().iter().for_each(|&count| assert_near(count, 2000.0, 140.0));
}
