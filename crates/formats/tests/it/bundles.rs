//! `.npz` and HDF5 as input: which arrays are taken.

use std::fs;
use std::path::PathBuf;

use formats::hdf5::Writer;
use formats::{ErrorKind, Reader};

use crate::support::{
    Folder, POINTS, assert_mentions, fixture, gzip, logged, npy, read, read_as, rows,
};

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

/// An HDF5 file with these arrays, each filled with the first of the [`POINTS`]' numbers.
fn with_arrays(folder: &Folder, arrays: &[(&str, &[usize])]) -> PathBuf {
    let mut writer = Writer::create(folder.path("in.h5")).unwrap();
    for (name, shape) in arrays {
        writer.array(name, shape, &POINTS.as_flattened()[..shape.iter().product()]).unwrap();
    }
    writer.finish().unwrap();
    folder.path("in.h5")
}

#[test]
fn the_array_that_was_read_is_always_named() {
    for (name, array) in
        [("plain.npz", "`arr_0`"), ("user_block.h5", "`points`"), ("pandas.h5", "`frame`")]
    {
        assert_mentions(logged(|| Reader::new().read(fixture(name)).unwrap()).1, &["read", array]);
    }
}

#[test]
fn a_small_matrix_does_not_displace_longer_vectors() {
    let folder = Folder::new();
    let path = with_arrays(&folder, &[("lat", &[6]), ("lon", &[6]), ("transform", &[2, 2])]);
    let error = Reader::new().read(&path).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_mentions(error, &["`transform` [2, 2]", "FILE:NAME", "--columns lat,lon"]);
    let data = Reader::new().columns(["lon", "lat"]).read(&path).unwrap();
    assert_eq!((data.len(), data.coordinate_names()), (6, vec!["lon".into(), "lat".into()]));

    let path =
        with_arrays(&folder, &[("spectra", &[2, 4]), ("wavelengths", &[4]), ("origin", &[3])]);
    assert_eq!(Reader::new().read(path).unwrap().len(), 2);
}

#[test]
fn labels_may_be_a_single_row_or_column() {
    for shape in [[4, 1], [1, 4]] {
        let folder = Folder::new();
        let path = with_arrays(&folder, &[("rows", &[4, 2]), ("labels", &shape)]);
        let data = Reader::new().read(&path).unwrap();
        assert_eq!(rows(&data), POINTS);
        assert_eq!(*data.truth().unwrap().unwrap(), [15, 1, 0, 2]);
        assert_eq!(*Reader::new().read_labels(path).unwrap(), [15, 1, 0, 2]);
    }
}

#[test]
fn matlabs_arrays_have_the_rows_that_it_shows() {
    for name in ["matlab.mat", "matlab.mat:A"] {
        let (data, log) = logged(|| Reader::new().read(fixture(name)).unwrap());
        assert_eq!(rows(&data), POINTS);
        assert_eq!(*data.truth().unwrap().unwrap(), [0, 1, -1, 0]);
        assert_mentions(log, &["MATLAB", "--transpose no"]);
    }
    assert_eq!(Reader::new().transpose(false).read(fixture("matlab.mat")).unwrap().len(), 2);
}

#[test]
fn labels_along_the_columns_raise_a_question() {
    let folder = Folder::new();
    let path = with_arrays(&folder, &[("X", &[2, 4]), ("labels", &[4])]);
    assert_mentions(Reader::new().read(&path).unwrap_err(), &["--transpose yes"]);
    let data = Reader::new().transpose(true).read(&path).unwrap();
    assert_eq!(rows(&data), [[15.0, 3.0], [1.0, 47.0], [0.0, 8.0], [2.0, 9.0]]);
    assert!(data.truth().unwrap().is_some());
}

#[test]
fn links_are_followed_within_the_file() {
    for name in ["links.h5", "links.h5:points", "links.h5:/latest/first", "links.h5:latest"] {
        assert_eq!(rows(&Reader::new().read(fixture(name)).unwrap()), POINTS, "{name}");
    }
    assert_mentions(
        Reader::new().read(fixture("external.h5")).unwrap_err(),
        &["`centres`", "`rows`"],
    );
    let error = Reader::new().read(fixture("external.h5:rows")).unwrap_err();
    assert_mentions(error, &["`rows`", "link to another file"]);
}

#[test]
fn anndata_gives_x_or_the_named_array_with_the_columns_of_obs() {
    let reader = Reader::new().truth_column("kind");
    assert_eq!(rows(&reader.read(fixture("dense.h5ad")).unwrap()), POINTS);
    let data = reader.read(fixture("sparse.h5ad:obsm/X_umap")).unwrap();
    assert_eq!(rows(&data), POINTS.map(|[x, y]| [y, x]));
    assert_eq!(*data.truth().unwrap().unwrap(), [0, 1, -1, 0]);
    assert_eq!(data.table().column("kind").unwrap().text(1), "B");
    assert_mentions(
        reader.read(fixture("sparse.h5ad")).unwrap_err(),
        &["`X`", "sparse", "`obsm/X_umap`"],
    );
}

#[test]
fn no_part_of_a_sparse_matrix_is_read_as_points() {
    for name in ["csr.npz", "csr.npz:data", "coo.npz", "coo.npz:data", "sparse.h5ad:X/data"] {
        let error = Reader::new().read(fixture(name)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert_mentions(error, &["sparse matrix"]);
    }
}

#[test]
fn data_frames_are_read_or_refused_by_their_layout() {
    assert_eq!(rows(&Reader::new().read(fixture("frames.h5:levels")).unwrap()), POINTS);
    for (frame, layout) in [
        ("wide", "MultiIndex columns"),
        ("appendable", "`table` layout"),
        ("mixed", "pickled column names"),
    ] {
        let error = Reader::new().read(fixture(&format!("frames.h5:{frame}"))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert_mentions(error, &["pandas", layout]);
    }
}

#[test]
fn what_compresses_well_is_read_up_to_a_limit_that_can_be_set() {
    // These 80 MB shrink 1000 times.
    let zeros = gzip(&[0; 80_000]).repeat(1000);
    let file = [gzip(&npy("'<f8'", false, "100000, 100", &[])), zeros].concat();
    assert_eq!(read(&file).unwrap().len(), 100_000);
    let error = read_as(Reader::new().max_unpacked(1), "in.npy.gz", &file).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    assert_mentions(error, &["limit of 1 MiB", "--max-unpacked"]);

    // This text is under 2 MiB, and its table is not.
    let short_rows = gzip(&b"0\n".repeat(900_000));
    assert_mentions(
        read_as(Reader::new().max_unpacked(2), "in.gz", short_rows).unwrap_err(),
        &["--max-unpacked"],
    );
}
