//! Files that appear whole or not at all, and never in the place of an input.

mod checks;
mod draft;
mod file;
mod target;

pub use checks::{check_output, check_table_output};
pub(crate) use draft::Draft;
pub use draft::discard_unfinished;
pub use file::{OutputFile, write_file};
pub use target::protect_inputs;
pub(crate) use target::{blame, remember_input};
