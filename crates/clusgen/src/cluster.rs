//! The clusters' boxes.

use std::iter;

use gen_core::Random;

use crate::Clusgen;
use crate::params::Step;

/// One cluster: its size and its box.
#[derive(Clone, Debug, PartialEq)]
pub struct Cluster {
    size: usize,
    outliers: usize,
    axes: Vec<Axis>,
}

impl Cluster {
    /// The number of members.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The number of outliers, whose rows follow the members'.
    pub fn outliers(&self) -> usize {
        self.outliers
    }

    /// The axes that it spreads over, in order. On the others its points are 0.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }
}

/// A cluster's interval on one axis, before any error, noise or scaling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    index: usize,
    lower: f64,
    length: f64,
}

impl Axis {
    /// The column.
    pub fn index(self) -> usize {
        self.index
    }

    /// The lower bound.
    pub fn lower(self) -> f64 {
        self.lower
    }

    /// The upper bound.
    pub fn upper(self) -> f64 {
        self.lower + self.length
    }

    /// The middle of the interval.
    pub fn mean(self) -> f64 {
        self.lower + self.length / 2.0
    }

    /// The standard deviation before truncation: a third of the interval.
    pub fn sigma(self) -> f64 {
        self.length / 3.0
    }
}

/// The clusters, and the extent of the first axis, on which they lie side by side.
pub(crate) fn lay_out(params: &Clusgen) -> (Vec<Cluster>, f64) {
    let mut clusters = at_origin(params);
    let extent = separate_on_first_axis(&mut clusters, &mut params.random(Step::FirstAxis));
    let mut random = params.random(Step::OtherAxes);
    for axis in clusters.iter_mut().flat_map(|cluster| &mut cluster.axes[1..]) {
        axis.lower = uniform(&mut random, 0.0, 0.67 * extent);
    }
    (clusters, extent)
}

/// Boxes of the right size and in the right subspace, each with a corner at the origin.
fn at_origin(params: &Clusgen) -> Vec<Cluster> {
    let (mut lengths, mut subspaces) =
        (params.random(Step::Lengths), params.random(Step::Subspaces));
    let cluster = |size| {
        let mut others = subspaces.distinct(params.space() - 1, params.dim - 1);
        others.sort_unstable();
        let axes = iter::once(0)
            .chain(others.into_iter().map(|other| other + 1))
            .map(|index| Axis { index, lower: 0.0, length: uniform(&mut lengths, 10.0, 40.0) })
            .collect();
        Cluster { size, outliers: params.outlier_count(size), axes }
    };
    params.sizes().map(cluster).collect()
}

/// Sets the clusters apart on the first axis in random order, and returns where the last ends.
fn separate_on_first_axis(clusters: &mut [Cluster], random: &mut Random) -> f64 {
    let mut previous: Option<Axis> = None;
    for at in random.distinct(clusters.len(), clusters.len()) {
        let axis = &mut clusters[at].axes[0];
        if let Some(previous) = previous {
            let gap = uniform(random, 0.25, 0.75) * (previous.sigma() + axis.sigma());
            axis.lower = previous.upper() + gap;
        }
        previous = Some(*axis);
    }
    previous.map_or(0.0, Axis::upper)
}

pub(crate) fn uniform(random: &mut Random, low: f64, high: f64) -> f64 {
    low + random.unit() * (high - low)
}
