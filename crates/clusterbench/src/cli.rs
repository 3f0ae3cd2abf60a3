use std::ffi::OsString;
use std::num::NonZeroUsize;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};
use log::LevelFilter;
use types::Monitor;

use crate::{
    bench, cluster, describe, explore, generate, inspect, manual, plot, predict, radar, score,
    song, stream, tune,
};

/// Generates data with known clusters, clusters it, and scores and ranks the results.
#[derive(Parser)]
#[command(name = "clusterbench", version, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Threads to use; results do not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Everywhere")]
    threads: Option<NonZeroUsize>,

    /// Show no progress, notes or warnings
    #[arg(long, global = true, help_heading = "Everywhere")]
    quiet: bool,

    /// Show what is being done, and when
    #[arg(long, global = true, conflicts_with = "quiet", help_heading = "Everywhere")]
    verbose: bool,
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum Command {
    Bench(bench::Args),
    Generate(generate::Args),
    Stream(stream::Args),
    Describe(describe::Args),
    Cluster(cluster::Args),
    Predict(predict::Args),
    Inspect(inspect::Args),
    Score(score::Args),
    Tune(tune::Args),
    Plot(plot::Args),
    Explore(explore::Args),
    Radar(radar::Args),
    Song(song::Args),
    Completions(manual::CompletionArgs),
    Man(manual::ManArgs),
}

impl Cli {
    /// Exits with status 2 on bad usage.
    pub(crate) fn from_arguments(arguments: impl Iterator<Item = OsString>) -> Self {
        Self::parse_from(arguments.map(cluster::respell))
    }

    pub(crate) fn verbosity(&self) -> LevelFilter {
        match (self.quiet, self.verbose) {
            (true, _) => LevelFilter::Error,
            (_, true) => LevelFilter::Debug,
            _ => LevelFilter::Info,
        }
    }

    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
            pool.build_global().with_context(|| format!("cannot start {threads} threads"))?;
        }
        match self.command {
            Command::Bench(args) => args.run(monitor),
            Command::Generate(args) => args.run(monitor),
            Command::Stream(args) => args.run(monitor),
            Command::Describe(args) => args.run(monitor),
            Command::Cluster(args) => args.run(monitor),
            Command::Predict(args) => args.run(monitor),
            Command::Inspect(args) => args.run(monitor),
            Command::Score(args) => args.run(monitor),
            Command::Tune(args) => args.run(monitor),
            Command::Plot(args) => args.run(monitor),
            Command::Explore(args) => args.run(monitor),
            Command::Radar(args) => args.run(monitor),
            Command::Song(args) => args.run(monitor),
            Command::Completions(args) => args.run(),
            Command::Man(args) => args.run(),
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn no_two_flags_clash() {
        super::Cli::command().debug_assert();
    }
}
