use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use types::Cancelled;

/// Why a stage, or one of its files or settings, failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{0}")]
    Parameter(String),
    #[error("{}: {problem}", path.display())]
    Content { path: PathBuf, problem: String },
    #[error("there is no {what} in {}; {remedy}", folder.display())]
    Missing { what: String, folder: PathBuf, remedy: String },
    #[error("{setting}: {reason}")]
    Setting { setting: String, reason: String },
    #[error(transparent)]
    Pipeline(#[from] sweep::Error),
    #[error(transparent)]
    File(#[from] formats::Error),
    #[error(transparent)]
    Plot(#[from] plots::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Error {
    /// Whether the cause lies in the files or the settings, and not in the machine or a
    /// cancellation.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Pipeline(error) => error.is_bad_input(),
            Self::File(error) => error.is_bad_input(),
            Self::Plot(_) | Self::Cancelled(_) => false,
            _ => true,
        }
    }

    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        |cause| sweep::Error::Io { path: path.to_owned(), cause }.into()
    }

    pub(crate) fn content(path: &Path, problem: impl Display) -> Self {
        Self::Content { path: path.to_owned(), problem: problem.to_string() }
    }

    pub(crate) fn missing(what: impl Display, folder: &Path, remedy: impl Display) -> Self {
        let (what, remedy) = (what.to_string(), remedy.to_string());
        Self::Missing { what, folder: folder.to_owned(), remedy }
    }

    pub(crate) fn setting(setting: impl Display, reason: impl Display) -> Self {
        Self::Setting { setting: setting.to_string(), reason: reason.to_string() }
    }
}
