//! The flags that shape a DENSIRED skeleton, or name a saved one.

use std::path::{Path, PathBuf};

use anyhow::Result;
use gen_core::{
    Connections, CoreCount, Densired, Distribution, Distributions, Edition, PerGroup, Skeleton,
    Start,
};
use types::Monitor;

use super::Switch;
use super::config::{Config, read_with};

const MAX_SKELETON_MIB: u32 = 512;

const CLUSTERS: &str = "Clusters (EACH is a number, a list with one for each, or random)";
const NOISE: &str = "Noise";
const CONNECTIONS: &str = "Connections";

#[derive(clap::Args)]
#[group(id = "skeleton_args")]
pub(crate) struct Args {
    #[command(flatten)]
    config: Config,

    /// Take the skeleton that `generate densired --save-skeleton` wrote, instead of building one
    #[arg(long, value_name = "FILE.json", conflicts_with = "Shape")]
    skeleton: Option<PathBuf>,

    #[command(flatten)]
    shape: Shape,
}

impl Args {
    /// The files that it reads.
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        self.config.path().into_iter().chain(self.skeleton.as_deref()).collect()
    }

    /// The parameters of the `--config` file, overruled by the flags.
    pub(crate) fn parameters(&self, monitor: &Monitor) -> Result<Densired> {
        Ok(self.shape.apply_to(self.config.read()?).monitor(monitor.clone()))
    }

    /// The saved skeleton, or else the one that `parameters` give.
    pub(crate) fn skeleton(&self, parameters: &Densired) -> Result<Skeleton> {
        self.skeleton.as_deref().map_or_else(|| Ok(parameters.skeleton()?), read)
    }
}

/// Reads a saved skeleton.
pub(crate) fn read(path: &Path) -> Result<Skeleton> {
    read_with(path, MAX_SKELETON_MIB, |json| Ok(Skeleton::from_json(json)?))
}

#[derive(clap::Args)]
struct Shape {
    /// Give the points of the Python package densired 1.2.0, or those of the paper and densired
    /// 1.1.0 [default: current]
    #[arg(long, value_name = "current|paper")]
    edition: Option<Edition>,

    /// Dimensions [default: 2]
    #[arg(long, value_name = "N")]
    dim: Option<usize>,

    /// The same seed gives the same skeleton and points [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Clusters [default: 2]
    #[arg(long, value_name = "N", help_heading = CLUSTERS)]
    clunum: Option<usize>,

    /// Cores in all, or a list with a count for each cluster [default: 10]
    #[arg(long, value_name = "N|LIST", help_heading = CLUSTERS)]
    core_num: Option<CoreCount>,

    /// The clusters' relative shares of the points [default: random]
    #[arg(long, value_name = "EACH", help_heading = CLUSTERS)]
    clu_ratios: Option<PerGroup>,

    /// The least share that a cluster is given at random [default: 0]
    #[arg(long, value_name = "SHARE", help_heading = CLUSTERS)]
    min_ratio: Option<f64>,

    /// A core's radius, before the density factor [default: 1]
    #[arg(long, value_name = "LENGTH", help_heading = CLUSTERS)]
    radius: Option<f64>,

    /// The step from core to core, before the density factor [default: 1]
    #[arg(long, value_name = "LENGTH", help_heading = CLUSTERS)]
    step: Option<f64>,

    /// The standard deviation of a factor on each step [default: 0]
    #[arg(long, value_name = "X", help_heading = CLUSTERS)]
    step_spread: Option<f64>,

    /// Multiplies radius and step, so a larger factor makes a sparser cluster [default: 1]
    #[arg(long, value_name = "EACH", help_heading = CLUSTERS)]
    dens_factors: Option<PerGroup>,

    /// How much of its direction a walk keeps, from 0 to 1 [default: 0.5]
    #[arg(long, value_name = "EACH", help_heading = CLUSTERS)]
    momentum: Option<PerGroup>,

    /// The chance that a walk goes on from an earlier core [default: 0.05]
    #[arg(long, value_name = "EACH", help_heading = CLUSTERS)]
    branch: Option<PerGroup>,

