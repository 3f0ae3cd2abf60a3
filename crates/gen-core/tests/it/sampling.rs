use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use gen_core::{Error, Source, scale_to_unit};
use types::{Cancelled, Dataset, Monitor, PointBuf, Values};

use crate::{params, rows};

#[test]
fn there_are_n_rows_whatever_the_rounding() {
    for extra in ["", "ratio_noise = 0.13", "ratio_con = 0.3", "ratio_con = 0.3; ratio_noise = 0.1"]
    {
        let densired = params(&format!("clunum = 7; clu_ratios = 1; {extra}"));
        let skeleton = densired.skeleton().unwrap();
        for n in 0..40 {
            let sample = densired.clone().n(n).sample(&skeleton).unwrap();
            assert_eq!((sample.rows(), sample.to_dataset().unwrap().points().len()), (n, n));
        }
    }
}

#[test]
fn non_zero_with_center_gives_every_centre_and_knows_its_length() {
    let densired = params("core_num = [20, 30]; n = 10; non_zero = true; center = true");
    let skeleton = densired.skeleton().unwrap();
    let sample = densired.sample(&skeleton).unwrap();
    let points: Vec<_> = rows(&sample.to_dataset().unwrap()).map(|(point, _)| point).collect();
    assert_eq!(sample.rows(), points.len());
    let mut centres = skeleton.groups().iter().flat_map(|group| group.centres());
    assert!(centres.all(|centre| points.iter().any(|point| point == centre)));
}

#[test]
fn equal_spreads_the_points_evenly() {
    let densired = params("clunum = 1; core_num = 7; n = 73; equal = true; center = true");
    let skeleton = densired.skeleton().unwrap();
    let points: Vec<_> = rows(&densired.generate().unwrap()).map(|(point, _)| point).collect();
    let first_row = |centre| points.iter().position(|point| point == centre).unwrap();
    let starts: Vec<_> = skeleton.clusters()[0].centres().map(first_row).chain([73]).collect();
    assert!(starts.windows(2).all(|pair| matches!(pair[1] - pair[0], 10 | 11)), "{starts:?}");
}

#[test]
fn a_min_ratio_that_leaves_no_slack_is_met_without_redrawing() {
    for least in [0.0499, 0.05] {
        let skeleton = params("clunum = 20").min_ratio(least).skeleton().unwrap();
        let weights = skeleton.groups().iter().map(|group| group.weight());
        assert!(weights.clone().all(|weight| weight >= least));
        assert!((weights.sum::<f64>() - 1.0).abs() < 1e-12);
    }
}

#[test]
fn progress_is_reported_and_cancelling_stops_the_work() {
    let done = Arc::new(AtomicU64::new(0));
    let last = done.clone();
    let monitor = Monitor::new().on_progress(move |now| last.store(now.done(), Relaxed));
    let densired = params("n = 10000").monitor(monitor.clone());
    let skeleton = densired.skeleton().unwrap();
    densired.generate().unwrap();
    assert_eq!(done.load(Relaxed), 10_000);

    monitor.cancel();
    assert_eq!(densired.skeleton().unwrap_err(), Error::Cancelled(Cancelled));
    assert_eq!(densired.sample(&skeleton).unwrap().to_dataset(), Err(Cancelled.into()));
}

#[test]
fn scaling_shifts_each_axis_and_divides_by_the_joint_range() {
    let scaled = |values: Vec<f64>| {
        let points = PointBuf::new(values, 2).unwrap();
        scale_to_unit(&Dataset::new(points, vec![0, 1].into()).unwrap())
    };
    let cases = [
        (vec![0.0, 6.0, 2.0, 10.0], [0.0, 0.0, 0.2, 0.4]),
        (vec![3.0; 4], [0.0; 4]),
        (vec![f64::MIN, 0.0, f64::MAX, 0.0], [0.0, 0.0, 1.0, 0.0]),
    ];
    for (values, expected) in cases {
        assert_eq!(scaled(values).points().values(), Values::F64(&expected));
    }
}
