//! `tests/golden/store-v1` is the store that the first release's command left, after
//! `bench store-v1.toml` and `tune plants.csv --columns x,y,z --truth-column kind --algorithms
//! hdbscan`.

use std::path::Path;

use formats::Reader;
use pipeline::{Bench, Data, Store, Suite, Tune};
use tempfile::tempdir;

use crate::support::table;

fn golden() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/golden"))
}

fn first_releases(scratch: &Path) -> Store {
    Store::open(scratch).unwrap().merging(golden().join("store-v1")).unwrap()
}

#[test]
fn the_first_releases_rows_are_reused_unless_their_revision_has_changed() {
    let suite = Suite::read(golden().join("store-v1.toml")).unwrap();
    for (data, rows, reused) in [("plants", 8, 8), ("minkowski", 2, 0)] {
        let (bench, scratch) =
            (Bench::new(suite.clone().only(&[data]).unwrap()), tempdir().unwrap());
        let stored = bench.clone().store(first_releases(scratch.path())).run().unwrap();
        assert_eq!((stored.results().rows().len(), stored.results().reused()), (rows, reused));
        assert_eq!(table(stored.results()), table(bench.run().unwrap().results()));
    }
}

#[test]
fn so_are_those_of_tune() {
    let file = Reader::new().truth_column("kind").read(golden().join("plants.csv")).unwrap();
    let truth = file.truth().unwrap().unwrap();
    let data = Data::new("plants", file.into_points().unwrap()).with_truth(truth).unwrap();
    let (tune, scratch) = (Tune::new().algorithms(["hdbscan"]), tempdir().unwrap());
    let stored = tune.clone().store(first_releases(scratch.path())).run(data.clone()).unwrap();
    assert_eq!((stored.results().rows().len(), stored.results().reused()), (1, 1));
    assert_eq!(table(stored.results()), table(tune.run(data).unwrap().results()));
}
