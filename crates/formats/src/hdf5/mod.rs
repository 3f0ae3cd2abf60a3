//! HDF5 files as PyTables and h5py have them: named arrays of numbers or text.
//!
//! ```
//! use formats::hdf5::{File, Writer};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("song.h5");
//! let mut writer = Writer::create(&path)?;
//! writer.array("embeddings", &[3, 2], &[0_f32, 1., 2., 3., 4., 5.])?;
//! writer.texts("labels", &["a", "b", "intro"])?;
//! writer.finish()?;
//!
//! let file = File::open(&path)?;
//! assert_eq!(file.array("embeddings")?.read_rows::<f64>(1..2)?, [2.0, 3.0]);
//! assert_eq!(file.array("labels")?.read_texts()?, ["a", "b", "intro"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The work is done in pure Rust, or by the system's C library with the feature `libhdf5`.

#[cfg_attr(feature = "libhdf5", path = "library.rs")]
#[cfg_attr(not(feature = "libhdf5"), path = "pure.rs")]
mod backend;
mod container;
mod number;
mod pandas;
mod read;
mod write;

pub use number::Number;
pub use read::{Array, File};
pub use write::Writer;

use crate::error::quoted;
use crate::{Error, ErrorKind};

/// Large arrays pass through in pieces of about this size.
const SLAB_BYTES: usize = 4 << 20;

/// The type that holds every value of an array exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    F32,
    F64,
    I64,
    U64,
    Text,
    Other,
}

/// A name that is not an array's own.
#[derive(Debug)]
enum Link {
    /// To a path in the same file.
    Soft,
    /// To another file, with `FILE:PATH` if the backend tells.
    External(Option<String>),
}

/// What a backend knows of an array before reading it.
#[derive(Debug)]
struct Storage {
    shape: Vec<usize>,
    kind: Kind,
    item_bytes: usize,
    /// The shape of the pieces that are unpacked as one. Empty if there are none.
    chunk: Vec<usize>,
    /// Whether the values are in other files, which if missing would be read as zeros.
    is_elsewhere: bool,
}

fn damaged(detail: impl std::fmt::Display) -> Error {
    Error::damaged("HDF5", detail)
}

fn neither_numbers_nor_text() -> Error {
    ErrorKind::Unsupported.because(
        "it holds records or pickled objects; save a plain array of numbers, or use Parquet",
    )
}

fn in_another_file(target: Option<&str>) -> Error {
    let target = target.map_or("that file".to_owned(), quoted);
    ErrorKind::Unsupported
        .because(format!("it is a link to another file, which is not followed; read {target}"))
}

fn unsupported(detail: impl std::fmt::Display) -> Error {
    ErrorKind::Unsupported.because(format!(
        "this HDF5 file is damaged, or stored in a way that is not read ({detail}); \
         save it again, with gzip or without compression"
    ))
}
