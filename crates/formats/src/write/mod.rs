//! Writers. All of them go through an [`OutputFile`].

mod bundle;
mod checks;
mod delimited;
mod draft;
mod grid;
mod output;
mod points;
mod sheet;
mod vector;

pub(crate) use bundle::slabs_of;
pub(crate) use checks::remember_input;
pub use checks::{check_output, check_table_output, protect_inputs};
pub(crate) use draft::Draft;
pub use draft::discard_unfinished;
pub use output::{OutputFile, write_file};
pub use points::{PointWriter, write_dataset};
pub use sheet::Sheet;
pub(crate) use vector::{Scalar, Vector, VectorType};
