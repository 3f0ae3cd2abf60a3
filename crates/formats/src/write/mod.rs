//! Writers. All of them go through an [`OutputFile`].

mod checks;
mod delimited;
mod draft;
mod output;
mod points;
mod sheet;

pub(crate) use checks::remember_input;
pub use checks::{check_output, check_table_output, protect_inputs};
pub use draft::discard_unfinished;
pub use output::{OutputFile, write_file};
pub use points::{PointWriter, write_dataset};
pub use sheet::Sheet;
