use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pipeline::{Bench, Leaderboard, Shard, Store, Suite};
use types::Monitor;

use crate::output;

/// Generate data sets, cluster them under many settings, score the results, and print the winners
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  clusterbench bench\n  \
    clusterbench bench paper --algorithms dbscan,hdbscan -o paper\n  \
    clusterbench bench my-suite.toml --shard 2/8")]
pub(crate) struct Args {
    /// A suite in TOML, or one that is built in: quick, paper or scaling
    #[arg(default_value = "quick")]
    suite: PathBuf,

    /// Run only these algorithms; one that the suite lacks gets a grid derived from the data
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    algorithms: Vec<String>,

    /// Run only these data sets, or families of them
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    datasets: Vec<String>,

    /// Do part I of N, counted from 1; a later run without this flag merges the parts
    #[arg(long, value_name = "I/N", conflicts_with = "no_store")]
    shard: Option<Shard>,

    /// Also take finished work from these output folders, such as those of shards
    #[arg(long, value_name = "DIR,DIR", value_delimiter = ',', conflicts_with = "no_store")]
    merge: Vec<PathBuf>,

    #[command(flatten)]
    folder: FolderArgs,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let mut bench = Bench::new(self.suite()?).algorithms(&self.algorithms);
        if let Some(store) = self.folder.open()? {
            let mut others = self.merge.iter().map(|folder| folder.join(STORE));
            bench = bench.store(others.try_fold(store, Store::merging)?);
        }
        if let Some(shard) = self.shard {
            bench = bench.shard(shard);
        }
        let leaderboard = bench.monitor(monitor.clone()).run()?;

        let (results, folder) = (leaderboard.results(), self.folder.path());
        if results.missing() > 0 {
            leaderboard.write_tables(folder)?;
            log::info!(
                "{} has {} of {} rows; when all shards are done, run again without --shard",
                folder.join("results.csv").display(),
                results.rows().len(),
                results.rows().len() + results.missing()
            );
            return Ok(());
        }
        ensure!(
            !results.rows().is_empty(),
            "none of the chosen algorithms is for any of the chosen data sets; choose others"
        );
        leaderboard.write_best_labels(folder)?;
        self.folder.conclude(&leaderboard, "labels/", &leaderboard)
    }

    /// A built-in name means the built-in suite even if there is such a file, which is `./NAME`.
    fn suite(&self) -> Result<Suite> {
        let name = self.suite.to_string_lossy();
        let is_name = !name.contains(['.', '/', '\\']) && !self.suite.is_file();
        let suite = match is_name || Suite::built_in_names().any(|known| known == name) {
            true => Suite::built_in(&name)?,
            false => Suite::read(&self.suite)?,
        };
        Ok(if self.datasets.is_empty() { suite } else { suite.only(&self.datasets)? })
    }
}

const STORE: &str = "store";

// The flags of a command that writes a sweep's tables and reports.
#[derive(clap::Args)]
pub(crate) struct FolderArgs {
    /// The folder for results.csv, ranking.csv, the best labels and report.html
    #[arg(short, long, value_name = "DIR", default_value = "results", help_heading = "Output")]
    output: PathBuf,

    /// Also write report.pdf, with a picture of each of the best settings
    #[arg(long, help_heading = "Output")]
    pdf: bool,

    /// How many of the best settings to show of each data set, in the PDF and by tune
    #[arg(long, value_name = "N", default_value = "5", help_heading = "Output")]
    pub top: NonZeroUsize,

    /// Write no report.html
    #[arg(long, help_heading = "Output")]
    no_report: bool,

    /// Fit everything afresh, and keep nothing in DIR/store to resume from
    #[arg(long, help_heading = "Output")]
    no_store: bool,
}

impl FolderArgs {
    pub(crate) fn path(&self) -> &Path {
        &self.output
    }

    /// Makes the folder, so that no work is wasted on a bad one, and gives its store.
    pub(crate) fn open(&self) -> Result<Option<Store>> {
        let name = self.output.display();
        ensure!(!self.output.is_file(), "{name} is a file; give -o the name of a folder");
        std::fs::create_dir_all(&self.output).with_context(|| format!("cannot make {name}"))?;
        formats::check_output(self.output.join("results.csv"), &[] as &[&Path])?;
        Ok((!self.no_store).then(|| Store::open(self.output.join(STORE))).transpose()?)
    }

    /// Writes the tables and reports, and only then prints, so that a closed pipe loses nothing.
    pub(crate) fn conclude(
        &self,
        leaderboard: &Leaderboard,
        labels: &str,
        summary: impl std::fmt::Display,
    ) -> Result<()> {
        let mut written = vec!["results.csv", "ranking.csv", labels];
        leaderboard.write_tables(&self.output)?;
        if !self.no_report {
            leaderboard.write_report(&self.output)?;
            written.push("report.html");
        }
        if self.pdf {
            leaderboard.write_pdf(&self.output, self.top.get())?;
            written.push("report.pdf");
        }
        output::print(|out| write!(out, "{summary}"))?;

        let (rows, reused) = (leaderboard.results().rows(), leaderboard.results().reused());
        let mut failures = rows.iter().filter_map(|row| Some((row, row.failure()?)));
        if let Some((row, reason)) = failures.next() {
            let (count, all) = (1 + failures.count(), rows.len());
            let (algorithm, setting, data) = (row.algorithm(), row.setting(), row.data().name());
            log::warn!(
                "{count} of {all} settings failed, such as {algorithm} {setting} on {data:?}: {reason}"
            );
        }
        if reused > 0 {
            log::info!("{reused} of {} rows are from the store; --no-store refits", rows.len());
        }
        log::info!("wrote {} in {}", written.join(", "), self.output.display());
        Ok(())
    }
}
