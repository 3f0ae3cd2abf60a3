//! What each [`Metric`] means.
//!
//! A distance is three steps: turn each row into [`Coordinates`], take a [`Norm`] of their
//! differences, and convert that *reduced* distance to the real one by a [`Reduction`]. The index
//! and the kernels know these three parts and no metric, so a new one is a file here and a line in
//! [`Distance::new`].

mod cosine;
mod haversine;
mod minkowski;
mod norm;
mod reduction;

use std::sync::Arc;

use types::{Metric, Points};

pub(crate) use self::norm::Norm;
pub(crate) use self::reduction::Reduction;
use crate::Error;

/// One metric, prepared for some points.
pub(crate) struct Distance {
    pub(crate) coordinates: Coordinates,
    pub(crate) norm: Norm,
    pub(crate) reduction: Reduction,
    pub(crate) obeys_triangle_inequality: bool,
}

/// The coordinates on which a metric is a norm.
#[derive(Clone, Debug)]
pub(crate) enum Coordinates {
    AsGiven,
    /// Each row is divided by its entry here.
    Divided(Arc<[f64]>),
    /// Each row is replaced by `dim` of these values.
    Mapped {
        values: Arc<[f64]>,
        dim: usize,
    },
}

impl Distance {
    /// Checks that `metric` can measure `points`.
    pub(crate) fn new(metric: Metric, points: Points<'_>) -> Result<Self, Error> {
        match metric {
            Metric::Euclidean => Ok(Self::of_norm(Norm::Squares, Reduction::SquareRoot)),
            Metric::Manhattan => Ok(Self::of_norm(Norm::Sum, Reduction::Identity)),
            Metric::Chebyshev => Ok(Self::of_norm(Norm::Max, Reduction::Identity)),
            Metric::Minkowski(p) => minkowski::distance(points, p),
            Metric::Cosine => cosine::distance(points),
            Metric::Haversine => haversine::distance(points),
            _ => Err(Error::UnknownMetric { metric }),
        }
    }

    /// Distances that are looked up. Nothing is known about them.
    pub(crate) fn precomputed() -> Self {
        Self { obeys_triangle_inequality: false, ..Self::of_norm(Norm::Sum, Reduction::Identity) }
    }

    fn of_norm(norm: Norm, reduction: Reduction) -> Self {
        Self { coordinates: Coordinates::AsGiven, norm, reduction, obeys_triangle_inequality: true }
    }
}
