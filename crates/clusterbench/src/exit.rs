//! How the process ends.

use std::io;
use std::process::ExitCode;

use anyhow::{Error, Result};

use crate::console::Console;

const FAILURE: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Sets up what must be in place before any output is begun.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(crate) fn prepare(console: &'static Console) -> Result<()> {
    formats::protect_inputs();
    #[cfg(unix)]
    clean_up_on_signals(console)?;
    Ok(())
}

/// Ctrl-C ends the process at once, and by that signal, so that a calling script stops too.
#[cfg(unix)]
fn clean_up_on_signals(console: &'static Console) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    // Catching the last turns a limit on file sizes from a core dump into an error from `write`.
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            formats::discard_unfinished();
            console.finish();
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Reports the outcome. A reader that has closed the pipe has all it wants, so that is no failure.
pub(crate) fn conclude(outcome: Result<()>) -> ExitCode {
    use io::ErrorKind::{BrokenPipe, InvalidData, IsADirectory, NotADirectory, NotFound};

    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let from_the_system = error.chain().find_map(|cause| cause.downcast_ref::<io::Error>());
    let status = match from_the_system.map(io::Error::kind) {
        Some(BrokenPipe) => return ExitCode::SUCCESS,
        None if error.is::<Failure>() => FAILURE,
        None | Some(NotFound | IsADirectory | NotADirectory | InvalidData) => BAD_INPUT,
        Some(_) => FAILURE,
    };
    log::error!("{}", message(&error));
    ExitCode::from(status)
}

/// An error that is not the user's: `bail!(Failure(message))` exits with status 1, not 2.
#[derive(Debug)]
pub(crate) struct Failure(pub String);

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

/// The error and its causes, except those that it has already spelled out.
fn message(error: &Error) -> String {
    error.chain().skip(1).map(ToString::to_string).fold(error.to_string(), |message, cause| {
        if message.contains(&cause) { message } else { format!("{message}: {cause}") }
    })
}
