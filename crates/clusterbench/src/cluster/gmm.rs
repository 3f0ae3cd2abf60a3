use anyhow::Result;
use baselines::GaussianMixture;
use types::Monitor;

use super::Common;
use super::kmeans::euclidean_points;

/// A mixture of a given number of Gaussians, as a baseline to compare with
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench cluster gmm points.csv -k 5 -o labels.csv")]
pub(crate) struct Args {
    /// The number of Gaussians, each with a full covariance
    #[arg(short, long, visible_aliases = ["n-components", "n-clusters"], value_name = "N")]
    #[arg(default_value_t = GaussianMixture::DEFAULT_K)]
    k: usize,

    /// The most steps; a fit that has not converged by then is an error
    #[arg(long, default_value_t = GaussianMixture::DEFAULT_MAX_ITER, value_name = "N")]
    max_iter: usize,

    /// Seeds the start
    #[arg(long, default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    common: Common,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let loaded = self.common.load(monitor)?;
        let mixture = GaussianMixture::new(self.k)
            .max_iter(self.max_iter)
            .seed(self.seed)
            .monitor(monitor.clone());
        let labels = mixture.fit(euclidean_points(&loaded, "gmm")?)?;
        self.common.write(&loaded, &labels, |sheet| sheet).map(drop)
    }
}
