use anyhow::Result;
use types::Monitor;
use views::{Cores, stream_figure};

use super::{Canvas, Look};
use crate::stream::StreamArgs;

/// A panel for each block of a stream, above a timeline of the clusters' shares
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  clusterbench plot stream --clunum 3 --schedule '0|(1|1#2)' \
                  -o stream.png"
)]
pub(crate) struct Args {
    #[command(flatten)]
    canvas: Canvas,

    /// Points in each panel, up to 100000
    #[arg(short, long, default_value_t = 500)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=100_000))]
    n: u32,

    #[command(flatten)]
    look: Look,

    #[command(flatten)]
    stream: StreamArgs,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        self.canvas.check(&self.stream.inputs())?;
        let stream = self.stream.start(monitor)?;
        let plane = self.look.plane_for_cores(Cores::of(stream.skeleton()).centres())?;
        let figure = stream_figure(&stream, &plane, self.n as usize, !self.look.no_radii);
        self.canvas.save(figure, self.stream.schedule)
    }
}
