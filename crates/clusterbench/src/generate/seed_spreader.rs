use anyhow::Result;
use seed_spreader::{Distribution, NoiseBox, SeedSpreader};
use types::Monitor;

use super::config::Config;
use super::{Destination, Switch};

/// A walker that scatters points around itself, and jumps to start a new cluster (Gan and Tao)
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  clusterbench generate seed-spreader --dim 3 --var-density \
                  -n 100000 -o points.npy"
)]
pub(crate) struct Args {
    /// Points, noise included [default: 2000000]
    #[arg(short, long)]
    n: Option<usize>,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    config: Config,

    /// Dimensions [default: 5]
    #[arg(long, value_name = "N")]
    dim: Option<usize>,

    /// The same seed gives the same points [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// The share of the points that are noise, with label -1 [default: 0.001]
    #[arg(long, value_name = "SHARE")]
    ratio_noise: Option<f64>,

    /// Clusters start between 0 and this on each axis [default: 100000]
    #[arg(long, value_name = "LENGTH")]
    domain_size: Option<f64>,

    /// Points between two steps [default: 100]
    #[arg(long, value_name = "N")]
    reset_counter: Option<usize>,

    /// The expected number of jumps, each of which starts a cluster [default: 10]
    #[arg(long, value_name = "X")]
    restart_chance_mult: Option<f64>,

    /// The radius of the ball around the walker [default: 100]
    #[arg(long, value_name = "LENGTH")]
    radius: Option<f64>,

    /// The length of a step [default: radius * dim / 2]
    #[arg(long, value_name = "LENGTH")]
    step: Option<f64>,

    /// Multiply the radius and step of the clusters by 1 to 10 in turn [default: no]
    #[arg(long, switch())]
    var_density: Option<bool>,

    /// Noise fills the domain, or the box or cube around the other points [default: off]
    #[arg(long, value_name = "off|dim|square")]
    noise_adapt: Option<NoiseBox>,

    /// How points lie in the ball: uniform, paper, gaussian, studentt or degrees of freedom
    /// [default: uniform]
    #[arg(long, value_name = "NAME")]
    distribution: Option<Distribution>,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        formats::check_table_output(self.destination.path(), self.config.path().as_slice())?;
        let parameters = apply!(self => self.config.read::<SeedSpreader>()?;
            n, dim, seed, ratio_noise, domain_size, reset_counter, restart_chance_mult, radius,
            step, var_density, noise_adapt, distribution,
        );
        self.destination.write(parameters.monitor(monitor.clone()).sample()?)
    }
}
