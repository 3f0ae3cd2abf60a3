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
//! Nothing is guessed in silence. What the reader decides is logged through [`log`], as a note
//! (`info`) or a warning (`warn`), and a file that could mean two things is an [`Error`] that names
//! the option that settles it. Messages spell options as command-line flags: `--skip-invalid` is
//! [`Reader::skip_invalid`]. The path `-` is standard input or standard output.

#![forbid(unsafe_code)]

mod error;
pub mod hdf5;
mod limits;
mod location;
mod npy;
mod parquet;
mod read;
mod safe;
mod table;
mod text;
mod write;

pub use error::{Error, ErrorKind};
pub use read::{Data, Reader};
pub use table::{Column, Table};
pub use text::{Decimal, Delimiter};
pub use write::{OutputFile, PointWriter, Sheet, discard_unfinished, write_dataset, write_file};
// For the workspace's own crates.
#[doc(hidden)]
pub use {
    read::read_text,
    safe::{check_file_name, safe_file_name, spreadsheet_safe},
    write::{check_output, check_table_output, protect_inputs},
};

type Result<T, E = Error> = std::result::Result<T, E>;
