use std::fs;

use formats::{ErrorKind, Reader, Table};
use types::Values;

use crate::support::{POINTS, assert_mentions, fixture, logged, read, rows};

fn texts(table: &Table, name: &str) -> Vec<String> {
    (0..table.len()).map(|row| table.column(name).unwrap().text(row).into()).collect()
}

#[test]
fn the_usual_codecs_are_read() {
    for codec in ["snappy", "zstd", "gzip", "lz4"] {
        let data = Reader::new().read(fixture(&format!("{codec}.parquet"))).unwrap();
        assert_eq!(rows(&data), POINTS, "{codec}");
    }
    assert_mentions(Reader::new().read(fixture("brotli.parquet")).unwrap_err(), &["Brotli"]);
}

#[test]
fn a_data_frames_index_times_and_categories_are_no_coordinates() {
    let (data, log) = logged(|| Reader::new().read(fixture("pandas.parquet")).unwrap());
    assert_eq!(rows(&data), POINTS);
    assert_eq!(*data.truth().unwrap().unwrap(), [0, 1, -1, 0]);
    assert_eq!(texts(data.table(), "when")[1], "2024-02-29 00:00:00");
    assert_mentions(log, &["`when`", "`class`", "`__index_level_0__`"]);
}

#[test]
fn a_list_column_is_an_embedding() {
    let data = Reader::new().read(fixture("summed.parquet")).unwrap();
    assert_eq!(rows(&data), POINTS);
    assert!(matches!(data.points().unwrap().values(), Values::F32(_)));

    let pick = |columns: &[&str]| Reader::new().columns(columns.iter().copied());
    let path = fixture("lists.parquet");
    assert_mentions(pick(&[]).read(&path).unwrap_err(), &["`embedding`", "`fixed`", "--columns"]);
    for columns in [&["embedding"][..], &["fixed"], &["place.east", "place.north"]] {
        assert_eq!(rows(&pick(columns).read(&path).unwrap()), POINTS);
    }
    assert_mentions(pick(&["gaps"]).read(&path).unwrap_err(), &["row 0", "--skip-invalid"]);
    let data = pick(&["gaps"]).skip_invalid(true).read(&path).unwrap();
    assert_eq!((rows(&data), data.input_row(0)), (vec![vec![3.0, 47.0]], 2));
}

#[test]
fn other_columns_keep_their_values() {
    let table = Reader::new().read_table(fixture("lists.parquet")).unwrap();
    assert_eq!(texts(&table, "id")[1], (1_i64 << 60 | 1).to_string());
    assert_eq!(texts(&table, "big")[0], u32::MAX.to_string());
    assert_eq!(texts(&table, "money"), ["15", "0", "3", "NaN"]);
    assert_eq!(texts(&table, "ragged"), ["[1]", "[1, 2]", "[3, 4]", "[5, 6, 7]"]);
    assert_eq!(texts(&table, "tags"), ["[a]", "[]", "[b, c]", "[]"]);
}

#[test]
fn a_wrong_checksum_or_a_missing_end_is_an_error() {
    let mut bytes = fs::read(fixture("summed.parquet")).unwrap();
    for len in 5..bytes.len() {
        assert_eq!(read(&bytes[..len]).unwrap_err().kind(), ErrorKind::Damaged);
    }
    let value = bytes.windows(8).position(|it| it == [3_f32, 47.0].map(f32::to_le_bytes).concat());
    bytes[value.unwrap()] ^= 1;
    assert_eq!(read(bytes).unwrap_err().kind(), ErrorKind::Damaged);
}
