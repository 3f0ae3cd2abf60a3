use std::io;
use std::path::{Path, PathBuf};

use types::{Cancelled, InputError};

use crate::MAX_SWEEP_ROWS;

/// Why a sweep, a suite or a report could not be had.
///
/// The crates that are built on sweeps share this type, so some variants arise only there.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("`{name}` is not an algorithm; use {known}")]
    UnknownAlgorithm { name: String, known: String },
    #[error("{algorithm} has no parameter `{name}`; it takes {known}")]
    UnknownParameter { algorithm: String, name: String, known: String },
    #[error("{name} of {algorithm} must be {expected}, not {found}")]
    ParameterValue { algorithm: String, name: &'static str, found: String, expected: String },
    #[error(
        "the sweep would have more than {MAX_SWEEP_ROWS} rows; \
         use fewer values, seeds or data sets, or split it"
    )]
    TooManyRows,
    #[error("two different algorithms on one data set are called `{name}`; rename one")]
    NameTaken { name: String },
    #[error("cannot rank: {0}")]
    Ranking(&'static str),
    #[error("`{name}` is not a built-in suite; use {known}, or the path of a TOML file")]
    UnknownSuite { name: String, known: String },
    #[error("cannot use the suite {}: {problem}", path.display())]
    Suite { path: PathBuf, problem: String },
    #[error("data set `{name}`: {problem}")]
    Data { name: String, problem: String },
    #[error("{setting} gives no labels: {reason}")]
    Failed { setting: String, reason: String },
    #[error(
        "{what} has version {found}, but this release reads up to {supported}; upgrade clusterbench"
    )]
    NewerVersion { what: String, found: u32, supported: u32 },
    #[error("`{name}` is not a data set of this suite; use {known}")]
    UnknownData { name: String, known: String },
    #[error("cannot share the work out: {0}")]
    Message(String),
    #[error("there is no store in {}; name the output folder of an earlier run", folder.display())]
    NoStore { folder: PathBuf },
    #[error("cannot use {}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("the points have {found} coordinates, but the scaling is for {expected}")]
    Dimensions { found: usize, expected: usize },
    #[error(transparent)]
    Input(#[from] InputError),
    #[cfg(feature = "formats")]
    #[error(transparent)]
    File(#[from] formats::Error),
    #[cfg(feature = "plots")]
    #[error(transparent)]
    Plot(#[from] plots::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Error {
    /// Whether the cause lies in what was asked for, and not in the machine or a cancellation.
    pub fn is_bad_input(&self) -> bool {
        match self {
            #[cfg(feature = "formats")]
            Self::File(error) => error.is_bad_input(),
            #[cfg(feature = "plots")]
            Self::Plot(_) => false,
            Self::Io { .. } | Self::Cancelled(_) => false,
            _ => true,
        }
    }

    pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        |cause| Self::Io { path: path.to_owned(), cause }
    }
}
