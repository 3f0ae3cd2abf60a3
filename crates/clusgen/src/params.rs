use gen_core::Random;
use gen_core::internal::{
    MAX_COORDINATES, MAX_DIM, fraction, non_negative, positive, require, within,
};
use types::{Dataset, MAX_ROWS};

use crate::{Error, Sample, Source};

gen_core::parameters! {
    /// The parameters of Milligan's generator. Each names its flag in the `clusgen` program.
    pub struct Clusgen {
        /// `-C`: the number of clusters. Default: 2.
        clusters: usize = 2,
        /// `-P`: the number of members of all clusters, outliers not counted. Default: 10.
        n: usize = 10,
        /// `-D`: the number of axes that one cluster spreads over. Default: 2.
        dim: usize = 2,
        /// `-S`: the number of axes that each cluster picks its own from. Default: `dim`.
        space_dim: Option<usize> = None => into,
        /// `-N`: the number of further columns without structure. Default: 0.
        noise_dim: usize = 0,
        /// The seed. Default: 0, which is `-c`.
        seed: u64 = 0,
        /// `-d`: 1 for equal sizes, 2 to give the first cluster 10 % of the members, 3 to give it
        /// 60 %. Default: 1.
        density_level: u8 = 1,
        /// Keeps members inside their cluster's box; `-u` switches it off. Default: on.
        truncate: bool = true,
        /// `-f`: changes no point, as truncation already takes linear time. Default: off.
        fast: bool = false,
        /// `-o`: each cluster's outliers, as a fraction of its members. Default: 0.
        outliers: f64 = 0.0,
        /// `-m`: the factor on the outliers' variances. Default: 9.
        outlier_variance: f64 = 9.0,
        /// `-e`: the standard deviation of an error added to each coordinate. Default: 0.
        error: f64 = 0.0,
        /// `-n`: adds a uniform amount from 0 to this to every column. Default: 0.
        random_noise: f64 = 0.0,
        /// `-z`: gives each column mean 0 and variance 1. Default: off.
        standardize: bool = false,
        /// `-t`: adds this to every coordinate. Default: 0.
        translate: f64 = 0.0,
        /// `-l`: multiplies each point by a random factor from 0.1 to 10. Default: off.
        random_lengths: bool = false,
    }
}

impl Clusgen {
    /// Checks the parameters without generating anything.
    pub fn check(&self) -> Result<(), Error> {
        let &Self { clusters, n, dim, .. } = self;
        within("dim (-D)", dim, 1..=MAX_DIM)?;
        within("clusters (-C)", clusters, 1..=MAX_COORDINATES / 8 / dim)?;
        require(n >= clusters, "n (-P)", n, format_args!("at least the {clusters} clusters"))?;
        within("n (-P)", n, 1..=MAX_ROWS)?;
        within("space_dim (-S)", self.space(), dim..=MAX_DIM)?;
        within("noise_dim (-N)", self.noise_dim, 0..=MAX_DIM)?;
        within("density_level (-d)", self.density_level, 1..=3)?;
        fraction("outliers (-o)", self.outliers)?;
        positive("outlier_variance (-m)", self.outlier_variance)?;
        non_negative("error (-e)", self.error)?;
        non_negative("random_noise (-n)", self.random_noise)?;
        non_negative("translate (-t)", self.translate)?;
        let rows = self.sizes().map(|size| size + self.outlier_count(size)).sum();
        within("the number of points with outliers", rows, 1..=MAX_ROWS)
    }

    /// Lays out the clusters, whose points can then be read one at a time or written out.
    pub fn sample(&self) -> Result<Sample, Error> {
        self.check()?;
        if self.outlier_variance <= 1.0 {
            log::warn!("with a variance factor (-m) of 1 or less, outliers do not lie far out");
        }
        Ok(Sample::new(self.clone())?)
    }

    /// Collects the points. Outliers are labelled as noise.
    pub fn generate(&self) -> Result<Dataset, Error> {
        self.sample()?.to_dataset()
    }

    pub(crate) fn space(&self) -> usize {
        self.space_dim.unwrap_or(self.dim)
    }

    /// The clusters' numbers of members.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = usize> {
        let tenths = match self.density_level {
            2 if self.clusters > 1 => Some(1),
            3 if self.clusters > 1 => Some(6),
            _ => None,
        };
        let first = tenths.map(|tenths| {
            let share = (self.n as u64 * tenths + 5) / 10;
            (share as usize).clamp(1, self.n - (self.clusters - 1))
        });
        let (members, others) =
            first.map_or((self.n, self.clusters), |first| (self.n - first, self.clusters - 1));
        first.into_iter().chain((0..others).map(move |at| (members + at) / others))
    }

    pub(crate) fn outlier_count(&self, size: usize) -> usize {
        // A half that binary fractions leave just short, such as 0.29 · 50, still rounds up.
        (self.outliers * size as f64 * (1.0 + 4.0 * f64::EPSILON)).round() as usize
    }

    pub(crate) fn random(&self, step: Step) -> Random {
        Random::spawn(self.seed, step as u32)
    }

    /// Outliers draw apart from members, who thus stay the same with and without them.
    pub(crate) fn outlier_random(&self, step: Step) -> Random {
        Random::spawn(self.seed, !(step as u32))
    }
}

/// Each step has a random source of its own, so that switching one on leaves the others alone.
/// The order here is part of what a seed means.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Lengths,
    FirstAxis,
    OtherAxes,
    Subspaces,
    Coordinates,
    Errors,
    NoiseColumns,
    Jitter,
    NoiseColumnJitter,
    Rescaling,
}
