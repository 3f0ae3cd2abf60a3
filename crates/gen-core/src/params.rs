use types::Dataset;

use crate::{
    Connections, CoreCount, Distribution, Distributions, Edition, Error, PerGroup, Sample,
    Skeleton, Source, Start, build,
};

crate::parameters! {
    /// The parameters of DENSIRED, under the names that the Python package gives them.
    ///
    /// The last five, from [`n`](Self::n) on, govern the sampling; the others shape the skeleton.
    pub struct Densired {
        /// Which release of the Python package to agree with. Default: the current one.
        edition: Edition = Edition::Current,
        /// The number of dimensions. Default: 2.
        dim: usize = 2,
        /// The number of clusters. Default: 2.
        clunum: usize = 2,
        /// The seed. Default: 0.
        seed: u64 = 0,
        /// The number of cores, in all or for each cluster. Default: 10 in all.
        core_num: CoreCount = CoreCount::Total(10) => into,
        /// Random starting positions lie between 0 and this on each axis. Default: 20.
        domain_size: f64 = 20.0,
        /// The radius of a core, before its cluster's density factor. Default: 1.
        radius: f64 = 1.0,
        /// The step from core to core, before the cluster's density factor. Default: 1.
        step: f64 = 1.0,
        /// Scales each cluster's radius and step; from 0.5 to 2 if random. Default: 1.
        dens_factors: PerGroup = PerGroup::All(1.0) => into,
        /// How much of its direction a walk keeps, from 0 to 1. Default: 0.5.
        momentum: PerGroup = PerGroup::All(0.5) => into,
        /// The chance that a walk goes on from an earlier core; up to 0.5 if random. Default: 0.05.
        branch: PerGroup = PerGroup::All(0.05) => into,
        /// If above 0, the chance that a branch starts at the cluster's first core; up to 0.5 if
        /// random. Default: 0.
        star: PerGroup = PerGroup::All(0.0) => into,
        /// Cores of different clusters stay this factor of their summed radii apart. Default: 1.1.
        min_dist: f64 = 1.1,
        /// The standard deviation of a factor on each step's length. Default: 0.
        step_spread: f64 = 0.0,
        /// Where each cluster's first attempt starts. Default: none given.
        pos: Vec<Start> = Vec::new() => into,
        /// How points lie around a cluster's cores. Default: the edition's.
        distribution: Option<Distributions> = None => into,
        /// How often a blocked step, branch or cluster is tried again. Default: 5.
        max_retry: usize = 5,
        /// The clusters' relative shares of the points. Default: random.
        clu_ratios: PerGroup = PerGroup::Random => into,
        /// The least share of the points that a cluster is given at random. Default: 0.
        min_ratio: f64 = 0.0,
        /// The share of the points that are noise. Default: 0.
        ratio_noise: f64 = 0.0,
        /// The share of the points that lie on connections. Default: 0.
        ratio_con: f64 = 0.0,
        /// Thin bridges between clusters. Default: none.
        connections: Connections = Connections::Random(0) => into,
        /// The radius of a connection's cores, before its density factor. Default: 2.
        con_radius: f64 = 2.0,
        /// The step of a connection, before its density factor. Default: 2.
        con_step: f64 = 2.0,
        /// How strongly a connection heads for its target, from 0 to 1. Default: 0.9.
        con_momentum: PerGroup = PerGroup::All(0.9) => into,
        /// A connection's cores stay this factor of the summed radii from others. Default: 0.9.
        con_min_dist: f64 = 0.9,
        /// Scales each connection's radius and step; from 0.5 to 2 if random. Default: 1.
        con_dens_factors: PerGroup = PerGroup::All(1.0) => into,
        /// How points lie around a connection's cores. Default: the edition's.
        con_distribution: Option<Distribution> = None => into,
        /// Spreads the noise over a cube instead of the skeleton's box. Default: off.
        square: bool = false,
        /// Starts every cluster at random, never between two others. Default: off.
        random_start: bool = false,
        /// Keeps noise 2 radii from the cores instead of 1.1, both times `min_dist`. Default: on.
        safety: bool = true,
        /// The number of points. Default: 1000.
        n: usize = 1000,
        /// Makes each core's first point its centre. Default: off.
        center: bool = false,
        /// Gives every core a point, even if that makes more than `n`. Default: off.
        non_zero: bool = false,
        /// Spreads a cluster's points evenly over its cores. Default: off.
        equal: bool = false,
        /// A seed for the points alone. Default: they follow from the skeleton's seed.
        data_seed: Option<u64> = None => into,
    }
}

impl Densired {
    /// Builds the skeleton.
    pub fn skeleton(&self) -> Result<Skeleton, Error> {
        self.check()?;
        build::skeleton(self)
    }

    /// The points of `skeleton`, which need not come from these parameters: only
    /// [`n`](Self::n), [`center`](Self::center), [`non_zero`](Self::non_zero),
    /// [`equal`](Self::equal) and [`data_seed`](Self::data_seed) count here.
    pub fn sample<'a>(&self, skeleton: &'a Skeleton) -> Result<Sample<'a>, Error> {
        Sample::new(self, skeleton)
    }

    /// Builds the skeleton and collects its points.
    pub fn generate(&self) -> Result<Dataset, Error> {
        self.sample(&self.skeleton()?)?.to_dataset()
    }

    /// The share of the points that lie in clusters.
    pub(crate) fn cluster_share(&self) -> f64 {
        1.0 - self.ratio_con - self.ratio_noise
    }
}
