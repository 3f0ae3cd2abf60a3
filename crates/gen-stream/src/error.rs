use std::fmt;

use crate::Schedule;

/// What is wrong with a schedule, and where. It prints the schedule with a mark under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    text: String,
    position: usize,
}

/// What is wrong with a schedule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum ErrorKind {
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("this block is empty; name a cluster, a connection or n")]
    EmptyBlock,
    #[error("this bracket is never closed")]
    Unclosed,
    #[error("this number is too large")]
    TooLarge,
    #[error("this range runs backwards; put the lower core first")]
    BackwardRange,
    #[error("this block already has a duration; give only one")]
    SecondDuration,
    #[error("groups nest at most {} deep", Schedule::MAX_DEPTH)]
    TooDeep,
    #[error("there is no cluster {cluster}; the skeleton has clusters 0 to {last}")]
    UnknownCluster { cluster: usize, last: usize },
    #[error("there is no core {core} here; the cores are 0 to {last}")]
    UnknownCore { core: usize, last: usize },
    #[error("there is no such connection; the skeleton has {known}")]
    UnknownConnection { known: String },
    #[error(
        "nothing in this block has a share of the points; noise needs ratio_noise, and a \
         connection needs ratio_con"
    )]
    NoWeight,
    #[error("the part that repeats for ever lasts 0 points; give it a duration")]
    EmptyLoop,
}

/// A fault at a byte of the schedule's text.
pub(crate) type Fault = (usize, ErrorKind);

impl Error {
    pub(crate) fn new(text: &str, (byte, kind): Fault) -> Self {
        Self { kind, text: text.to_owned(), position: text[..byte].chars().count() }
    }

    /// What is wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// How many characters of the schedule come before the fault.
    pub fn position(&self) -> usize {
        self.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CONTEXT: usize = 36;
        let before = self.position.min(CONTEXT);
        let shown = self.text.chars().skip(self.position - before).take(2 * CONTEXT);
        let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        writeln!(f, "character {} of the schedule: {}", self.position + 1, self.kind)?;
        write!(f, "  {shown}\n  {:before$}^", "")
    }
}

impl std::error::Error for Error {}
