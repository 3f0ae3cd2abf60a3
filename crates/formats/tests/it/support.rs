use std::cell::RefCell;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Once;

use formats::{Data, Error, Reader};
use tempfile::TempDir;

/// The points in every [`fixture`].
pub(crate) const POINTS: [[f64; 2]; 4] = [[15.0, 1.0], [0.0, 2.0], [3.0, 47.0], [8.0, 9.0]];

/// A folder that is removed when the test ends.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// A file that another program wrote. `tests/files/make.py` says how.
pub(crate) fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "files", name].iter().collect()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// An `.npy` file whose header has these Python literals.
pub(crate) fn npy(dtype: &str, is_fortran: bool, shape: &str, values: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': {dtype}, 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    let length = (header.len() as u16).to_le_bytes();
    [&b"\x93NUMPY\x01\x00"[..], &length, header.as_bytes(), values].concat()
}

pub(crate) fn read_as(
    reader: Reader,
    name: &str,
    content: impl AsRef<[u8]>,
) -> Result<Data, Error> {
    reader.read(Folder::new().file(name, content))
}

pub(crate) fn read(content: impl AsRef<[u8]>) -> Result<Data, Error> {
    read_as(Reader::new(), "in.csv", content)
}

pub(crate) fn rows(data: &Data) -> Vec<Vec<f64>> {
    data.points().unwrap().rows().map(|row| row.iter().collect()).collect()
}

#[track_caller]
pub(crate) fn assert_mentions(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in {text:?}");
    }
}

/// What `work` returns, and the notes and warnings that it logs.
pub(crate) fn logged<T>(work: impl FnOnce() -> T) -> (T, String) {
    struct Recorder;
    thread_local!(static LOG: RefCell<String> = const { RefCell::new(String::new()) });
    impl log::Log for Recorder {
        fn enabled(&self, _: &log::Metadata<'_>) -> bool {
            true
        }

        fn log(&self, record: &log::Record<'_>) {
            LOG.with_borrow_mut(|log| *log += &format!("{} {}\n", record.level(), record.args()));
        }

        fn flush(&self) {}
    }
    static START: Once = Once::new();
    START.call_once(|| {
        log::set_logger(&Recorder).unwrap();
        log::set_max_level(log::LevelFilter::Info);
    });
    LOG.take();
    (work(), LOG.take())
}
