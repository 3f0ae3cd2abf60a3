use types::Cancelled;

/// Why DBSCAN could not run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("eps is {eps}; it must be a finite distance above 0")]
    Eps { eps: f64 },
    #[error("min_samples is 0; it must be at least 1, as a point counts itself")]
    MinSamples,
    #[error("there are {weights} weights for {rows} rows; give one weight for each row")]
    WeightCount { weights: usize, rows: usize },
    #[error(
        "row {row} (counting from 0) has weight {weight}; weights must be finite and 0 or more"
    )]
    Weight { row: usize, weight: f64 },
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