    /// If above 0, the chance that a branch starts at the first core [default: 0]
    #[arg(long, value_name = "EACH", help_heading = CLUSTERS)]
    star: Option<PerGroup>,

    /// uniform, paper, gaussian, studentt or degrees of freedom; one, or a list [default: uniform,
    /// but paper in that edition]
    #[arg(long, value_name = "NAME|LIST", help_heading = CLUSTERS)]
    distribution: Option<Distributions>,

    /// Cores of different clusters stay this factor of their summed radii apart [default: 1.1]
    #[arg(long, value_name = "FACTOR", help_heading = CLUSTERS)]
    min_dist: Option<f64>,

    /// Random starts lie between 0 and this on each axis [default: 20]
    #[arg(long, value_name = "LENGTH", help_heading = CLUSTERS)]
    domain_size: Option<f64>,

    /// Where a cluster starts; give it once for each cluster
    #[arg(long, value_name = "X,Y|random", value_delimiter = ';', allow_hyphen_values = true)]
    #[arg(help_heading = CLUSTERS)]
    pos: Option<Vec<Start>>,

    /// Start every cluster at random, never between two others [default: no]
    #[arg(long, switch(), help_heading = CLUSTERS)]
    random_start: Option<bool>,

    /// How often a blocked step, branch or cluster is tried again [default: 5]
    #[arg(long, value_name = "N", help_heading = CLUSTERS)]
    max_retry: Option<usize>,

    /// The share of the points that are noise, with label -1 [default: 0]
    #[arg(long, value_name = "SHARE", help_heading = NOISE)]
    ratio_noise: Option<f64>,

    /// Spread the noise over a cube, not the skeleton's box [default: no]
    #[arg(long, switch(), help_heading = NOISE)]
    square: Option<bool>,

    /// Keep noise 2 radii from the cores, not 1.1; both times --min-dist [default: yes]
    #[arg(long, switch(), help_heading = NOISE)]
    safety: Option<bool>,

    /// The same as --safety no
    #[arg(long, conflicts_with = "safety", help_heading = NOISE)]
    no_safety: bool,

    /// Bridges between clusters: a count of random ones, or pairs such as '0;1,1;2' [default: 0]
    #[arg(long, value_name = "N|PAIRS", help_heading = CONNECTIONS)]
    connections: Option<Connections>,

    /// The share of the points that lie on them, with labels from -2 down [default: 0]
    #[arg(long, value_name = "SHARE", help_heading = CONNECTIONS)]
    ratio_con: Option<f64>,

    /// As --radius [default: 2]
    #[arg(long, value_name = "LENGTH", help_heading = CONNECTIONS)]
    con_radius: Option<f64>,

    /// As --step [default: 2]
    #[arg(long, value_name = "LENGTH", help_heading = CONNECTIONS)]
    con_step: Option<f64>,

    /// As --dens-factors [default: 1]
    #[arg(long, value_name = "EACH", help_heading = CONNECTIONS)]
    con_dens_factors: Option<PerGroup>,

    /// How strongly a connection heads for its target, from 0 to 1 [default: 0.9]
    #[arg(long, value_name = "EACH", help_heading = CONNECTIONS)]
    con_momentum: Option<PerGroup>,

    /// As --min-dist [default: 0.9]
    #[arg(long, value_name = "FACTOR", help_heading = CONNECTIONS)]
    con_min_dist: Option<f64>,

    /// As --distribution, one for all
    #[arg(long, value_name = "NAME", help_heading = CONNECTIONS)]
    con_distribution: Option<Distribution>,
}

impl Shape {
    fn apply_to(&self, parameters: Densired) -> Densired {
        let parameters = if self.no_safety { parameters.safety(false) } else { parameters };
        apply!(self => parameters;
            edition, dim, seed, clunum, core_num, clu_ratios, min_ratio, radius, step, step_spread,
            dens_factors, momentum, branch, star, distribution, min_dist, domain_size, pos,
            random_start, max_retry, ratio_noise, square, safety, connections, ratio_con,
            con_radius, con_step, con_dens_factors, con_momentum, con_min_dist, con_distribution,
        )
    }
}
