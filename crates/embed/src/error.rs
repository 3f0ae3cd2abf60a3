use types::Cancelled;

/// Why there is no embedding.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{name} is {value}; it must be {allowed}")]
    Parameter { name: &'static str, value: f64, allowed: &'static str },
    #[error("n_neighbors is {n_neighbors}, but there are only {rows} rows; lower it")]
    TooFewRows { n_neighbors: usize, rows: usize },
    #[error("n_neighbors is {wanted}, but the search found {searched}; search for the largest")]
    NarrowSearch { wanted: usize, searched: usize },
    #[error("row {row} is infinitely far from all fitted rows, so it has no place; leave it out")]
    UnconnectedRow { row: usize },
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
