use std::fs;
use std::path::{Path, PathBuf};

use metrics::{Noise, Score};
use sweep::{Data, Error, Results, ScoreSet, Shard, Store, Sweep};
use tempfile::tempdir;
use types::{Labels, Metric, Monitor, PointBuf};

use crate::support::{MIXED_ROWS, grid, mixed_sweep, on_threads, table, winding};

fn run(sweep: Sweep, folder: &Path) -> Results {
    sweep.store(Store::open(folder).unwrap()).run().unwrap()
}

fn files(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let list = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = list(folder).filter(|path| path.is_dir()).flat_map(|folder| list(&folder));
    all.filter(|path| path.to_string_lossy().ends_with(ending)).collect()
}

#[test]
fn only_new_settings_are_fitted() {
    let folder = tempdir().unwrap();
    let sweep = || mixed_sweep().data(winding(1, 100, 2));
    let (first, again) = (run(sweep(), folder.path()), run(sweep(), folder.path()));
    assert_eq!((first.reused(), again.reused()), (0, MIXED_ROWS));
    assert_eq!(table(&first), table(&again));
    assert_eq!(first.labels(5).unwrap(), again.labels(5).unwrap());

    let wider = || sweep().grid(grid("dbscan", &[("eps", &[0.4, 0.5]), ("min_samples", &[3.0])]));
    let extended = run(wider(), folder.path());
    assert_eq!((extended.reused(), extended.rows().len()), (MIXED_ROWS, MIXED_ROWS + 1));
    assert_eq!(table(&extended), table(&wider().run().unwrap()));
}

#[test]
fn changed_input_is_never_answered_from_the_store() {
    let folder = tempdir().unwrap();
    let values = [0.0, 1.0, 2.0, 8.0];
    let data = |name, values: [f64; 4], truth: [i32; 4]| {
        let points = PointBuf::new(values.to_vec(), 1).unwrap();
        Data::new(name, points).with_truth(truth.to_vec().into()).unwrap()
    };
    let original = || data("a", values, [0, 0, 0, -1]);
    let ari = || ScoreSet::new([Score::Ari]);
    let reused = |data: Data, scores: ScoreSet| {
        let sweep = Sweep::new(scores).data(data).grid(grid("dbscan", &[("min_samples", &[2.0])]));
        run(sweep, folder.path()).reused()
    };
    assert_eq!(reused(original(), ari()), 0);
    assert_eq!(reused(data("renamed", values, [0, 0, 0, -1]), ari()), 1);

    assert_eq!(reused(data("a", [0.0, 1.0, 2.0, 8.0_f64.next_up()], [0, 0, 0, -1]), ari()), 0);
    assert_eq!(reused(data("a", values, [0, 0, 1, -1]), ari()), 0);
    assert_eq!(reused(original().with_metric(Metric::Chebyshev), ari()), 0);
    assert_eq!(reused(original(), ari().noise(Noise::Singletons)), 0);
    assert_eq!(reused(original(), ScoreSet::new([Score::Nmi])), 0);
    let unlabelled = |dim| Data::new("a", PointBuf::new(values.to_vec(), dim).unwrap());
    assert_eq!((reused(unlabelled(1), ari()), reused(unlabelled(2), ari())), (0, 0));
}

#[test]
fn a_cancelled_sweep_resumes_to_the_same_table() {
    let sweep = || mixed_sweep().data(winding(1, 100, 2));
    let whole = table(&sweep().run().unwrap());
    for finished in [1, 5, 9] {
        let folder = tempdir().unwrap();
        let switch = Monitor::new();
        let monitor = switch.clone().on_progress(move |now| {
            if now.done() == finished {
                switch.cancel();
            }
        });
        let cut_short = sweep().store(Store::open(folder.path()).unwrap()).monitor(monitor);
        assert!(matches!(on_threads(1, || cut_short.run()), Err(Error::Cancelled(_))));

        let resumed = run(sweep(), folder.path());
        assert_eq!((resumed.reused() as u64, table(&resumed)), (finished, whole.clone()));
    }
}

#[test]
fn the_stores_of_shards_merge_to_the_same_table() {
    let folders = [(); 3].map(|()| tempdir().unwrap());
    let sweep = || mixed_sweep().data(winding(1, 100, 2));
    for (folder, number) in folders[1..].iter().zip(1..) {
        run(sweep().shard(Shard::new(number, 2).unwrap()), folder.path());
    }
    let empty = Store::open(folders[0].path()).unwrap();
    let all = empty.merging(folders[1].path()).unwrap().merging(folders[2].path()).unwrap();
    let merged = sweep().store(all.clone()).run().unwrap();
    assert_eq!((merged.reused(), table(&merged)), (MIXED_ROWS, table(&sweep().run().unwrap())));
    assert!(matches!(all.merging(folders[0].path().join("none")), Err(Error::NoStore { .. })));
}

#[test]
fn damaged_files_are_made_again() {
    let folder = tempdir().unwrap();
    let sweep = || mixed_sweep().data(winding(1, 100, 2)).keep_labels(true);
    let first = run(sweep(), folder.path());
    let labels = first.labels(4).unwrap();
    files(folder.path(), ".labels.json").iter().for_each(|path| fs::write(path, "[0]").unwrap());
    assert_eq!(first.labels(4).unwrap(), labels);

    files(folder.path(), ".rows.json").iter().for_each(|path| fs::write(path, "{\"e").unwrap());
    let again = run(sweep(), folder.path());
    assert_eq!((again.reused(), table(&again)), (0, table(&first)));
}

#[test]
fn version_1_is_written_and_read() {
    const ROWS: &str = include_str!("../golden/store.rows.json");
    let folder = tempdir().unwrap();
    let sweep = || {
        let points = PointBuf::new(vec![0.0, 1.0, 2.0, 8.0], 1).unwrap();
        let data = Data::new("line", points).with_truth(vec![0, 0, 0, -1].into()).unwrap();
        let grids = [
            grid("kmeans", &[("k", &[9.0])]),
            grid("dbscan", &[("eps", &[1.0]), ("min_samples", &[2.0])]),
        ];
        Sweep::new(ScoreSet::new([Score::Ari, Score::Silhouette])).data_with(data, grids)
    };
    let results = run(sweep(), folder.path());
    let read = |path: &PathBuf| fs::read_to_string(path).unwrap();
    assert_eq!(
        read(&folder.path().join("store.json")),
        include_str!("../golden/store.json").trim()
    );
    assert_eq!(read(&files(folder.path(), ".labels.json")[0]), "[0,0,0,-1]");

    let seconds = serde_json::to_string(&results.rows()[1].seconds()).unwrap();
    let rows_files = files(folder.path(), ".rows.json");
    assert_eq!(rows_files.len(), 2);
    for path in rows_files {
        let text = read(&path).replace(&seconds, "0.25");
        assert!(ROWS.contains(&text[1..text.len() - 1]), "{text}");
        fs::write(path, ROWS).unwrap();
    }
    let stored = run(sweep(), folder.path());
    assert_eq!((stored.rows()[1].seconds(), table(&stored)), (Some(0.25), table(&results)));
    assert_eq!(stored.labels(1).unwrap(), Labels::from(vec![0, 0, 0, -1]));
}

#[test]
fn a_newer_store_is_refused_by_name() {
    let folder = tempdir().unwrap();
    let marker = r#"{"format":"clusterbench-store","version":2}"#;
    fs::write(folder.path().join("store.json"), marker).unwrap();
    let message = Store::open(folder.path()).unwrap_err().to_string();
    assert!(message.contains("has version 2, but this release reads up to 1"), "{message}");
}
