use types::{Cancelled, Metric};

/// Why some input cannot be measured or searched. Rows count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the metric {metric} is newer than this library; upgrade it")]
    UnknownMetric { metric: Metric },
    #[error("the Minkowski exponent is {p}; it must be finite and at least 1")]
    Exponent { p: f64 },
    #[error(
        "row {row} (counting from 0) is all zeros, so it has no direction for the cosine \
         distance; remove it or use another metric"
    )]
    ZeroRow { row: usize },
    #[error(
        "the haversine distance needs two columns, latitude and longitude, but there are {dim}"
    )]
    NotGeographic { dim: usize },
    #[error(
        "row {row} (counting from 0) has latitude {value}, outside -90 to 90; \
         give latitude first, then longitude, in degrees"
    )]
    Latitude { row: usize, value: f64 },
    #[error("row {row} (counting from 0) has longitude {value}, outside -360 to 360; give degrees")]
    Longitude { row: usize, value: f64 },
    #[error("new points cannot be placed among precomputed distances; start from coordinates")]
    NoCoordinates,
    #[error("the new points have {found} coordinates, but the known ones have {expected}")]
    Dimension { expected: usize, found: usize },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
