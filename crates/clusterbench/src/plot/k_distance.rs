use anyhow::{Result, ensure};
use spatial::Space;
use types::Monitor;
use views::KDistances;

use super::{Canvas, about};
use crate::input;

/// How many points each eps makes core points; a good eps lies where the curve turns up
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  clusterbench plot k-distance points.csv --min-samples 10 -o curve.png"
)]
pub(crate) struct Args {
    #[command(flatten)]
    canvas: Canvas,

    /// The neighbours that make a point core, itself included, as in `cluster dbscan`
    #[arg(long, default_value_t = 5, value_name = "N")]
    min_samples: usize,

    /// Mark this eps [default: the one at the curve's knee]
    #[arg(long, value_name = "DISTANCE")]
    eps: Option<f64>,

    #[command(flatten)]
    input: input::Args,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let Self { min_samples, eps, .. } = self;
        ensure!(
            min_samples >= 2,
            "one sample makes every point core; give --min-samples 2 or more"
        );
        let is_distance = |eps: f64| eps.is_finite() && eps >= 0.0;
        ensure!(eps.is_none_or(is_distance), "--eps must be a finite number, 0 or more");
        self.canvas.check(&[self.input.path()])?;

        let loaded = self.input.load(monitor)?;
        let space = Space::new(loaded.input(), loaded.metric)?;
        let curve = KDistances::of(space, min_samples, monitor)?;
        ensure!(!curve.is_empty(), "no point has {min_samples} neighbours; lower --min-samples");
        if let Some(likely) = curve.likely_eps() {
            log::info!("the curve turns up at about --eps {likely:?}");
        }
        self.canvas.save(curve.figure(eps), about(self.input.path(), "k-distance curve"))
    }
}
