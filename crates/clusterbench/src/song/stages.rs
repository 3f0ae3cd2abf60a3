//! The flags of stages B, C and D, and the loop over the birds.

use std::num::NonZeroUsize;

use anyhow::{Result, bail};
use birdsong::{Bird, Embed, Flatten, Label, Outcome, Table};
use clap::ValueEnum;
use pipeline::Grid;
use types::Monitor;

use super::{Birds, Tally, count, say, scoring};

/// The rows of a summary that are printed.
const SHOWN: usize = 5;

#[derive(clap::Args)]
pub(super) struct Shared {
    #[command(flatten)]
    birds: Birds,

    /// Make even the files that are up to date again
    #[arg(long)]
    overwrite: bool,

    /// Draw no pictures and no PDF
    #[arg(long)]
    no_plots: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Flattening")]
pub(super) struct FlattenArgs {
    /// Add each syllable's duration, times this, once for each frequency bin
    #[arg(long, value_name = "W", default_value_t = 0.0)]
    duration_weight: f64,

    /// Take durations from 0 for the bird's shortest syllable to 1 for its longest, not in seconds
    #[arg(long)]
    scale_durations: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Embedding")]
pub(super) struct EmbedArgs {
    /// The sizes of neighbourhood to try
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    #[arg(default_values_t = Embed::DEFAULT_N_NEIGHBORS.to_vec())]
    n_neighbors: Vec<usize>,

    /// How closely the points may pack, from 0 to 1
    #[arg(long, value_name = "A,B", value_delimiter = ',', allow_negative_numbers = true)]
    #[arg(default_values_t = Embed::DEFAULT_MIN_DIST.to_vec())]
    min_dist: Vec<f64>,

    /// The length of training [default: 500 up to 10,000 syllables, 200 above]
    #[arg(long, value_name = "N")]
    epochs: Option<usize>,

    /// Embed only a random choice of whole songs, with at most this many syllables
    #[arg(long, value_name = "N")]
    max_samples: Option<NonZeroUsize>,

    /// Seeds UMAP and that choice
    #[arg(long, default_value_t = 42)]
    seed: u64,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Labelling")]
pub(super) struct LabelArgs {
    /// What to cluster with
    #[arg(long, alias = "algorithm", value_name = "A,B", value_delimiter = ',')]
    #[arg(default_value = "hdbscan", ignore_case = true)]
    algorithms: Vec<Algorithm>,

    /// HDBSCAN: the fewest syllables in a cluster [default: 5,20,60]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    min_cluster_size: Vec<usize>,

    /// HDBSCAN: the neighbours that measure a syllable's density [default: 5,15]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    min_samples: Vec<usize>,

    /// HDBSCAN: eom, leaf or both [default: eom]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    selection: Vec<String>,

    /// HDBSCAN: clusters closer than this stay together [default: 0]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    epsilon: Vec<f64>,

    /// k-means: the numbers of clusters [default: 5,10,15,20]
    #[arg(short, long, visible_alias = "n-clusters", value_name = "A,B", value_delimiter = ',')]
    k: Vec<usize>,

    /// The best rows that the heat map and the PDF show
    #[arg(long, value_name = "N", default_value_t = 20)]
    top: usize,

