//! All that must be known to read the rows of a text table.

use super::Delimiter;
use super::record::{Extent, Syntax};
use crate::number::{Content, Decimal, is_spreadsheet_error};
use crate::table::Declared;

pub(crate) struct Layout {
    pub syntax: Syntax,
    pub decimal: Decimal,
    /// The text before the first row.
    pub preamble: Extent,
    pub columns: Vec<Heading>,
    pub hash_lines: HashLines,
}

pub(crate) struct Heading {
    pub name: Option<String>,
    pub is_numeric: bool,
    /// Whether it has whole numbers that floats would round.
    pub has_long_integers: bool,
    pub declared: Option<Declared>,
}

/// What the lines that start with `#` are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HashLines {
    Comments,
    Rows,
    RowsIfTheyFit,
}

impl HashLines {
    /// Text can start with `#`, and a number cannot.
    pub(crate) fn of(columns: &[Heading]) -> Self {
        match columns.first() {
            Some(first) if !first.is_numeric => Self::RowsIfTheyFit,
            _ => Self::Comments,
        }
    }
}

/// A line that starts with `#`, beside what the table's columns hold.
pub(crate) struct HashLine<'a> {
    pub first_cell: &'a str,
    pub contents: &'a [Content],
    pub delimiter: Delimiter,
}

impl HashLine<'_> {
    /// Whether the cells after the first are those of a row, be it a faulty one.
    pub(crate) fn fits(&self, numeric: impl ExactSizeIterator<Item = bool>) -> bool {
        // `# like this` is the usual start of a comment, and `#7` is not.
        let is_remark = self.first_cell.chars().nth(1).is_none_or(char::is_whitespace);
        let width = numeric.len();
        if self.delimiter == Delimiter::Space && is_remark || width == 1 {
            return !is_remark && self.contents.len() == 1;
        }
        let extra = self.contents.get(width..);
        if !extra.is_some_and(|extra| extra.iter().all(|&cell| cell == Content::Empty)) {
            let has_number = self.contents.contains(&Content::Number);
            return has_number && !is_remark && self.delimiter != Delimiter::Space;
        }
        // A spreadsheet pads a comment with empty cells.
        if is_remark && self.contents[1..].iter().all(|&cell| cell == Content::Empty) {
            return false;
        }
        let cells = self.contents.iter().zip(numeric).skip(1);
        let values: Vec<_> = cells.filter(|&(_, is_numeric)| is_numeric).collect();
        values.is_empty() || values.iter().any(|&(&cell, _)| cell != Content::Text)
    }
}

pub(super) fn opens_comment(first_cell: &str) -> bool {
    first_cell.starts_with('#') && !is_spreadsheet_error(first_cell)
}
