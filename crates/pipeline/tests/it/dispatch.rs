use pipeline::{Bench, Store, run_unit};
use tempfile::tempdir;
use types::Monitor;

use crate::suite::golden;
use crate::support::table;

#[test]
fn workers_give_the_table_and_labels_of_a_run_here() {
    let folder = tempdir().unwrap();
    let stored = Bench::new(golden()).store(Store::open(folder.path()).unwrap());
    let here = Bench::new(golden()).run().unwrap();
    for bench in [&Bench::new(golden()), &stored] {
        let mut dispatch = bench.dispatch().unwrap();
        let data: Vec<_> = dispatch.data().collect();
        for (at, unit) in dispatch.units().iter().rev() {
            let reply = run_unit(&data[*at], unit, &Monitor::new()).unwrap();
            dispatch.accept(&reply).and(dispatch.accept(&reply)).unwrap();
        }
        assert!(dispatch.units().is_empty());
        let there = dispatch.finish().unwrap();
        assert_eq!(table(there.results()), table(here.results()));
        assert_eq!(there.results().labels(0).unwrap(), here.results().labels(0).unwrap());
    }
    assert!(stored.dispatch().unwrap().units().is_empty());
}

#[test]
fn stray_messages_are_refused() {
    let dispatch = |only| Bench::new(golden().only(&[only]).unwrap()).dispatch().unwrap();
    let (flat, mut deep) = (dispatch("walk_2"), dispatch("walk_3"));
    let (data, (_, unit)) = (flat.data().next().unwrap(), flat.units().remove(0));
    let problem =
        |data: &[u8], unit: &[u8]| run_unit(data, unit, &Monitor::new()).unwrap_err().to_string();
    assert!(problem(&deep.data().next().unwrap(), &unit).contains("not one of this data set's"));
    assert!(problem(&data, b"clusterbench 9.0.0\n{}\n").contains("clusterbench 9.0.0"));
    assert!(problem(&data, &unit[..unit.len() / 2]).contains("damaged"));

    let reply = run_unit(&data, &unit, &Monitor::new()).unwrap();
    assert!(deep.accept(&reply).unwrap_err().to_string().contains("another sweep"));
    assert!(deep.finish().unwrap_err().to_string().contains("no reply"));
}
