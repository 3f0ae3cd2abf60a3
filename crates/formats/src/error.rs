use std::fmt::{self, Display};
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use types::{Cancelled, InputError};

use crate::Result;

/// Why a file could not be read or written. Its message names the file, the cause and the remedy.
///
/// Where the machine is at fault, the [`io::Error`] is also its `source`.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    path: Option<PathBuf>,
    message: String,
    source: Option<Arc<io::Error>>,
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file could not be opened or read.
    Unreadable,
    /// The file breaks the rules of its own format, or is cut short.
    Damaged,
    /// The format, or something in the file, is of a sort that is not handled.
    Unsupported,
    /// The file could mean more than one thing.
    Ambiguous,
    /// A cell or a row cannot be used.
    Invalid,
    /// A column or an array that is needed is not there.
    Missing,
    /// The file is beyond a limit, or does not fit in memory.
    TooLarge,
    /// The name of an output cannot be used.
    Destination,
    /// Writing failed, as on a full disk.
    Write,
    /// Whoever was reading the output has gone.
    BrokenPipe,
    /// The work was cancelled through its [`Monitor`](types::Monitor).
    Cancelled,
}

impl Error {
    /// The sort of error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether the remedy lies in the input or the options, and not in the machine.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self.kind, ErrorKind::Write | ErrorKind::BrokenPipe | ErrorKind::Cancelled)
    }

    /// Names the file, unless one has been named already.
    pub(crate) fn at(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// Names the array of a file that holds several.
    pub(crate) fn in_array(self, name: &str) -> Self {
        Self { message: format!("array {}: {}", quoted(name), self.message), ..self }
    }

    /// Goes on with a further remedy.
    pub(crate) fn and(self, more: &str) -> Self {
        Self { message: self.message + more, ..self }
    }

    pub(crate) fn damaged(format: &str, detail: impl Display) -> Self {
        ErrorKind::Damaged.because(format!(
            "this {format} file is damaged or cut short ({detail}); copy or save it again"
        ))
    }

    pub(crate) fn reading(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                ErrorKind::Unreadable.because("there is no such file; check the path")
            }
            io::ErrorKind::IsADirectory => {
                ErrorKind::Unreadable.because("this is a folder; name a file in it")
            }
            _ => ErrorKind::Unreadable.because(format!("cannot be read: {error}")),
        })
    }

    pub(crate) fn writing(error: io::Error) -> Self {
        use io::ErrorKind as Io;
        error.downcast().unwrap_or_else(|error| {
            let (kind, remedy) = match error.kind() {
                Io::BrokenPipe => (ErrorKind::BrokenPipe, ""),
                Io::NotFound | Io::NotADirectory => {
                    (ErrorKind::Destination, "; make its folder first")
                }
                Io::InvalidFilename => (ErrorKind::Destination, "; choose another name"),
                Io::StorageFull | Io::QuotaExceeded | Io::FileTooLarge => {
                    (ErrorKind::Write, "; free some space or write elsewhere")
                }
                _ => (ErrorKind::Write, "; write elsewhere"),
            };
            let ours = kind.because(format!("cannot be written: {error}{remedy}"));
            Self { source: (!ours.is_bad_input()).then(|| Arc::new(error)), ..ours }
        })
    }
}

impl ErrorKind {
    pub(crate) fn because(self, message: impl Into<String>) -> Error {
        Error { kind: self, path: None, message: message.into(), source: None }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => write!(f, "{}: {}", path.display(), self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_deref().map(|source| source as _)
    }
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        ErrorKind::Cancelled.because(cancelled.to_string())
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        ErrorKind::Invalid.because(error.to_string())
    }
}

/// Runs another crate's parser, which a damaged file may drive into a panic.
pub(crate) fn contained<T>(format: &str, parse: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(parse))
        .unwrap_or_else(|_| Err(Error::damaged(format, "its structure is inconsistent")))
}

/// Text from a file as a message shows it.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", printable(text))
}

/// The text, kept short and unable to steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::new();
    for (count, letter) in text.chars().enumerate().take(LONGEST + 1) {
        match letter {
            _ if count == LONGEST => shown.push('…'),
            _ if letter.is_control() => shown.extend(letter.escape_default()),
            _ => shown.push(letter),
        }
    }
    shown
}

/// The first few of `items`, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let first = items.by_ref().take(12).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}
