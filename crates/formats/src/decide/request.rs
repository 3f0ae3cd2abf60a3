//! What the caller asks for, and the record of what was decided.

use std::cell::RefCell;
use std::fmt::Display;
use std::path::Path;

use log::Level;
use types::{Metric, Monitor};

use crate::Result;
use crate::array::Entry;
use crate::location::is_standard_stream;
use crate::names::{self, Names};
use crate::number::Decimal;
use crate::text::Delimiter;
use crate::unpack::{Context, UnpackLimit};

/// What the caller has settled. [`Reader`](crate::Reader) documents each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub columns: Vec<String>,
    pub columns_may_be_nameless: bool,
    pub truth_column: Option<String>,
    pub set_aside: Vec<String>,
    pub numbers_set_aside: Vec<String>,
    pub skip_invalid: bool,
    pub precomputed: bool,
    pub metric: Metric,
    pub standardized: bool,
    pub keep_columns: bool,
    pub transpose: Option<bool>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    pub header: Option<bool>,
    pub comments: Option<bool>,
    pub backslash_escapes: Option<bool>,
    pub encoding: Option<String>,
    pub skip_lines: usize,
    pub limit: UnpackLimit,
    pub monitor: Monitor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Points,
    Distances,
    Labels,
    Table,
}

/// In the order in which they are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Format,
    Array,
    Encoding,
    Delimiter,
    Quotes,
    Decimal,
    Header,
    Rows,
    Columns,
}

#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub topic: Topic,
    pub level: Level,
    /// What was chosen and why, then the flag that changes it.
    pub text: String,
}

/// One reading of one file.
pub(crate) struct Request<'a> {
    pub options: &'a Options,
    pub path: &'a Path,
    pub purpose: Purpose,
    pub context: Context,
    /// Whether the caller shows the decisions itself, so that they are not logged.
    pub is_describing: bool,
    pub decisions: RefCell<Vec<Decision>>,
    /// The arrays that there were to choose from, each with what became of it.
    pub arrays: RefCell<Vec<(Entry, &'static str)>>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(options: &'a Options, path: &'a Path, purpose: Purpose) -> Self {
        let context = Context::new(options.monitor.clone(), options.limit);
        let (decisions, arrays) = Default::default();
        Self { options, path, purpose, context, is_describing: false, decisions, arrays }
    }

    pub(crate) fn title(&self) -> &'a Path {
        if is_standard_stream(self.path) { "standard input".as_ref() } else { self.path }
    }

    /// Reports a choice that was given, or that the file leaves in no doubt.
    pub(crate) fn state(&self, topic: Topic, text: impl Display) {
        self.report(topic, Level::Debug, text.to_string());
    }

    /// Reports a choice that the user may not expect.
    pub(crate) fn note(&self, topic: Topic, text: impl Display) {
        self.report(topic, Level::Info, text.to_string());
    }

    /// Reports a choice that may well be wrong.
    pub(crate) fn warn(&self, topic: Topic, text: impl Display) {
        self.report(topic, Level::Warn, text.to_string());
    }

    fn report(&self, topic: Topic, level: Level, text: String) {
        if !self.is_describing {
            log::log!(level, "{}: {text}", self.title().display());
        }
        self.decisions.borrow_mut().push(Decision { topic, level, text });
    }

    pub(crate) fn skips_invalid(&self) -> bool {
        self.options.skip_invalid && matches!(self.purpose, Purpose::Points | Purpose::Table)
    }

    pub(crate) fn wants_points(&self) -> bool {
        self.purpose == Purpose::Points
    }

    pub(crate) fn wants_labels(&self) -> bool {
        self.purpose == Purpose::Labels
    }

    /// Whether labels would be read from a column of this name.
    pub(super) fn may_hold_labels(&self, name: &str) -> bool {
        let wanted = self.options.truth_column.as_ref();
        wanted.map_or(names::means_label(name), |wanted| wanted.eq_ignore_ascii_case(name))
    }

    /// The coordinates, if the caller has named them.
    pub(super) fn chosen(&self, names: &Names<'_>) -> Result<Option<Vec<usize>>> {
        let groups = self.options.columns.iter().map(|wanted| names.find_several(wanted));
        let chosen = groups.collect::<Result<Vec<_>>>()?.concat();
        Ok(Some(chosen).filter(|chosen| !chosen.is_empty()))
    }

    pub(super) fn set_aside(&self, names: &Names<'_>) -> Result<Vec<usize>> {
        let Options { truth_column, set_aside, numbers_set_aside, .. } = self.options;
        let all = truth_column.iter().chain(set_aside).chain(numbers_set_aside);
        all.map(|wanted| names.find(wanted)).collect()
    }
}
