use types::Cancelled;

/// Why there is no tree, or no labels.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("max_ranking is {given}; for this many points it must be from 1 to {most}")]
    MaxRanking { given: usize, most: usize },
    #[error(
        "the size range has the limit {limit}; give a number of points, or a share of them \
         from 0 to 1"
    )]
    SizeLimit { limit: f64 },
    #[error("the size range is from {low} to {high} points, which is empty; put the lower first")]
    EmptySizeRange { low: usize, high: usize },
    #[error("there is no node or edge {number}: the tree has {count}, numbered from 0")]
    NoSuchNode { number: usize, count: usize },
    #[error("{len} points are too many; the most is {}", types::MAX_ROWS)]
    TooManyPoints { len: usize },
    #[error("edge {number} must join two separate trees of known points, at a weight of 0 or more")]
    NotAForest { number: usize },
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
