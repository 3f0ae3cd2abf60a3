use std::io;
use std::path::{Path, PathBuf};

use hdbscan_tree::ReadError;

/// Why a page, a saved model or an export could not be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("cannot read {}: {cause}", path.display())]
    Io {
        path: PathBuf,
        #[source]
        cause: io::Error,
    },
    #[error("{}: {cause}", path.display())]
    Model { path: PathBuf, cause: ReadError },
    #[error("the model was fitted on {fitted} rows, but this file has {found}; give its input")]
    OtherInput { found: usize, fitted: usize },
    #[error("{0} (the model's columns are looked up by name, unless --columns picks others)")]
    OtherColumns(formats::Error),
    #[error("the model was not fitted on this embedding; cluster the embedding's own points")]
    OtherEmbedding,
    #[error("new points need coordinates, not distances")]
    NoCoordinates,
    #[error("a tree of {0} points has too many nodes to number in a table; write DOT")]
    TooManyNodes(usize),
    #[error(transparent)]
    Clustering(#[from] hdbscan_tree::Error),
    #[error(transparent)]
    File(#[from] formats::Error),
    #[error(transparent)]
    View(#[from] crate::ViewError),
    #[error(transparent)]
    Plot(#[from] plots::Error),
    #[error(transparent)]
    Prepare(#[from] embed::PrepareError),
}

impl Error {
    pub(crate) fn reading(path: &Path) -> impl FnOnce(io::Error) -> Self {
        |cause| Self::Io { path: path.to_owned(), cause }
    }
}
