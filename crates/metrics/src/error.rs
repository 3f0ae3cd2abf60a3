use types::Cancelled;

use crate::Score;

/// Why a clustering could not be scored.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("`{0}` is not a score; use {names}", names = score_names())]
    UnknownScore(String),
    #[error("`{0}` is not a noise policy; use label, drop or singletons")]
    UnknownNoise(String),
    #[error("{0} compares with true labels; give them, or choose a score that needs none")]
    NeedsTruth(Score),
    #[error("{0} measures the data; give the points that were clustered")]
    NeedsInput(Score),
    #[error("{0} needs coordinates; from distances alone, use silhouette, dunn or dbcv")]
    NeedsCoordinates(Score),
    #[error("dbcv depends on the dimension, which distances do not tell; give it, at least 1")]
    NeedsDimension,
    #[error("there are {labels} labels for {rows} rows; give one label for each row")]
    LabelCount { labels: usize, rows: usize },
    #[error("there are {labels} labels but {truth} true labels; give one of each for each row")]
    TruthCount { labels: usize, truth: usize },
    #[error(transparent)]
    Space(#[from] spatial::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

fn score_names() -> String {
    Score::ALL.iter().map(|score| score.name()).collect::<Vec<_>>().join(", ")
}
