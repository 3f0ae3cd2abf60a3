//! Files in and out: one reader for every format, and writers that leave a whole file or none.
//!
//! ```
//! use formats::{Reader, Sheet};
//!
//! let folder = tempfile::tempdir()?;
//! let (input, output) = (folder.path().join("in.csv"), folder.path().join("out.csv"));
//! std::fs::write(&input, "name;x;y\nAda;0,5;1\nBo;NA;2\nCy;3;4,25\n")?;
//!
//! let data = Reader::new().skip_invalid(true).read(&input)?;
//! assert_eq!((data.len(), data.coordinate_names()), (2, vec!["x".into(), "y".into()]));
//!
//! Sheet::labels(&[0, 1]).rows_of(&data).write(&output)?;
//! assert_eq!(std::fs::read_to_string(&output)?, "label\n0\n-1\n1\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Nothing is guessed in silence. What the reader decides is logged through [`log`]: what is evident
//! as `debug`, the rest as a note (`info`) or a warning (`warn`). [`Reader::describe`] lists it all.
//! A file that could mean two things is an [`Error`] that names the option that settles it. Messages
//! spell options as command-line flags: `--skip-invalid` is [`Reader::skip_invalid`]. The path `-`
//! is standard input or standard output.

#![forbid(unsafe_code)]

// A module uses only the groups above its own, and `tests/it/layers.rs` holds it to that.

// Errors, limits, names, and the plain table and array that every file is decoded into.
mod array;
mod encoding;
mod error;
mod format;
mod limits;
mod location;
mod names;
mod number;
mod output;
mod safe;
mod table;
mod unpack;

// Decoders and encoders. They say what a file holds and declares, and choose nothing.
pub mod hdf5;
mod npy;
mod parquet;
mod text;

// Every choice of dialect, header, rows, array and columns, with its reason.
mod decide;

// The reader and the writers.
mod read;
mod write;

pub use error::{Error, ErrorKind};
pub use format::Format;
pub use number::Decimal;
pub use output::{OutputFile, discard_unfinished, write_file};
pub use read::{Data, Description, Reader};
pub use table::{Column, Table};
pub use text::Delimiter;
pub use write::{PointWriter, Sheet, write_dataset};
// For the workspace's own crates.
#[doc(hidden)]
pub use {
    output::{check_output, check_table_output, protect_inputs},
    read::read_text,
    safe::{check_file_name, safe_file_name, spreadsheet_safe},
};

type Result<T, E = Error> = std::result::Result<T, E>;
