//! Refusing an output before the work that would fill it.

use std::path::Path;

use super::draft::Draft;
use super::target::{blame, folder_of, overwrites_input, replaceable_target};
use crate::Result;
use crate::location::{Location, file_behind, is_same_file};

/// Checks that `output` can be written, and is none of the `inputs` under any name.
pub fn check_output(output: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let output = output.as_ref();
    let Some(target) = replaceable_target(output).map_err(|error| blame(error, output))? else {
        return Ok(());
    };
    if inputs.iter().any(|input| is_same_file(&target, &file_behind(input.as_ref()))) {
        return Err(overwrites_input().at(output));
    }
    Draft::new(folder_of(&target)).map(drop).map_err(|error| blame(error, output))
}

/// As [`check_output`], and also that the name is that of a format that tables are written in.
pub fn check_table_output(output: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let output = output.as_ref();
    Location::of(output).output_format().map_err(|error| error.at(output))?;
    check_output(output, inputs)
}
