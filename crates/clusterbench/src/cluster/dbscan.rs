use anyhow::Result;
use dbscan_par::{Border, Dbscan};
use formats::Reader;
use types::Monitor;

use super::Common;

/// Clusters of points that lie within a fixed distance of enough others
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  clusterbench cluster dbscan points.csv --eps 0.3 -o labels.csv"
)]
pub(crate) struct Args {
    /// Points at most this far apart are neighbours (also -eps)
    #[arg(long, default_value_t = 0.5, value_name = "DISTANCE", allow_negative_numbers = true)]
    eps: f64,

    /// The neighbours that make a point core, itself included (also -minpts)
    #[arg(long, default_value_t = 5, value_name = "N")]
    min_samples: usize,

    /// What a point that is not core joins: the first cluster in reach, the nearest, or the noise
    #[arg(long, default_value = "first", value_name = "first|nearest|noise")]
    border: Border,

    /// The column that says how many points each row counts as
    #[arg(long, value_name = "COLUMN")]
    weights: Option<String>,

    #[command(flatten)]
    common: Common,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let set_aside = |reader: Reader| match &self.weights {
            Some(column) => reader.set_aside_numbers(column),
            None => reader,
        };
        let loaded = self.common.load_with(monitor, set_aside)?;
        let dbscan = Dbscan::new(self.eps)
            .min_samples(self.min_samples)
            .border(self.border)
            .metric(loaded.metric)
            .monitor(monitor.clone());
        let fit = match &self.weights {
            Some(column) => dbscan.fit_weighted(loaded.input(), &loaded.data.numbers(column)?)?,
            None => dbscan.fit(loaded.input())?,
        };
        let outcome = self.common.write_marked(
            &loaded,
            fit.labels(),
            |sheet| sheet.flags("core", fit.core_mask()),
            |scatter| Ok(scatter.core(fit.core_mask())),
        )?;
        outcome.hint_eps(&loaded, self.eps, self.min_samples, monitor)
    }
}
