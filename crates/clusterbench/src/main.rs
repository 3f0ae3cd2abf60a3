//! The `clusterbench` command: flags and glue over the library crates.

#![forbid(unsafe_code)]

mod bench;
mod cli;
mod cluster;
mod console;
mod describe;
mod exit;
mod explore;
mod generate;
mod input;
mod inspect;
mod manual;
mod output;
mod picture;
mod plot;
mod predict;
mod radar;
mod score;
mod song;
mod stream;
mod tune;

use std::process::ExitCode;

use crate::cli::Cli;
use crate::console::Console;

fn main() -> ExitCode {
    let cli = Cli::from_arguments(std::env::args_os());
    let console = Console::install(cli.verbosity());
    let outcome = exit::prepare(console).and_then(|()| cli.run(&console.monitor()));
    console.finish();
    exit::conclude(outcome)
}
