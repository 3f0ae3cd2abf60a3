use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use formats::PointWriter;
use gen_core::Skeleton;
use gen_stream::{Schedule, Stream};
use types::Monitor;

use crate::generate::skeleton;

/// Write an endless stream of points whose clusters come and go on a schedule
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Schedules:
  0#2#11       a block of clusters 0, 2 and 11
  0[1,4:7]     only cores 1 and 4 to 7 of cluster 0
  0#n          with noise, at --ratio-noise
  -2 or 0c1    a connection, by its label or by its ends
  A|B          block A for the default duration, then B for ever
  A{500}|B     A for 500 points; also A|{500}B
  (A|B){3}     three times; if it ends the schedule, all then starts over
  (A|B)        twice; if it ends the schedule, for ever

Example:
  clusterbench stream --clunum 3 --schedule '0{500}|(1|1#2)' -n 5000"
)]
pub(crate) struct Args {
    /// Stop after this many points [default: never]
    #[arg(short, long)]
    n: Option<usize>,

    /// Write a file, in any format of `generate`; needs -n [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    stream: StreamArgs,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let path = self.output.as_deref().unwrap_or("-".as_ref());
        ensure!(path == "-" || self.n.is_some(), "a file cannot hold an endless stream; give -n");
        formats::check_table_output(path, &self.stream.inputs())?;
        let stream = self.stream.start(monitor)?;

        let mut writer = PointWriter::create(path, stream.skeleton().dim())?;
        let stage = self.n.filter(|_| path != "-").map(|n| monitor.stage("generating points", n));
        for point in stream.take(self.n.unwrap_or(usize::MAX)) {
            writer.write(point.coordinates(), point.label())?;
            stage.iter().try_for_each(|stage| stage.advance(1))?;
        }
        Ok(writer.finish()?)
    }
}

// The flags that make a stream.
#[derive(clap::Args)]
pub(crate) struct StreamArgs {
    /// Which clusters are active, and when
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub schedule: String,

    /// The points in a block that gives no duration
    #[arg(long, value_name = "N", default_value_t = 1000)]
    default_duration: u64,

    /// Draw other points from the same skeleton
    #[arg(long, value_name = "N")]
    data_seed: Option<u64>,

    #[command(flatten)]
    skeleton: skeleton::Args,
}

impl StreamArgs {
    /// The files that it reads.
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        self.skeleton.inputs()
    }

    pub(crate) fn start(&self, monitor: &Monitor) -> Result<Stream<Skeleton>> {
        let schedule = Schedule::parse(&self.schedule)?.default_duration(self.default_duration);
        let parameters = self.skeleton.parameters(monitor)?;
        let skeleton = self.skeleton.skeleton(&parameters)?;
        let seed = self.data_seed.or(gen_core::internal::data_seed(&parameters));
        let mut stream = Stream::new(skeleton, &schedule)?;
        if let Some(seed) = seed {
            stream = stream.seed(seed);
        }
        Ok(stream)
    }
}
