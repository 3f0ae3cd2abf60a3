//! These hold for both backends.

use std::fs;

use formats::ErrorKind;
use formats::hdf5::{File, Writer};

use crate::support::{Folder, assert_mentions, fixture};

const POINTS: [f64; 8] = [15.0, 1.0, 0.0, 2.0, 3.0, 47.0, 8.0, 9.0];
const NAMES: [&str; 4] = ["a", "größe", "", "a"];

#[test]
fn every_numeric_type_and_filter_reads_alike() {
    let mut count = 0;
    for (name, prefix) in [("types.h5", "numbers/"), ("filters.h5", ""), ("pytables.h5", "points")]
    {
        let file = File::open(fixture(name)).unwrap();
        for name in file.names().iter().filter(|name| name.starts_with(prefix)) {
            let array = file.array(name).unwrap();
            assert_eq!(array.shape(), [4, 2]);
            assert_eq!(array.read::<f64>().unwrap(), POINTS, "{name}");
            assert_eq!(array.read::<i32>().unwrap(), POINTS.map(|x| x as i32), "{name}");
            assert_eq!(array.read_rows::<f32>(2..4).unwrap(), [3.0, 47.0, 8.0, 9.0], "{name}");
            count += 1;
        }
    }
    assert_eq!(count, 15);
}

#[test]
#[cfg(not(feature = "libhdf5"))]
fn blosc_needs_no_plugin() {
    let file = File::open(fixture("blosc.h5")).unwrap();
    assert_eq!(file.array("points").unwrap().read::<f64>().unwrap(), POINTS.repeat(100));
}

#[test]
fn texts_scalars_flags_and_attributes_are_read() {
    let file = File::open(fixture("types.h5")).unwrap();
    for name in ["texts/fixed", "/texts/variable"] {
        assert_eq!(file.array(name).unwrap().read_texts().unwrap(), NAMES);
    }
    let scalar = file.array("scalar").unwrap();
    assert_eq!((scalar.shape(), scalar.read::<f64>().unwrap()), (&[][..], vec![0.5]));
    assert_eq!(file.array("flags").unwrap().read::<i64>().unwrap(), [1, 0]);
    assert_eq!(file.array("huge").unwrap().read::<f64>().unwrap(), [u64::MAX as f64]);
    assert_eq!(file.attribute("note").unwrap().as_deref(), Some("größe"));
    assert_eq!(file.attribute("absent").unwrap(), None);

    let file = File::open(fixture("pytables.h5")).unwrap();
    assert_eq!(file.array("labels").unwrap().read_texts().unwrap(), ["a", "bc", "", "a"]);
    assert_eq!(file.attribute("CLASS").unwrap().as_deref(), Some("GROUP"));
}

#[test]
fn what_cannot_be_read_as_asked_is_refused_by_name() {
    let file = File::open(fixture("types.h5")).unwrap();
    for (name, kind) in [
        ("absent", ErrorKind::Missing),
        ("scalar", ErrorKind::Invalid),
        ("huge", ErrorKind::Invalid),
        ("texts/fixed", ErrorKind::Invalid),
        ("records", ErrorKind::Unsupported),
        ("elsewhere", ErrorKind::Unsupported),
        ("false_rows", ErrorKind::TooLarge),
        ("false_size", ErrorKind::TooLarge),
    ] {
        let error = file.array(name).and_then(|array| array.read::<i64>()).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert_mentions(error, &["types.h5", name]);
    }
    assert!(file.array("flags").unwrap().read_rows::<i64>(1..3).is_err());
}

#[test]
fn a_file_that_is_cut_short_or_fails_its_checksums_is_an_error() {
    let folder = Folder::new();
    let read =
        |bytes: &[u8]| File::open(folder.file("bad.h5", bytes))?.array("points")?.read::<f64>();
    let whole = fs::read(fixture("summed.h5")).unwrap();
    assert_eq!(read(&whole).unwrap(), POINTS);
    for len in (0..whole.len()).rev().step_by(7) {
        assert!(read(&whole[..len]).is_err(), "cut to {len} bytes");
    }
    let mut refused = 0;
    for at in 0..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x10;
        match read(&bytes) {
            Ok(values) => assert_eq!(values, POINTS, "byte {at} was changed"),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > size_of_val(&POINTS));
}

#[test]
fn a_false_size_of_chunks_is_refused() {
    let mut bytes = fs::read(fixture("blosc.h5")).unwrap();
    let chunk = [4096_u32, 2, 8].map(u32::to_le_bytes).concat();
    let at = bytes.windows(chunk.len()).position(|it| it == chunk).unwrap();
    bytes[at + 7] = 0x88;
    let folder = Folder::new();
    let read = || File::open(folder.file("bad.h5", &bytes))?.array("points")?.read::<f64>();
    assert!(read().unwrap_err().is_bad_input());
}

#[test]
fn what_is_written_reads_back() {
    let folder = Folder::new();
    let path = folder.path("out.h5");
    let large: Vec<f64> = (0..600_000).map(f64::from).collect();
    let long = ["x".repeat(2000), "y".to_owned()];
    let mut writer = Writer::create(&path).unwrap();
    writer.array("large", &[1000, 20, 30], &large).unwrap();
    writer.array("log-likelihood", &[], &[-1.5]).unwrap();
    writer.array::<i64>("none", &[0, 2], &[]).unwrap();
    writer.texts("names", &NAMES).unwrap();
    writer.texts("long", &long).unwrap();
    writer.texts("no names", &[""; 0]).unwrap();
    writer.attribute("made by", "größe").unwrap();
    assert!(writer.array("uneven", &[3], &[1, 2]).is_err());
    assert!(!path.exists());
    writer.finish().unwrap();

    let file = File::open(&path).unwrap();
    assert_eq!(file.names(), ["large", "log-likelihood", "long", "names", "no names", "none"]);
    let array = |name| file.array(name).unwrap();
    assert!(array("large").read::<f64>().unwrap() == large);
    assert!(array("log-likelihood").shape().is_empty());
    assert_eq!(array("log-likelihood").read::<f32>().unwrap(), [-1.5]);
    assert_eq!((array("none").shape(), array("none").read().unwrap()), (&[0, 2][..], vec![0; 0]));
    assert_eq!(array("names").read_texts().unwrap(), NAMES);
    assert_eq!(array("long").read_texts().unwrap(), long);
    assert!(array("no names").read_texts().unwrap().is_empty());
    assert_eq!(file.attribute("made by").unwrap().as_deref(), Some("größe"));
}

#[test]
fn an_unfinished_file_leaves_the_old_one_and_nothing_else() {
    let folder = Folder::new();
    let path = folder.file("out.h5", "old");
    Writer::create(&path).unwrap().array("points", &[4, 2], &POINTS).unwrap();
    assert_eq!(fs::read(path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}
