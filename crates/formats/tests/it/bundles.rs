//! `.npz` and HDF5 as input: which arrays are taken.

use std::fs;

use formats::hdf5::Writer;
use formats::{ErrorKind, Reader};

use crate::support::{Folder, POINTS, assert_mentions, fixture, gzip, logged, read, rows};

#[test]
fn the_only_matrix_or_the_named_one_is_the_points() {
    for name in [
        "plain.npz",
        "plain.npz:arr_0",
        "mixed.npz",
        "mixed.npz:X",
        "pytables.h5",
        "user_block.h5",
        "filters.h5:lzf",
        "types.h5:/numbers/big_i2",
        "pandas.h5",
        "pandas.h5:/frame",
    ] {
        let data = Reader::new().read(fixture(name)).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(rows(&data), POINTS, "{name}");
    }
}

#[test]
fn content_counts_for_more_than_the_extension() {
    for name in ["plain.npz", "pytables.h5", "snappy.parquet"] {
        let bytes = fs::read(fixture(name)).unwrap();
        assert_eq!(rows(&read(gzip(&bytes)).unwrap()), POINTS, "{name}");
        assert_eq!(rows(&read(bytes).unwrap()), POINTS, "{name}");
    }
    assert_eq!(rows(&read("PAR1,PAR2\n1.5,2").unwrap()), [[1.5, 2.0]]);
}

#[test]
fn labels_are_found_beside_the_points() {
    for name in ["mixed.npz", "pytables.h5", "pytables.h5:/points", "pandas.h5"] {
        let (data, log) = logged(|| Reader::new().read(fixture(name)).unwrap());
        assert_eq!(*data.truth().unwrap().unwrap(), [0, 1, -1, 0], "{name}");
        assert_mentions(log, &["left out `label"]);
    }
    for name in ["mixed.npz", "pytables.h5", "pandas.h5", "types.h5:/texts/variable"] {
        assert_eq!(*Reader::new().read_labels(fixture(name)).unwrap(), [0, 1, -1, 0], "{name}");
    }
}

#[test]
fn vectors_alone_are_columns_in_natural_order() {
    let folder = Folder::new();
    let mut writer = Writer::create(folder.path("in.h5")).unwrap();
    writer.array("x10", &[2], &[5, 6]).unwrap();
    writer.array("x9", &[2], &[0.5, 1.5]).unwrap();
    writer.finish().unwrap();
    assert_eq!(rows(&Reader::new().read(folder.path("in.h5")).unwrap()), [[0.5, 5.0], [1.5, 6.0]]);
}

#[test]
fn a_doubt_or_a_pickle_is_an_error_that_names_the_arrays() {
    for (name, kind, parts) in [
        ("filters.h5", ErrorKind::Ambiguous, &["`gzip`", "`lzf`", "FILE:NAME"][..]),
        ("filters.h5:/absent", ErrorKind::Missing, &["`absent`", "`gzip`"]),
        ("types.h5:/false_rows", ErrorKind::TooLarge, &["8589934592 rows"]),
        ("types.h5:/records", ErrorKind::Unsupported, &["`records`"]),
        ("pickled.npz", ErrorKind::Unsupported, &["`things`", "pickled"]),
        ("mixed.npz:extra", ErrorKind::Unsupported, &["`extra`", "pickled"]),
    ] {
        let error = Reader::new().read(fixture(name)).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert_mentions(error, parts);
    }
}

#[test]
fn a_changed_byte_in_an_archive_never_changes_the_points() {
    let whole = fs::read(fixture("plain.npz")).unwrap();
    let folder = Folder::new();
    for at in 0..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 1;
        if let Ok(data) = Reader::new().read(folder.file("in.npz", bytes)) {
            assert_eq!(rows(&data), POINTS, "byte {at}");
        }
        assert!(Reader::new().read(folder.file("in.npz", &whole[..at])).is_err(), "cut at {at}");
    }
}
