use std::fs;
use std::io::{self, Write};

use formats::{ErrorKind, PointWriter, Reader, Sheet, check_file_name, safe_file_name};

use crate::support::{Folder, assert_mentions, read_as, rows};

const EXTENSIONS: [&str; 8] = ["csv", "tsv", "txt", "csv.gz", "npy", "npz", "h5", "parquet"];

#[test]
fn points_read_back_exactly_from_every_format() {
    let folder = Folder::new();
    let points = [[0.1, -1e-300], [f64::MAX, 1.0 / 3.0], [5e-324, 1234.567]];
    for (extension, len) in EXTENSIONS.iter().flat_map(|it| [(it, 0), (it, 3)]) {
        let path = folder.path(&format!("out.{extension}"));
        let mut writer = PointWriter::create(&path, 2).unwrap();
        for (point, label) in points.iter().zip([4, -1, 0]).take(len) {
            writer.write(point, label).unwrap();
        }
        writer.finish().unwrap();
        let data = Reader::new().truth_column("last").read(path).unwrap();
        assert_eq!(rows(&data), points[..len], "{extension}");
        assert_eq!(*data.truth().unwrap().unwrap(), [4, -1, 0][..len], "{extension}");
    }
}

#[test]
fn points_beyond_one_slab_stay_in_order() {
    let folder = Folder::new();
    let point = |row: i32| vec![f64::from(row) + 0.5; 1023];
    for extension in ["npz", "h5"] {
        let path = folder.path(&format!("out.{extension}"));
        let mut writer = PointWriter::create(&path, 1023).unwrap();
        let len = 520;
        (0..len).for_each(|row| writer.write(&point(row), row % 3).unwrap());
        writer.finish().unwrap();
        let data = Reader::new().read(path).unwrap();
        assert!(rows(&data).into_iter().eq((0..len).map(point)), "{extension}");
        assert!(data.truth().unwrap().unwrap().iter().copied().eq((0..len).map(|row| row % 3)));
    }
}

#[test]
fn labels_read_back_from_every_format_with_skipped_rows_as_noise() {
    let folder = Folder::new();
    let data = read_as(Reader::new().skip_invalid(true), "in.csv", "x\n1.5\nNA\n2.5").unwrap();
    for extension in EXTENSIONS {
        let path = folder.path(&format!("out.{extension}"));
        Sheet::labels(&[0, 1]).flags("core", &[true, false]).rows_of(&data).write(&path).unwrap();
        assert_eq!(*Reader::new().read_labels(path).unwrap(), [0, -1, 1], "{extension}");
    }
}

#[test]
fn kept_columns_lose_nothing() {
    let folder = Folder::new();
    let text = "id,user_id,x,../note\n007,9007199254740993,1.5,\"größe, \"\"b\"\"\"\n8,2,2.5,";
    let data = read_as(Reader::new(), "in.csv", text).unwrap();
    let sheet = Sheet::labels(&[0, 1]).rows_of(&data).keep_columns(true);
    for extension in ["csv", "tsv", "npz", "h5", "parquet"] {
        let path = folder.path(&format!("out.{extension}"));
        sheet.write(&path).unwrap();
        let again = Reader::new().read(&path).unwrap();
        assert_eq!(rows(&again), [[1.5], [2.5]], "{extension}");
        let is_bundle = matches!(extension, "npz" | "h5");
        let note = if is_bundle { safe_file_name("../note") } else { "../note".to_owned() };
        let first = ["id", "user_id", &note].map(|it| again.table().column(it).unwrap().text(0));
        assert_eq!(first, ["007", "9007199254740993", "größe, \"b\""], "{extension}");
    }
    assert_mentions(sheet.write(folder.path("out.npy")).unwrap_err(), &["--keep-columns"]);
}

#[test]
fn no_cell_or_heading_becomes_a_formula() {
    let folder = Folder::new();
    let cells = ["=1+1", "@SUM(A1)", "-2+3", "a;=b", "-1.5"].map(String::from);
    Sheet::new().texts("=name", &cells).write(folder.path("out.csv")).unwrap();
    assert_eq!(
        fs::read_to_string(folder.path("out.csv")).unwrap(),
        "'=name\n'=1+1\n'@SUM(A1)\n'-2+3\n\"a;=b\"\n-1.5\n"
    );
}

#[test]
fn no_name_leads_out_of_its_folder() {
    for name in ["", ".", "..", "../a", "/etc/a", "a/b", "a\\b", "a\0", "a\nb"] {
        assert!(check_file_name(name).is_err(), "{name:?}");
        assert!(check_file_name(&safe_file_name(name)).is_ok(), "{name:?}");
    }
    assert_ne!(safe_file_name("a/b"), safe_file_name("a_b"));
}

#[test]
fn a_write_that_fails_or_is_dropped_leaves_the_old_file_and_nothing_else() {
    for extension in EXTENSIONS {
        let folder = Folder::new();
        let path = folder.file(&format!("out.{extension}"), "old");
        let failing = |out: &mut formats::OutputFile| {
            out.write_all(&[0; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        };
        assert_eq!(formats::write_file(&path, failing).unwrap_err().kind(), ErrorKind::Write);
        PointWriter::create(&path, 1).unwrap().write(&[1.0], 0).unwrap();
        assert_eq!(fs::read(path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}

#[test]
#[cfg(unix)]
fn replacing_a_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let (target, link) = (folder.file("target", "old"), folder.path("link.h5"));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("target", &link).unwrap();
    Sheet::labels(&[3]).write(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(*Reader::new().read_labels(&target).unwrap(), [3]);
    assert_eq!(fs::metadata(target).unwrap().permissions().mode() & 0o777, 0o640);
}
