use anyhow::{Context, Result};
use baselines::KMeans;
use types::{Metric, Monitor, Points};

use super::Common;
use crate::input::Loaded;

/// A given number of round clusters, as a baseline to compare with
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench cluster kmeans points.csv -k 5 -o labels.csv")]
pub(crate) struct Args {
    /// The number of clusters
    #[arg(short, long, visible_alias = "n-clusters", value_name = "N")]
    #[arg(default_value_t = KMeans::DEFAULT_K)]
    k: usize,

    /// How many starts to try; the one with the least sum of squared distances wins
    #[arg(long, default_value_t = KMeans::DEFAULT_N_INIT, value_name = "N")]
    n_init: usize,

    /// The most steps from each start
    #[arg(long, default_value_t = KMeans::DEFAULT_MAX_ITER, value_name = "N")]
    max_iter: usize,

    /// Seeds the choice of starts
    #[arg(long, default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    common: Common,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let loaded = self.common.load(monitor)?;
        let kmeans = KMeans::new(self.k)
            .n_init(self.n_init)
            .max_iter(self.max_iter)
            .seed(self.seed)
            .monitor(monitor.clone());
        let labels = kmeans.fit(euclidean_points(&loaded, "kmeans")?)?;
        self.common.write(&loaded, &labels, |sheet| sheet).map(drop)
    }
}

/// The points, for an algorithm that takes means of them.
pub(super) fn euclidean_points<'a>(loaded: &'a Loaded, algorithm: &str) -> Result<Points<'a>> {
    loaded.points().filter(|_| loaded.metric == Metric::Euclidean).with_context(|| {
        format!("{algorithm} takes means of Euclidean coordinates; leave out --metric")
    })
}
