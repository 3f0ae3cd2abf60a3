//! Refusing an output before the work that would fill it.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::draft::Draft;
use super::output::{blame, folder_of, replaceable_target};
use crate::location::{Location, is_standard_stream};
use crate::{Error, ErrorKind, Result};

/// The files that have been read, once [`protect_inputs`] has been called.
static INPUTS: Mutex<Option<HashSet<PathBuf>>> = Mutex::new(None);

fn inputs() -> MutexGuard<'static, Option<HashSet<PathBuf>>> {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, this process refuses to replace any file that it reads points or labels from.
///
/// A command calls this once at its start, to cover the inputs that its arguments do not name.
pub fn protect_inputs() {
    inputs().get_or_insert_default();
}

pub(crate) fn remember_input(path: &Path) {
    if let Some(inputs) = &mut *inputs() {
        inputs.extend(fs::canonicalize(file_behind(path)));
    }
}

pub(super) fn check_not_protected(target: &Path) -> Result<()> {
    let is_among =
        |inputs: &HashSet<_>| fs::canonicalize(target).is_ok_and(|path| inputs.contains(&path));
    if inputs().as_ref().is_some_and(is_among) { Err(overwrites_input()) } else { Ok(()) }
}

fn overwrites_input() -> Error {
    ErrorKind::Destination
        .because("this is also an input, and would be lost; choose another output")
}

fn file_behind(input: &Path) -> PathBuf {
    if is_standard_stream(input) { "/dev/stdin".into() } else { Location::of(input).file }
}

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
