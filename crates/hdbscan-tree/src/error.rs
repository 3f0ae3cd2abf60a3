use types::{Cancelled, Metric};

/// Why the work could not be done.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the minimum cluster size is {0}; it must be at least 2")]
    MinClusterSize(usize),
    #[error("the maximum cluster size, {max}, is below the minimum, {min}; raise it")]
    MaxClusterSize { max: usize, min: usize },
    #[error("the minimum number of samples is 0; it must be at least 1")]
    MinSamples,
    #[error("alpha is {0}; it must be a finite number above 0")]
    Alpha(f64),
    #[error("epsilon is {0}; it must be a finite number, 0 or more")]
    Epsilon(f64),
    #[error("`{0}` is not a selection; use eom or leaf")]
    UnknownSelection(String),
    #[error("`{0}` is not a center; use centroid or medoid")]
    UnknownCenter(String),
    #[error("{name} is {value}; it must be 0 or more")]
    Threshold { name: &'static str, value: f64 },
    #[error("{what}: got {len} for {rows} rows; give one for each row")]
    Length { what: &'static str, len: usize, rows: usize },
    #[error("an attribute of row {row} (counting from 0) is {value}; remove the row or fill it in")]
    Attribute { row: usize, value: f64 },
    #[error("there is no cluster {label} with children; choose among the divisible clusters")]
    NotDivisible { label: usize },
    #[error("the points have {given} coordinates, but the model was fitted on {fitted}")]
    Dimension { given: usize, fitted: usize },
    #[error("a model needs coordinates, but this tree was built from distances")]
    ModelOfDistances,
    #[error("a centroid needs the euclidean metric, not {0}; use the medoid")]
    CentroidMetric(Metric),
    #[error("a centroid needs coordinates, not distances; use the medoid")]
    CentroidOfDistances,
    #[error("a medoid needs every distance within a cluster; give coordinates or a full matrix")]
    MedoidOfSparse,
    #[error(
        "the membership of {rows} points in {clusters} clusters does not fit in memory; \
         ask for fewer points at a time"
    )]
    MembershipTooLarge { rows: usize, clusters: usize },
    #[error(transparent)]
    Space(spatial::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl From<spatial::Error> for Error {
    fn from(error: spatial::Error) -> Self {
        match error {
            spatial::Error::Cancelled(cancelled) => Self::Cancelled(cancelled),
            other => Self::Space(other),
        }
    }
}

pub(crate) fn check_length(what: &'static str, len: usize, rows: usize) -> Result<(), Error> {
    if len == rows { Ok(()) } else { Err(Error::Length { what, len, rows }) }
}

pub(crate) fn check_threshold(name: &'static str, value: f64) -> Result<(), Error> {
    if value >= 0.0 { Ok(()) } else { Err(Error::Threshold { name, value }) }
}
