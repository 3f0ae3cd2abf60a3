use formats::{ErrorKind, Reader};
use types::Values;

use crate::support::{Folder, assert_mentions, gzip, logged, npy, read, rows};

fn doubles(values: impl IntoIterator<Item = i32>) -> Vec<u8> {
    values.into_iter().flat_map(|value| f64::from(value).to_le_bytes()).collect()
}

#[test]
fn every_numeric_type_reads_in_both_byte_orders() {
    let whole = |value: i64, size| value.to_le_bytes()[..size].to_vec();
    let mut cases = vec![
        ("f2".to_owned(), [0xc200_u16, 0x5640].map(|it| it.to_le_bytes().to_vec()), -3.0),
        ("f4".to_owned(), [-3_f32, 100.0].map(|it| it.to_le_bytes().to_vec()), -3.0),
        ("f8".to_owned(), [-3_f64, 100.0].map(|it| it.to_le_bytes().to_vec()), -3.0),
    ];
    for size in [1, 2, 4, 8] {
        let cells = [whole(-3, size), whole(100, size)];
        cases.push((format!("i{size}"), cells.clone(), -3.0));
        cases.push((format!("u{size}"), cells, 256_f64.powi(size as i32) - 3.0));
    }
    for (code, cells, first) in cases {
        let swapped: Vec<u8> = cells.iter().flat_map(|cell| cell.iter().rev()).copied().collect();
        for (order, bytes) in [('<', cells.concat()), ('>', swapped)] {
            let file = |shape| npy(&format!("'{order}{code}'"), false, shape, &bytes);
            assert_eq!(rows(&read(file("1, 2")).unwrap()), [[first, 100.0]], "{order}{code}");
            assert_eq!(rows(&read(file("2,")).unwrap()), [[first], [100.0]], "{order}{code}");
        }
    }
}

#[test]
fn single_precision_is_not_widened() {
    let bytes = [0.1_f32, 0.2, 3.0].map(f32::to_le_bytes).concat();
    let path = Folder::new();
    let path = path.file("in.npy", npy("'<f4'", false, "1, 3", &bytes));
    let data = Reader::new().truth_column("last").read(path).unwrap();
    assert!(matches!(data.points().unwrap().values(), Values::F32(&[0.1, 0.2])));
    assert_eq!(*data.truth().unwrap().unwrap(), [3]);
}

#[test]
fn a_file_of_several_slabs_stays_in_order_and_what_follows_it_is_noted() {
    let values = Vec::from_iter((0..1_100_000).map(f64::from));
    let bytes = [bytemuck::cast_slice(&values), &b"more"[..]].concat();
    let (data, log) = logged(|| read(npy("'=f8'", false, "1100, 1000", &bytes)).unwrap());
    assert!(data.points().unwrap().values() == Values::F64(&values));
    assert_mentions(log, &["more data follows"]);
}

#[test]
fn fortran_order_and_higher_ranks_become_rows() {
    let data = read(npy("'<f8'", true, "2, 3", &doubles([1, 4, 2, 5, 3, 6]))).unwrap();
    assert_eq!(rows(&data), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
    let cube = npy("'<f8'", true, "2, 2, 2", &doubles([1, 5, 3, 7, 2, 6, 4, 8]));
    let (data, log) = logged(|| read(gzip(&cube)).unwrap());
    assert_eq!(rows(&data), [[1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0]]);
    assert_mentions(log, &["2 rows of 4"]);
}

#[test]
fn records_have_named_columns_and_may_hold_text() {
    let record = |name: &[u8], x, y| [name, &doubles([x, y])].concat();
    let bytes = [record(b"a\0", 1, 2), record(b"bc", 3, 4), record(b"a\0", 5, 6)].concat();
    let data = read(npy("[('class', '|S2'), ('at', '<f8', (2,))]", false, "3,", &bytes)).unwrap();
    assert_eq!(rows(&data), [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]);
    assert_eq!(data.coordinate_names(), ["at_0", "at_1"]);
    assert_eq!(*data.truth().unwrap().unwrap(), [0, 1, 0]);
}

#[test]
fn a_nameless_column_of_labels_draws_a_warning() {
    let values = [0.5, 0.0, 1.5, 0.0, 7.5, 1.0, 8.5, 1.0].map(f64::to_le_bytes).concat();
    let (data, log) = logged(|| read(npy("'<f8'", false, "4, 2", &values)).unwrap());
    assert_eq!(data.points().unwrap().dim(), 2);
    assert_mentions(log, &["WARN", "--truth-column last"]);
}

#[test]
fn pickles_false_headers_and_short_files_are_refused_by_name() {
    let some = doubles([1, 2]);
    let nested = format!("{}'<f8'{}", "[".repeat(5000), "]".repeat(5000));
    let not_finite = [some.clone(), f64::NAN.to_le_bytes().repeat(2)].concat();
    for (file, kind, word) in [
        (npy("'|O'", false, "2,", &some), ErrorKind::Unsupported, "pickled"),
        (b"\x80\x04\x95 and so on".to_vec(), ErrorKind::Unsupported, "pickled"),
        (npy("'<M8[ns]'", false, "2,", &some), ErrorKind::Unsupported, "M8"),
        (npy("'<f8'", false, "", &some[..8]), ErrorKind::Unsupported, "single value"),
        (npy("'<f8'", false, "8589934592, 2", &some), ErrorKind::TooLarge, "8589934592 rows"),
        (npy("'<f8'", false, "0, 8589934592", &some), ErrorKind::TooLarge, "columns"),
        (npy("'<f8'", false, "2000000000, 9", &some), ErrorKind::Damaged, "needs"),
        (npy("'<f8'", false, "3,", &some), ErrorKind::Damaged, "cut short"),
        (npy(&nested, false, "2,", &some), ErrorKind::Damaged, "garbled"),
        (npy("'<f8'", false, "2, 0", &[]), ErrorKind::Invalid, "column"),
        (npy("'<f8'", false, "2, 2", &not_finite), ErrorKind::Invalid, "row 1, column 0"),
    ] {
        let error = read(file).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert_mentions(error, &[word]);
    }
}
