//! Shell completions and the man page, from the definitions that `--help` shows.

use std::io::{self, Write};

use anyhow::Result;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::cli::Cli;
use crate::output;

/// Print a script that lets a shell complete this command
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(clusterbench completions bash)")]
pub(crate) struct CompletionArgs {
    /// The shell that will read it
    shell: Shell,
}

impl CompletionArgs {
    pub(crate) fn run(self) -> Result<()> {
        // The generator panics if it cannot write, as when a pipe closes.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "clusterbench", &mut script);
        output::print(|out| out.write_all(&script))
    }
}

/// Print the man page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench man | man -l -")]
pub(crate) struct ManArgs {}

impl ManArgs {
    pub(crate) fn run(self) -> Result<()> {
        let mut command = Cli::command().disable_help_subcommand(true);
        command.build();
        output::print(|out| {
            let man = Man::new(command.clone());
            man.render_title(out)?;
            man.render_name_section(out)?;
            man.render_synopsis_section(out)?;
            man.render_options_section(out)?;
            command.get_subcommands().try_for_each(|command| describe(command, out))
        })
    }
}

/// Gives each command a section of the one page.
fn describe(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|command| describe(command, out));
    }
    let name = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
    let hide_global = |flag: clap::Arg| if flag.is_global_set() { flag.hide(true) } else { flag };
    let help = command.clone().mut_args(hide_global).term_width(72).render_long_help();
    let mut section = Roff::new();
    section.control("SH", [name.as_str()]).control("nf", []);
    for line in help.to_string().lines() {
        section.text([roman(line)]);
    }
    section.control("fi", []).to_writer(out)
}
