use std::fs;
use std::path::Path;

use formats::{ErrorKind, Reader, Sheet, Table};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Row;
use types::Values;

use crate::support::{Folder, POINTS, assert_mentions, fixture, logged, read, rows};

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

#[test]
fn the_footer_says_which_columns_are_an_index_times_or_a_map() {
    for (name, parts) in [
        ("indexed.parquet", &["`wait` (times)", "`month` (times)", "`customer` (the index)"][..]),
        ("typed.parquet", &["`wait` (times)", "`counts.key_value.value` (a map)"]),
    ] {
        let (data, log) = logged(|| Reader::new().read(fixture(name)).unwrap());
        assert_eq!(rows(&data), POINTS, "{name}");
        assert_mentions(log, parts);
    }
    let table = Reader::new().read_table(fixture("typed.parquet")).unwrap();
    assert_eq!(texts(&table, "blob"), ["0xff00", "", "", "a"]);
    assert_eq!(texts(&table, "at")[0], "1970-01-01 00:00:00+00:00");
}

#[test]
fn a_short_list_beside_numbers_raises_a_question() {
    let error = Reader::new().read(fixture("short.parquet")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_mentions(error, &["`size`", "`x`, `y`", "--columns"]);
    assert_eq!(
        rows(&Reader::new().columns(["x", "y"]).read(fixture("short.parquet")).unwrap()),
        POINTS
    );
}

/// Writes the columns `x` and `name` to a path within the folder.
fn part(folder: &Folder, path: &str, name: &str, values: &[f64]) {
    fs::create_dir_all(folder.path(path).parent().unwrap()).unwrap();
    Sheet::new()
        .numbers("x", values)
        .numbers(name, values)
        .write(folder.path("part.parquet"))
        .unwrap();
    fs::rename(folder.path("part.parquet"), folder.path(path)).unwrap();
}

#[test]
fn a_folder_is_one_table_with_its_parts_in_natural_order() {
    let folder = Folder::new();
    part(&folder, "t/year=10/class=a%2Fb/part.0.parquet", "y", &[4.5]);
    part(&folder, "t/year=9/class=__HIVE_DEFAULT_PARTITION__/part.10.parquet", "y", &[3.5]);
    part(&folder, "t/year=9/class=__HIVE_DEFAULT_PARTITION__/part.2.parquet", "y", &[1.5, 2.5]);
    part(&folder, "t/year=9/class=c/000000_0", "y", &[]);
    part(&folder, "t/_temporary/part.0.parquet", "y", &[9.0]);
    for name in ["t/_SUCCESS", "t/.part.0.parquet.crc", "t/notes.txt"] {
        folder.file(name, "");
    }
    let (data, log) = logged(|| Reader::new().read(folder.path("t")).unwrap());
    assert_eq!(rows(&data), [1.5, 2.5, 3.5, 4.5].map(|x| [x, x]));
    assert_eq!(*data.truth().unwrap().unwrap(), [-1, -1, -1, 0]);
    assert_mentions(log, &["`year` (a partition key)", "not `notes.txt`"]);

    let sheet = Sheet::labels(&[0, 0, 1, 1]).rows_of(&data).keep_columns(true);
    sheet.write(folder.path("out.parquet")).unwrap();
    let again = Reader::new().read_table(folder.path("out.parquet")).unwrap();
    assert_eq!(texts(&again, "y"), ["1.5", "2.5", "3.5", "4.5"]);
    assert_eq!(texts(&again, "year"), ["9", "9", "9", "10"]);
    assert_eq!(texts(&again, "class")[3], "a/b");

    part(&folder, "t/year=11/part.0.parquet", "z", &[5.5]);
    assert_mentions(Reader::new().read(folder.path("t")).unwrap_err(), &["year=11", "`y`"]);
    fs::create_dir(folder.path("t/_delta_log")).unwrap();
    assert_mentions(Reader::new().read(folder.path("t")).unwrap_err(), &["Delta Lake"]);
}

#[test]
fn kept_columns_keep_their_types_and_values() {
    let stored = |path: &Path, skipped: usize| {
        let file = SerializedFileReader::try_from(path).unwrap();
        let fields = file.metadata().file_metadata().schema().get_fields()[skipped..].to_vec();
        let values =
            |row: Row| Vec::from_iter(row.into_columns().into_iter().skip(skipped).map(|it| it.1));
        (fields, Vec::from_iter(file.into_iter().map(|row| values(row.unwrap()))))
    };
    for (name, renamed) in
        [("typed.parquet", &["input_label"][..]), ("lists.parquet", &[]), ("indexed.parquet", &[])]
    {
        let (folder, input) = (Folder::new(), fixture(name));
        let data = Reader::new().columns(["1"]).read(&input).unwrap();
        let output = folder.path("out.parquet");
        Sheet::labels(&[5, 6, 7, 8]).rows_of(&data).keep_columns(true).write(&output).unwrap();
        let ((before, values), (after, kept)) = (stored(&input, 0), stored(&output, 1));
        assert_eq!(kept, values, "{name}");
        let changed = after.iter().zip(&before).filter(|(after, before)| after != before);
        assert_eq!(Vec::from_iter(changed.map(|(after, _)| after.name())), renamed);
        assert_eq!(*Reader::new().read_labels(&output).unwrap(), [5, 6, 7, 8]);
        if name != "lists.parquet" {
            assert_eq!(rows(&Reader::new().read(&output).unwrap()), POINTS, "{name}");
        }
    }
}

#[test]
fn the_odd_footers_of_other_writers_are_not_called_damaged() {
    let folder = Folder::new();
    part(&folder, "in.parquet", "y", &[1.5, 2.5]);
    let whole = fs::read(folder.path("in.parquet")).unwrap();
    let footer = whole.len()
        - 8
        - usize::from(whole[whole.len() - 8])
        - 256 * usize::from(whole[whole.len() - 7]);
    let changed = |from: &[u8], to: &[u8]| {
        let at = footer + whole[footer..].windows(from.len()).position(|it| it == from).unwrap();
        read([&whole[..at], to, &whole[at + from.len()..]].concat())
    };
    // The file's count of 2 rows, before its list of one row group, becomes 0.
    assert_eq!(changed(b"\x16\x04\x19\x1c", b"\x16\x00\x19\x1c").unwrap().len(), 2);
    assert_eq!(
        changed(b"\x16\x04\x19\x1c", b"\x16\x06\x19\x1c").unwrap_err().kind(),
        ErrorKind::Damaged
    );
    // The list of encodings gets another type of element.
    assert_eq!(
        changed(b"\x15\x0a\x19\x25", b"\x15\x0a\x19\x24").unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}
