use std::io;
use std::path::PathBuf;

use types::Cancelled;

/// Why constraints could not be read, or radar frames not evaluated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error(
        "`{0}` is not a method; use eom, dbscan_star, b3f_PERCENT (0 to 100), or constraint, \
         constraint+e or e+constraint, with or without _best"
    )]
    UnknownMethod(String),
    #[error("cannot list {}: {cause}", path.display())]
    Io {
        path: PathBuf,
        #[source]
        cause: io::Error,
    },
    #[error("{} has no frames; give a folder of CSV files, or of such folders", .0.display())]
    NoFrames(PathBuf),
    #[error("frame {0} has no detections; remove it")]
    EmptyFrame(String),
    #[error("there is no frame {name}; give a file name without its extension, such as {example}")]
    UnknownFrame { name: String, example: String },
    #[error("several scenes have a frame {0}; give SCENE/{0}")]
    AmbiguousFrame(String),
    #[error(
        "frame {frame} has {divisible} clusters that could be divided, which is too many \
         alternatives to try; leave out the _best methods"
    )]
    TooManyAlternatives { frame: String, divisible: usize },
    #[error("cannot use the constraints {}: {problem}", path.display())]
    Constraints { path: PathBuf, problem: String },
    #[error("column `{column}` holds {value}, but a motion code is a whole number")]
    MotionCode { column: String, value: f64 },
    #[error(transparent)]
    Clustering(#[from] hdbscan_tree::Error),
    #[error(transparent)]
    Score(#[from] metrics::Error),
    #[error(transparent)]
    File(#[from] formats::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
