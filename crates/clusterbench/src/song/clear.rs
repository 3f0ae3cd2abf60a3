use std::io::{self, Write};

use anyhow::{Result, bail};
use birdsong::Clearing;

use super::{Birds, Tally, count, say};
use crate::exit::Failure;

/// Remove the label files, their pictures and the summary; features and embeddings stay
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench song clear birds --bird robin --yes")]
pub(super) struct Args {
    #[command(flatten)]
    birds: Birds,

    /// Do not ask first
    #[arg(short, long)]
    yes: bool,

    /// List the files, and remove none
    #[arg(long, conflicts_with = "yes")]
    dry_run: bool,
}

impl Args {
    pub(super) fn run(self) -> Result<()> {
        let birds = self.birds.find()?;
        let clearing = Clearing::find(&birds)?;
        let found = clearing.files().len();
        if found == 0 {
            log::info!("there is nothing to remove");
            return Ok(());
        }
        if self.dry_run {
            clearing.files().iter().for_each(|file| say(file.display()));
            return Ok(());
        }
        let names = birds.iter().map(|bird| bird.name()).collect::<Vec<_>>().join(", ");
        let files = count(found, "file");
        if !self.yes
            && !ask(&format!("Remove the labels, plots and summaries of {names} ({files})?"))?
        {
            bail!(Failure("nothing was removed; answer yes, or pass --yes".to_owned()));
        }
        let failures = clearing.remove();
        let mut tally = Tally { successes: found - failures.len(), ..Tally::default() };
        say(format_args!("removed {}", count(tally.successes, "file")));
        failures.iter().for_each(|failure| tally.problem(failure));
        tally.close()
    }
}

fn ask(question: &str) -> io::Result<bool> {
    write!(io::stderr(), "{question} [y/N] ")?;
    let answer = io::stdin().lines().next().transpose()?.unwrap_or_default();
    Ok(["y", "yes"].iter().any(|yes| answer.trim().eq_ignore_ascii_case(yes)))
}
