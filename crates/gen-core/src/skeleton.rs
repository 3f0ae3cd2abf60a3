use crate::index::Cores;
use crate::noise::Noise;
use crate::{Distribution, Edition, Random};

/// The balls that DENSIRED draws its points from, grouped into clusters and connections.
/// [`Densired::skeleton`](crate::Densired::skeleton) builds one.
#[derive(Clone, Debug)]
pub struct Skeleton {
    pub(crate) edition: Edition,
    pub(crate) seed: u64,
    pub(crate) dim: usize,
    pub(crate) ratio_noise: f64,
    pub(crate) ratio_con: f64,
    pub(crate) cores: Cores,
    pub(crate) noise: Noise,
    /// Where sampling starts unless it has a seed of its own.
    pub(crate) random: Random,
}

impl Skeleton {
    /// The number of dimensions.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The seed that it was built from.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The share of the points that are noise.
    pub fn ratio_noise(&self) -> f64 {
        self.ratio_noise
    }

    /// The share of the points that lie on connections.
    pub fn ratio_con(&self) -> f64 {
        self.ratio_con
    }

    /// The clusters, then the connections.
    pub fn groups(&self) -> &[Group] {
        self.cores.groups()
    }

    /// The clusters, each at the position of its label.
    pub fn clusters(&self) -> &[Group] {
        &self.groups()[..self.groups().partition_point(|group| group.ends.is_none())]
    }

    /// The connections that found a way. The labels of those that did not are skipped.
    pub fn connections(&self) -> &[Group] {
        &self.groups()[self.clusters().len()..]
    }

    /// Fills `point` with one point of noise. Panics if [`ratio_noise`](Self::ratio_noise) is 0,
    /// because only a skeleton with noise is known to have room for it.
    #[doc(hidden)]
    pub fn draw_noise(&self, random: &mut Random, point: &mut [f64]) {
        assert!(self.ratio_noise > 0.0, "the skeleton has no noise");
        self.noise.draw(random, point);
        self.noise.redraw_until_clear(&self.cores, random, point);
    }
}

/// A cluster or a connection: cores of one radius that share a label.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub(crate) label: i32,
    pub(crate) ends: Option<(usize, usize)>,
    pub(crate) weight: f64,
    pub(crate) radius: f64,
    pub(crate) distribution: Distribution,
    pub(crate) dim: usize,
    pub(crate) centres: Vec<f64>,
}

impl Group {
    /// The label of its points: from 0 up for clusters, from −2 down for connections.
    pub fn label(&self) -> i32 {
        self.label
    }

    /// For a connection, the clusters that it leads from and to.
    pub fn ends(&self) -> Option<(usize, usize)> {
        self.ends
    }

    /// Its share of all points.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The radius of each core.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// How points lie around each centre.
    pub fn distribution(&self) -> Distribution {
        self.distribution
    }

    /// The number of cores, at least 1.
    pub fn core_count(&self) -> usize {
        self.centres.len() / self.dim
    }

    /// The centre of one core. Panics if there is no such core.
    #[inline]
    pub fn centre(&self, core: usize) -> &[f64] {
        &self.centres[core * self.dim..][..self.dim]
    }

    /// The centres of the cores, in the order in which they were laid.
    pub fn centres(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.centres.chunks_exact(self.dim)
    }
}
