//! Refusing an output before the work that would fill it.

use std::fs;
use std::path::Path;

use super::draft::Draft;
use super::output::{blame, folder_of, replaceable_target};
use crate::location::{Location, is_standard_stream};
use crate::{ErrorKind, Result};

/// Checks that `output` can be written, and is none of the `inputs` under any name.
pub fn check_output(output: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let output = output.as_ref();
    let Some(target) = replaceable_target(output).map_err(|error| blame(error, output))? else {
        return Ok(());
    };
    for input in inputs {
        let input = Location::of(input.as_ref()).file;
        if is_same_file(
            &target,
            if is_standard_stream(&input) { "/dev/stdin".as_ref() } else { &input },
        ) {
            let message = "this is also an input, and would be lost; choose another output";
            return Err(ErrorKind::Destination.because(message).at(output));
        }
    }
    Draft::new(folder_of(&target)).map(drop).map_err(|error| blame(error, output))
}

/// As [`check_output`], and also that the name is that of a format that tables are written in.
pub fn check_table_output(output: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let output = output.as_ref();
    Location::of(output).output_format().map_err(|error| error.at(output))?;
    check_output(output, inputs)
}

#[cfg(unix)]
fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path| fs::metadata(path).ok().map(|about| (about.dev(), about.ino()));
    identity(a).is_some_and(|a| identity(b) == Some(a))
}

#[cfg(not(unix))]
fn is_same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}
