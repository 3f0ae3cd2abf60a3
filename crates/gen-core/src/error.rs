use types::{Cancelled, InputError};

/// Why a generator cannot make the data asked for.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{name} is {value}, but must be {expected}")]
    Parameter { name: &'static str, value: String, expected: String },
    #[error("{name} has {found} values, but needs {expected}: one for each {each}")]
    ListLength { name: &'static str, found: usize, expected: usize, each: &'static str },
    #[error(
        "there is no room for cluster {cluster}; raise domain_size or max_retry, lower min_dist, \
         or move its pos"
    )]
    NoRoomForCluster { cluster: usize },
    #[error(
        "there is no room for noise, which keeps clear of the cores; switch safety off, lower \
         min_dist or radius, or raise core_num or domain_size"
    )]
    NoRoomForNoise,
    #[error(
        "the connection from cluster {from} did not reach cluster {to} in {steps} steps; raise \
         con_momentum or con_min_dist, or bring con_step nearer to con_radius"
    )]
    LostConnection { from: usize, to: usize, steps: usize },
    #[error("{rows} points of {dim} coordinates do not fit in memory; write them to a file")]
    OutOfMemory { rows: usize, dim: usize },
    #[error("this is not a valid skeleton: {reason}")]
    InvalidSkeleton { reason: String },
    #[error(
        "the skeleton has format version {found}, but this release reads only up to version \
         {supported}; upgrade clusterbench"
    )]
    NewerSkeleton { found: u64, supported: u64 },
    #[error(transparent)]
    Points(#[from] InputError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
