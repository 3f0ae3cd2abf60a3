//! The stored form of a model.

use hdbscan_tree::{Clustering, Limits, Model, ReadError};
use types::{DenseDistances, Metric, Monitor, PointBuf};

use crate::data::{blobs, cluster, hdbscan, line};
use crate::model::models;

/// Nine points in single precision, whose first two groups epsilon merges.
const GOLDEN: &[u8] = include_bytes!("model-v1.bin");

fn bytes_of(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes).unwrap();
    bytes
}

#[test]
fn the_golden_file_reads_and_writes_back() {
    let model = Model::read(GOLDEN).unwrap();
    let points = vec![0.0_f32, 1.0, 2.5, 5.5, 6.75, 8.5, 100.0, 100.5, 102.5];
    let points = PointBuf::new(points, 1).unwrap();
    let params = hdbscan(3, 1).metric(Metric::Manhattan).limits(Limits::new().epsilon(4.0));
    let fresh = Model::new(points.clone(), cluster(&params, points.view())).unwrap();
    assert_eq!((model.points(), model.metadata()), (points.view(), &b"note"[..]));
    assert_eq!(**model.clustering().labels(), [0, 0, 0, 0, 0, 0, 1, 1, 1]);
    assert_eq!(bytes_of(&fresh.with_metadata(b"note".into())), GOLDEN);
}

#[test]
fn version_2_holds_the_recall() {
    let golden = include_bytes!("../golden/model-v2.bin");
    let (model, exact) = (Model::read(&golden[..]).unwrap(), Model::read(GOLDEN).unwrap());
    let recall = |clustering: &Clustering| clustering.tree().hierarchy().recall();
    assert_eq!((recall(model.clustering()), recall(exact.clustering())), (Some(0.96875), None));
    assert_eq!(model.clustering().labels(), exact.clustering().labels());
    assert_eq!(bytes_of(&model), golden);

    let (flat, mut written) = (include_bytes!("../golden/clustering-v2.bin"), Vec::new());
    Clustering::read(&flat[..]).unwrap().write(&mut written).unwrap();
    assert_eq!(written, flat);
}

#[test]
fn a_clustering_is_stored_without_points() {
    let stored = |clustering: &Clustering| {
        let mut bytes = Vec::new();
        clustering.write(&mut bytes).map(|()| bytes).unwrap()
    };
    let golden = include_bytes!("clustering-v1.bin");
    let model = Model::read(GOLDEN).unwrap();
    assert_eq!(stored(model.clustering()), golden);
    let rejoined = Model::new(model.points().to_buf(), Clustering::read(&golden[..]).unwrap());
    assert_eq!(bytes_of(&rejoined.unwrap().with_metadata(b"note".into())), GOLDEN);

    let places = [0.0_f64, 1.0, 5.0, 7.0];
    let matrix: Vec<_> = places.iter().flat_map(|a| places.map(|b| (a - b).abs())).collect();
    let fit = hdbscan(2, 1).fit(DenseDistances::new(&matrix, 4).unwrap()).unwrap();
    let back = Clustering::read(&stored(&fit)[..]).unwrap();
    assert_eq!((&**back.labels(), back.tree().hierarchy().metric()), (&[0, 0, 1, 1][..], None));
}

#[test]
fn every_kind_of_model_survives_storing() {
    for (seed, metric) in [(0, Metric::Minkowski(2.5)), (1, Metric::Euclidean)] {
        let new = blobs(9, 40, 3);
        for model in models(&blobs(seed, 1500, 3), metric) {
            let back = Model::read(&bytes_of(&model)[..]).unwrap();
            assert_eq!(back.clustering().labels(), model.clustering().labels());
            let predict = |model: &Model| model.predict(new.view(), &Monitor::new()).unwrap();
            assert_eq!(predict(&back), predict(&model));
        }
    }
    let empty = Model::new(line(&[]).to_buf(), cluster(&hdbscan(2, 1), line(&[]))).unwrap();
    assert!(Model::read(&bytes_of(&empty)[..]).unwrap().points().is_empty());
}

#[test]
fn other_files_and_newer_versions_are_named() {
    assert!(matches!(Model::read(&b"x,y\n1,2\n3,4\n"[..]), Err(ReadError::NotAModel)));
    let mut newer = GOLDEN.to_vec();
    newer[8] = 3;
    assert!(Model::read(&newer[..]).unwrap_err().to_string().contains("version 3"));
}

#[test]
fn any_damage_is_noticed() {
    for at in 0..GOLDEN.len() {
        assert!(Model::read(&GOLDEN[..at]).is_err());
        let mut altered = GOLDEN.to_vec();
        altered[at] ^= 0x10;
        assert!(Model::read(&altered[..]).is_err());
    }
}

#[test]
fn a_valid_checksum_is_not_trusted() {
    let mut refused = 0;
    for (at, byte) in (12..GOLDEN.len() - 4).flat_map(|at| [0, 2, 0x7f, 0xff].map(|b| (at, b))) {
        let mut altered = GOLDEN[..GOLDEN.len() - 4].to_vec();
        altered[at] = byte;
        altered.extend(crc32fast::hash(&altered).to_le_bytes());
        match Model::read(&altered[..]) {
            Ok(model) => crate::model::assert_sound_membership(&model, line(&[0.0, 4.0, 1e9])),
            Err(ReadError::Damaged(_)) => refused += 1,
            Err(other) => panic!("{other}"),
        }
    }
    assert!(refused > GOLDEN.len());
}