    #[command(flatten)]
    scoring: scoring::Args,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Algorithm {
    Hdbscan,
    Kmeans,
}

impl LabelArgs {
    fn grids(&self) -> Result<Vec<Grid>> {
        let mut hdbscan = Label::default_grid();
        hdbscan = with_axis(hdbscan, "min_cluster_size", self.min_cluster_size.iter().copied())?;
        hdbscan = with_axis(hdbscan, "min_samples", self.min_samples.iter().copied())?;
        hdbscan = with_axis(hdbscan, "selection", self.selection.iter().map(String::as_str))?;
        hdbscan = with_axis(hdbscan, "epsilon", self.epsilon.iter().copied())?;
        let kmeans = Grid::new("kmeans")?.axis("k", [5, 10, 15, 20])?;
        let kmeans = with_axis(kmeans, "k", self.k.iter().copied())?;

        let is_tuned = hdbscan.settings() != Label::default_grid().settings();
        if is_tuned && !self.algorithms.contains(&Algorithm::Hdbscan) {
            bail!("some flags are for HDBSCAN; add hdbscan to --algorithms");
        }
        if !self.k.is_empty() && !self.algorithms.contains(&Algorithm::Kmeans) {
            bail!("-k is for k-means; add --algorithms kmeans");
        }
        let grid = |algorithm: &Algorithm| match algorithm {
            Algorithm::Hdbscan => hdbscan.clone(),
            Algorithm::Kmeans => kmeans.clone(),
        };
        Ok(self.algorithms.iter().map(grid).collect())
    }
}

fn with_axis(
    grid: Grid,
    name: &str,
    values: impl ExactSizeIterator<Item = impl Into<pipeline::Value>>,
) -> Result<Grid> {
    Ok(if values.len() == 0 { grid } else { grid.axis(name, values)? })
}

/// The stages that were asked for, all checked before any file is touched.
pub(super) struct Stages {
    shared: Shared,
    monitor: Monitor,
    flatten: Option<Flatten>,
    embed: Option<Embed>,
    label: Option<Label>,
}

impl Stages {
    pub(super) fn new(shared: Shared, monitor: &Monitor) -> Self {
        Self { shared, monitor: monitor.clone(), flatten: None, embed: None, label: None }
    }

    pub(super) fn flatten(self, args: &FlattenArgs) -> Result<Self> {
        let flatten = Flatten::new()
            .duration_weight(args.duration_weight)
            .scale_durations(args.scale_durations)
            .overwrite(self.shared.overwrite)
            .monitor(self.monitor.clone());
        flatten.check()?;
        Ok(Self { flatten: Some(flatten), ..self })
    }

    pub(super) fn embed(self, args: &EmbedArgs) -> Result<Self> {
        let embed = Embed::new()
            .n_neighbors(args.n_neighbors.iter().copied())
            .min_dist(args.min_dist.iter().copied())
            .epochs(args.epochs)
            .max_samples(args.max_samples.map(NonZeroUsize::get))
            .seed(args.seed)
            .plots(!self.shared.no_plots)
            .overwrite(self.shared.overwrite)
            .monitor(self.monitor.clone());
        embed.check()?;
        Ok(Self { embed: Some(embed), ..self })
    }

    pub(super) fn label(self, args: &LabelArgs) -> Result<Self> {
        let label = Label::new()
            .grids(args.grids()?)
            .scoring(args.scoring.scoring()?)
            .top(args.top)
            .plots(!self.shared.no_plots)
            .overwrite(self.shared.overwrite)
            .monitor(self.monitor.clone());
        label.check()?;
        Ok(Self { label: Some(label), ..self })
    }

    pub(super) fn run(self) -> Result<()> {
        let mut tally = Tally::default();
        for bird in self.shared.birds.find()? {
            if let Err(error) = self.run_bird(&bird, &mut tally) {
                tally.problem(&error);
            }
        }
        tally.close()
    }

    fn run_bird(&self, bird: &Bird, tally: &mut Tally) -> Result<(), birdsong::Error> {
        let mut report = |noun: &str, outcome: Outcome| {
            tally.add(&outcome);
            let (written, reused) = (outcome.written(), outcome.reused());
            say(format_args!(
                "{}: wrote {}, {reused} up to date",
                bird.name(),
                count(written, noun)
            ));
            log::debug!("finished the {noun}s of {}", bird.name());
            written + reused > 0
        };
        if let Some(flatten) = &self.flatten {
            report("feature file", flatten.run(bird)?);
        }
        if let Some(embed) = &self.embed
            && !report("embedding", embed.run(bird)?)
        {
            return Ok(());
        }
        if let Some(label) = &self.label
            && report("label file", label.run(bird)?)
        {
            let (path, summary) = (bird.summary_file(), Table::read(bird.summary_file())?);
            let rows = count(summary.len(), "row");
            say(format_args!("\n{}{rows} in {}\n", summary.head(SHOWN), path.display()));
        }
        Ok(())
    }
}
