use spatial::Approximate;

const HEADING: &str = "Approximate neighbours (for hdbscan, druhg and --umap)";

/// The flags that trade exact neighbours for speed.
#[derive(clap::Args, Default)]
#[command(about = None, long_about = None)]
pub(super) struct ApproximateArgs {
    /// Find neighbours in near-linear time, and report their recall; for many rows of many
    /// columns, under the euclidean or cosine metric
    #[arg(long, help_heading = HEADING)]
    approximate: bool,

    /// Search harder until a sample of the rows has this share of its true neighbours
    #[arg(long, value_name = "R", requires = "approximate", help_heading = HEADING)]
    #[arg(allow_negative_numbers = true)]
    recall: Option<f64>,

    /// Seeds the search [default: 0]
    #[arg(long, value_name = "SEED", requires = "approximate", help_heading = HEADING)]
    approximate_seed: Option<u64>,
}

impl ApproximateArgs {
    pub(super) fn request(&self) -> Option<Approximate> {
        let request = Approximate::new().recall(self.recall);
        self.approximate.then(|| self.approximate_seed.map_or(request, |seed| request.seed(seed)))
    }

    /// The flags that give the same neighbours.
    pub(super) fn flags(&self) -> Vec<String> {
        let mut flags = Vec::from_iter(self.approximate.then(|| "--approximate".to_owned()));
        if let Some(recall) = self.recall {
            flags.extend(["--recall".to_owned(), recall.to_string()]);
        }
        if let Some(seed) = self.approximate_seed {
            flags.extend(["--approximate-seed".to_owned(), seed.to_string()]);
        }
        flags
    }
}
