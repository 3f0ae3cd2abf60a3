//! How the process ends.

use std::io;
use std::process::ExitCode;

use anyhow::Result;

const FAILURE: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Sets up what must be in place before any output is begun.
pub(crate) fn prepare() -> Result<()> {
    Ok(())
}

/// Reports the outcome. A reader that has closed the pipe has all it wants, so that is no failure.
pub(crate) fn conclude(outcome: Result<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let from_the_system = error.chain().find_map(|cause| cause.downcast_ref::<io::Error>());
    if from_the_system.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    log::error!("{error:#}");
    ExitCode::from(if from_the_system.is_none() { BAD_INPUT } else { FAILURE })
}
