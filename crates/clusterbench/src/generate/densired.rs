use std::path::PathBuf;

use anyhow::Result;
use formats::OutputFile;
use types::Monitor;

use super::{Destination, Switch, skeleton};
use crate::output;

const SAMPLING: &str = "Sampling";

/// Clusters of any shape and density, drawn from a skeleton of overlapping balls (DENSIRED)
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  clusterbench generate densired --clunum 5 --core-num 100 \
                  --ratio-noise 0.1 -n 5000 -o points.csv"
)]
pub(crate) struct Args {
    /// Points, noise included [default: 1000]
    #[arg(short, long)]
    n: Option<usize>,

    #[command(flatten)]
    destination: Destination,

    /// Also write the skeleton, for --skeleton
    #[arg(long, value_name = "FILE.json", help_heading = "Output")]
    save_skeleton: Option<PathBuf>,

    #[command(flatten)]
    skeleton: skeleton::Args,

    /// Draw other points from the same skeleton
    #[arg(long, value_name = "N", help_heading = SAMPLING)]
    data_seed: Option<u64>,

    /// Make each core's first point its centre [default: no]
    #[arg(long, switch(), help_heading = SAMPLING)]
    center: Option<bool>,

    /// Give every core a point, even if that makes more than -n [default: no]
    #[arg(long, switch(), help_heading = SAMPLING)]
    non_zero: Option<bool>,

    /// Spread a cluster's points evenly over its cores [default: no]
    #[arg(long, switch(), help_heading = SAMPLING)]
    equal: Option<bool>,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        self.check_outputs()?;
        let parameters = self.skeleton.parameters(monitor)?;
        let parameters = apply!(self => parameters; n, data_seed, center, non_zero, equal);
        let skeleton = self.skeleton.skeleton(&parameters)?;

        // The skeleton appears only once its points have, so that the two files always agree.
        let mut saved = self.save_skeleton.as_ref().map(OutputFile::create).transpose()?;
        saved.iter_mut().try_for_each(|file| skeleton.write_json(file))?;
        self.destination.write(parameters.sample(&skeleton)?)?;
        Ok(saved.map_or(Ok(()), OutputFile::commit)?)
    }

    fn check_outputs(&self) -> Result<()> {
        let (points, inputs) = (self.destination.path(), self.skeleton.inputs());
        formats::check_table_output(points, &inputs)?;
        let Some(skeleton) = &self.save_skeleton else { return Ok(()) };
        formats::check_output(skeleton, &inputs)?;
        output::check_distinct([points, skeleton])?;
        if self.destination.scaled {
            log::warn!("--scaled moves the points, but not the saved skeleton");
        }
        Ok(())
    }
}
