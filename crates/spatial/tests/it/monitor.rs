use std::sync::{Arc, Mutex};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::{Index, Space};
use types::{Metric, Monitor, Points};

#[test]
fn building_an_index_reports_each_stage_and_can_be_cancelled_in_it() {
    let mut rng = Pcg64::seed_from_u64(41);
    for (len, dim, stage) in [
        (20_000, 2, "building the index"),
        (5_000, 40, "building the index"),
        (1_500, 100, "ordering the points"),
    ] {
        let values = Vec::from_iter((0..len * dim).map(|_| rng.random::<f32>()));
        let space = Space::new(Points::new(&values, dim).unwrap(), Metric::Euclidean).unwrap();

        let reports = Arc::new(Mutex::new(Vec::new()));
        let log = reports.clone();
        let monitor = Monitor::new().on_progress(move |now| log.lock().unwrap().push(now));
        assert!(Index::build(space.clone(), &monitor).is_ok());
        let reports = reports.lock().unwrap();
        let done = reports.iter().filter(|now| now.stage() == stage).map(|now| now.done()).max();
        assert_eq!(done, Some(len as u64), "{stage}");

        let handle = Monitor::new();
        let monitor = handle.clone().on_progress(move |now| {
            if now.stage() == stage {
                handle.cancel();
            }
        });
        assert!(Index::build(space, &monitor).is_err(), "{stage}");
    }
}
