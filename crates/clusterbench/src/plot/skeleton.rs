use anyhow::Result;
use types::Monitor;
use views::planes_figure;

use super::{Canvas, Look, Pairs, counted};
use crate::generate::skeleton;

/// The cores of a DENSIRED skeleton, built from flags or read from --skeleton
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  clusterbench plot skeleton --clunum 5 --core-num 100 -o cores.png"
)]
pub(crate) struct Args {
    #[command(flatten)]
    canvas: Canvas,

    #[command(flatten)]
    look: Look,

    #[command(flatten)]
    pairs: Pairs,

    #[command(flatten)]
    skeleton: skeleton::Args,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        self.canvas.check(&self.skeleton.inputs())?;
        let skeleton = self.skeleton.skeleton(&self.skeleton.parameters(monitor)?)?;
        let cores = self.look.cores(&skeleton);
        let planes = match self.pairs.planes(cores.centres()) {
            Some(planes) => planes,
            None => vec![self.look.plane_for_cores(cores.centres())?],
        };
        let title = format!(
            "{} of {} in {}-D",
            counted(cores.centres().len(), "core"),
            counted(skeleton.clusters().len(), "cluster"),
            skeleton.dim()
        );
        self.canvas.save(planes_figure(&planes, |plane| cores.scatter(plane)), title)
    }
}
