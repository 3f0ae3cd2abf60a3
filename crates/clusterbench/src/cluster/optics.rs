use anyhow::Result;
use baselines::Optics;
use types::Monitor;

use super::Common;

/// The valleys of a reachability plot, as a baseline to compare with; its time is quadratic
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  clusterbench cluster optics points.csv --min-samples 20 --xi 0.1"
)]
pub(crate) struct Args {
    /// The neighbours that set a point's core distance, itself included
    #[arg(long, default_value_t = Optics::DEFAULT_MIN_SAMPLES, value_name = "N")]
    min_samples: usize,

    /// The fewest points that make a cluster [default: --min-samples]
    #[arg(long, value_name = "N")]
    min_cluster_size: Option<usize>,

    /// The least relative change of reachability, from one point to the next, at a cluster's edge
    #[arg(long, default_value_t = Optics::DEFAULT_XI, allow_negative_numbers = true)]
    xi: f64,

    #[command(flatten)]
    common: Common,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let optics = Optics::new()
            .min_samples(self.min_samples)
            .min_cluster_size(self.min_cluster_size)
            .xi(self.xi)
            .monitor(monitor.clone());
        let loaded = self.common.load(monitor)?;
        let labels = optics.metric(loaded.metric).fit(loaded.input())?;
        let outcome = self.common.write(&loaded, &labels, |sheet| sheet)?;
        outcome.hint("a smaller --xi or --min-samples", "a smaller --xi if you expect more");
        Ok(())
    }
}
