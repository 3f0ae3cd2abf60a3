use std::num::NonZeroUsize;

use anyhow::Result;
use birdsong::{Compare, Table};

use super::{Birds, Tally, say, scoring};

/// Pool the birds' best settings, and recommend one for each size of sample
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench song compare birds --top 5")]
pub(super) struct Args {
    #[command(flatten)]
    birds: Birds,

    /// The best rows to take from each bird
    #[arg(long, value_name = "N", default_value = "10")]
    top: NonZeroUsize,

    /// The numbers of syllables at which one bin ends and the next begins
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    #[arg(default_values_t = Compare::DEFAULT_EDGES.to_vec())]
    size_bins: Vec<usize>,

    /// What the names of the CSV files in ROOT begin with
    #[arg(long, value_name = "NAME", default_value = "cross_bird")]
    prefix: String,

    #[command(flatten)]
    scoring: scoring::Args,
}

impl Args {
    pub(super) fn run(self) -> Result<()> {
        let compare = Compare::new()
            .top(self.top.get())
            .edges(self.size_bins)
            .prefix(self.prefix)
            .scoring(self.scoring.scoring()?);
        let (project, mut tally) = (self.birds.project(), Tally::default());
        let outcome = compare.run(&project, &self.birds.find()?)?;
        tally.add(&outcome);
        if outcome.written() > 0 {
            let files @ [_, _, recommendations] = &compare.files(&project);
            say(Table::read(recommendations)?);
            files.iter().for_each(|file| say(format_args!("wrote {}", file.display())));
        }
        tally.close()
    }
}
