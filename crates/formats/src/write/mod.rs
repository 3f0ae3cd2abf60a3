//! Writers of tables. All of them go through an [`OutputFile`](crate::OutputFile).

mod bundle;
mod delimited;
mod grid;
mod points;
mod sheet;

pub use points::{PointWriter, write_dataset};
pub use sheet::Sheet;
