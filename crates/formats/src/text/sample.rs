//! The first records of a file, split in one possible way.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Read;

use super::layout::opens_comment;
use super::record::{self, Extent, Syntax};
use super::window::Window;
use crate::Error;
use crate::number::{Content, Tally};

const MAX_RECORDS: usize = 200;
const MAX_CELLS: usize = 100_000;

pub(crate) struct Sample<'a> {
    pub syntax: Syntax,
    /// Every record that is not blank.
    pub records: Vec<Record<'a>>,
    /// The number of cells that rows of data mostly have.
    pub width: usize,
    /// For each of those columns, whether it mostly holds numbers.
    pub numeric: Vec<bool>,
    /// The text that the records take up.
    pub extent: Extent,
    /// Why the sample ends early, if it does.
    pub fault: Option<Error>,
}

pub(crate) struct Record<'a> {
    /// The text between the start of the window and this record.
    pub before: Extent,
    pub line: u64,
    pub cells: Vec<Cow<'a, str>>,
    pub contents: Vec<Content>,
    pub are_quoted: Vec<bool>,
    pub is_comment: bool,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(window: &'a Window<impl Read>, syntax: Syntax) -> Self {
        let mut sample = Self {
            syntax,
            records: Vec::new(),
            width: 0,
            numeric: Vec::new(),
            extent: Extent::default(),
            fault: None,
        };
        sample.split(window);
        sample.measure();
        sample
    }

    /// The records that are surely data: those of the usual width with a number, if there are any.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &Record<'a>> + Clone {
        self.candidates().filter(|record| record.cells.len() == self.width)
    }

    fn candidates(&self) -> impl Iterator<Item = &Record<'a>> + Clone {
        let records = self.records.iter().filter(|record| !record.is_comment);
        let has_numbers = records.clone().any(Record::has_number);
        records.filter(move |record| record.has_number() || !has_numbers)
    }

    fn split(&mut self, window: &'a Window<impl Read>) {
        let (mut spans, mut rows, mut cells_seen) = (Vec::new(), 0, 0);
        while rows < MAX_RECORDS
            && (cells_seen < MAX_CELLS || rows < 3 && cells_seen < 30 * MAX_CELLS)
        {
            let (before, line) = (self.extent, window.line() + self.extent.lines);
            let text = &window.bytes()[before.bytes..];
            let extent = match record::split(text, window.reaches_end(), self.syntax, &mut spans) {
                Ok(Some(extent)) => extent,
                Ok(None) => break,
                Err(fault) => {
                    self.fault = Some(fault.on_line(line));
                    break;
                }
            };
            self.extent += extent;
            let cells: Vec<_> = spans.iter().map(|span| span.text(text, self.syntax)).collect();
            if cells.iter().all(|cell| cell.is_empty()) {
                continue;
            }
            let is_comment = !spans[0].is_quoted && opens_comment(&cells[0]);
            let contents = cells.iter().map(|cell| Content::of(cell)).collect();
            let are_quoted = spans.iter().map(|span| span.is_quoted).collect();
            rows += usize::from(!is_comment);
            cells_seen += cells.len();
            self.records.push(Record { before, line, cells, contents, are_quoted, is_comment });
        }
    }

    /// Finds the width and the columns of numbers from the records that are no comments.
    pub(crate) fn measure(&mut self) {
        let mut votes = BTreeMap::<_, (usize, usize)>::new();
        for (position, record) in self.candidates().enumerate() {
            // Between widths that are equally common, the one seen first wins, unless in a title.
            let precedence = if record.has_text() { 0 } else { usize::MAX - position };
            let (count, best) = votes.entry(record.cells.len()).or_default();
            (*count, *best) = (*count + 1, precedence.max(*best));
        }
        self.width = votes.into_iter().max_by_key(|&(_, vote)| vote).map_or(0, |(width, _)| width);
        let rows: Vec<_> = self.rows().collect();
        let tally = |column| rows.iter().map(|row| row.contents[column]).collect::<Tally>();
        self.numeric = (0..self.width).map(|column: usize| tally(column).is_numeric()).collect();
    }
}

impl Record<'_> {
    /// The number of cells, up to the last that is not empty.
    pub(crate) fn filled(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub(crate) fn has_number(&self) -> bool {
        self.contents.contains(&Content::Number)
    }

    pub(crate) fn has_text(&self) -> bool {
        self.contents.contains(&Content::Text)
    }
}
