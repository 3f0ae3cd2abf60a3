mod clear;
mod compare;
mod example;
mod scoring;
mod stages;

use std::fmt::Display;
use std::path::PathBuf;

use anyhow::{Result, bail};
use birdsong::{Bird, Outcome, Project};
use types::Monitor;

use self::stages::{EmbedArgs, FlattenArgs, LabelArgs, Shared, Stages};
use crate::exit::Failure;
use crate::output;

/// Label birdsong: from syllable spectrograms to ranked clusterings
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  clusterbench song example birds\n  clusterbench song run birds"
)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum Command {
    /// Stage B: turn each syllable's spectrogram into a vector
    #[command(after_help = "Example:\n  clusterbench song flatten birds --duration-weight 1")]
    Flatten {
        #[command(flatten)]
        shared: Shared,
        #[command(flatten)]
        flatten: FlattenArgs,
    },
    /// Stage C: embed a bird's syllables in the plane, for a grid of UMAP settings
    #[command(after_help = "Example:\n  clusterbench song embed birds --n-neighbors 10,30")]
    Embed {
        #[command(flatten)]
        shared: Shared,
        #[command(flatten)]
        embed: EmbedArgs,
    },
    /// Stage D: cluster every embedding, and rank the results in master_summary.csv
    #[command(after_help = "Example:\n  clusterbench song label birds --metrics silhouette,nmi")]
    Label {
        #[command(flatten)]
        shared: Shared,
        #[command(flatten)]
        label: LabelArgs,
    },
    /// Stages B, C and D in a row
    #[command(after_help = "Example:\n  clusterbench song run birds --bird robin")]
    Run {
        #[command(flatten)]
        shared: Shared,
        #[command(flatten)]
        flatten: FlattenArgs,
        #[command(flatten)]
        embed: EmbedArgs,
        #[command(flatten)]
        label: LabelArgs,
    },
    Compare(compare::Args),
    Clear(clear::Args),
    Example(example::Args),
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let stages = |shared| Stages::new(shared, monitor);
        match self.command {
            Command::Flatten { shared, flatten } => stages(shared).flatten(&flatten)?.run(),
            Command::Embed { shared, embed } => stages(shared).embed(&embed)?.run(),
            Command::Label { shared, label } => stages(shared).label(&label)?.run(),
            Command::Run { shared, flatten, embed, label } => {
                stages(shared).flatten(&flatten)?.embed(&embed)?.label(&label)?.run()
            }
            Command::Compare(args) => args.run(),
            Command::Clear(args) => args.run(),
            Command::Example(args) => args.run(monitor),
        }
    }
}

// The flags that pick the birds.
#[derive(clap::Args)]
struct Birds {
    /// The project's folder, which holds a folder for each bird
    root: PathBuf,

    /// The birds to work on [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    bird: Vec<String>,

    /// The run to work on
    #[arg(long, value_name = "NAME", default_value = "default")]
    run: String,
}

impl Birds {
    fn project(&self) -> Project {
        Project::new(&self.root).run(&self.run)
    }

    fn find(&self) -> Result<Vec<Bird>, birdsong::Error> {
        let project = self.project();
        if self.bird.is_empty() {
            return project.birds();
        }
        let mut birds =
            self.bird.iter().map(|name| project.bird(name)).collect::<Result<Vec<_>, _>>()?;
        birds.sort_by(|a, b| a.name().cmp(b.name()));
        birds.dedup();
        Ok(birds)
    }
}

/// Reports each problem as it comes, and makes the exit status of them all at the end.
#[derive(Default)]
struct Tally {
    problems: usize,
    successes: usize,
    machine_is_at_fault: bool,
}

impl Tally {
    fn problem(&mut self, problem: &birdsong::Error) {
        self.problems += 1;
        self.machine_is_at_fault |= !problem.is_bad_input();
        log::error!("{problem}");
    }

    fn add(&mut self, outcome: &Outcome) {
        outcome.failures().iter().for_each(|failure| self.problem(failure));
        self.successes += outcome.written() + outcome.reused();
    }

    fn close(self) -> Result<()> {
        let problems = count(self.problems, "problem");
        let nothing = format!("nothing was done, because of the {problems} above");
        match self {
            Self { problems: 0, .. } => Ok(()),
            Self { successes: 0, machine_is_at_fault: false, .. } => bail!(nothing),
            Self { successes: 0, .. } => bail!(Failure(nothing)),
            _ => bail!(Failure(format!("all was done but for the {problems} above"))),
        }
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The results are the files, so a reader that has gone is no reason to leave birds undone.
fn say(text: impl Display) {
    _ = output::print(|out| writeln!(out, "{text}"));
}
