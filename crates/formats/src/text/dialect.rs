//! Finding out what separates the cells, and what marks the fractions.

use std::cmp::Reverse;
use std::fmt;
use std::io::Read;
use std::str::FromStr;

use super::record::Syntax;
use super::sample::{Record, Sample};
use super::window::Window;
use super::{Content, Decimal};
use crate::error::quoted;
use crate::read::Request;
use crate::{Error, ErrorKind, Result};

/// What separates the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delimiter {
    /// `,`
    Comma,
    /// `;`
    Semicolon,
    /// One tab.
    Tab,
    /// `|`
    Pipe,
    /// Any run of spaces and tabs.
    Space,
}

impl Delimiter {
    const ALL: [Self; 5] = [Self::Comma, Self::Semicolon, Self::Tab, Self::Pipe, Self::Space];

    #[inline]
    pub(super) fn byte(self) -> Option<u8> {
        match self {
            Self::Comma => Some(b','),
            Self::Semicolon => Some(b';'),
            Self::Tab => Some(b'\t'),
            Self::Pipe => Some(b'|'),
            Self::Space => None,
        }
    }
}

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "," | "comma" => Ok(Self::Comma),
            ";" | "semicolon" => Ok(Self::Semicolon),
            "\t" | "\\t" | "tab" => Ok(Self::Tab),
            "|" | "pipe" => Ok(Self::Pipe),
            " " | "space" => Ok(Self::Space),
            _ => Err(ErrorKind::Unsupported.because(format!(
                "{} is not a delimiter; use comma, semicolon, tab, pipe or space",
                quoted(text)
            ))),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Comma => "comma",
            Self::Semicolon => "semicolon",
            Self::Tab => "tab",
            Self::Pipe => "pipe",
            Self::Space => "space",
        })
    }
}

/// Splits the first records at each delimiter, and keeps the split that makes the most sense.
pub(super) fn best_sample<'a>(
    window: &'a Window<impl Read>,
    request: &Request<'_>,
) -> Result<Sample<'a>> {
    let options = request.text_options();
    let split = |delimiter| Sample::new(window, Syntax { delimiter, is_arff: false });
    if let Some(delimiter) = options.delimiter {
        return Ok(split(delimiter));
    }
    let occurs = |delimiter: &Delimiter| match delimiter.byte() {
        Some(byte) => memchr::memchr(byte, window.bytes()).is_some(),
        None => memchr::memchr2(b' ', b'\t', window.bytes()).is_some(),
    };
    let best = (Delimiter::ALL.into_iter().filter(occurs).map(split))
        .filter(|sample| is_plausible(sample, request))
        .min_by_key(|sample| Reverse(digits_explained(sample)));
    let has_decimal_commas = options.decimal == Some(Decimal::Comma);
    match best {
        Some(sample) if sample.syntax.delimiter != Delimiter::Comma => Ok(sample),
        Some(sample) if !could_be_one_column(&sample) => Ok(sample),
        _ if has_decimal_commas => Ok(split(Delimiter::Semicolon)),
        Some(sample) if options.decimal.is_none() => check_two_columns(sample, request),
        Some(sample) => Ok(sample),
        None => Ok(split(Delimiter::Comma)),
    }
}

fn is_plausible(sample: &Sample<'_>, request: &Request<'_>) -> bool {
    let numeric = sample.numeric.iter().filter(|&&is_numeric| is_numeric).count();
    // Spaces also part the words of a sentence, and of a label such as `type 2`.
    let could_be_words = sample.syntax.delimiter == Delimiter::Space
        && (numeric == 0 && sample.records.len() > 1
            || request.wants_labels() && sample.width == 2 && !sample.numeric[0]);
    sample.width > 1 && !could_be_words || sample.width == 0 && sample.fault.is_some()
}

/// The wrong delimiter leaves digits stranded in cells that are not numbers.
fn digits_explained(sample: &Sample<'_>) -> usize {
    let in_row = |row: &Record<'_>| -> usize {
        let is_number = |&at: &usize| sample.numeric[at] && row.contents[at] == Content::Number;
        let digits = |at: usize| row.cells[at].bytes().filter(u8::is_ascii_digit).count();
        (0..sample.width).filter(is_number).map(digits).sum()
    };
    // Samples of wide rows end at different lines, so only the first few rows can be compared.
    let rows = if sample.width > 100 { 2 } else { usize::MAX };
    sample.rows().take(rows).map(in_row).sum()
}

/// Whether rows such as `1,25` could each be one number with a decimal comma.
fn could_be_one_column(sample: &Sample<'_>) -> bool {
    let is_halves = |row: &Record<'_>| {
        !row.cells[1].is_empty()
            && !row.cells[0].contains('.')
            && Decimal::Comma.parse(&row.cells.join(",")).is_some()
    };
    sample.width == 2 && sample.rows().all(is_halves)
}

/// Such rows are two whole numbers, unless a lone name above them or a leading zero casts doubt.
fn check_two_columns<'a>(sample: Sample<'a>, request: &Request<'_>) -> Result<Sample<'a>> {
    let above = sample.records.iter().take_while(|record| !record.has_number()).last();
    let has_one_name = above.is_some_and(|record| {
        !record.is_comment
            && record.cells.len() == 1
            && request.text_options().header != Some(false)
    });
    let has_two_names = above.is_some_and(|record| record.cells.len() == 2);
    let is_padded = |row: &&Record<'_>| row.cells[1].len() > 1 && row.cells[1].starts_with('0');
    let doubtful = sample.rows().find(|row| has_one_name || !has_two_names && is_padded(row));
    if let Some(row) = doubtful {
        return Err(ErrorKind::Ambiguous.because(format!(
            "line {}: {} could be two columns, or one number with a decimal comma; \
             pass --delimiter comma or --decimal comma",
            row.line,
            quoted(&row.cells.join(","))
        )));
    }
    Ok(sample)
}

/// The mark that more cells need. Cells such as `1,234` suit both, and have no say.
pub(super) fn decimal(sample: &Sample<'_>, request: &Request<'_>) -> Result<Decimal> {
    if let Some(decimal) = request.text_options().decimal {
        return Ok(decimal);
    }
    let (mut points, mut commas, mut doubtful) = (0, 0, None);
    for row in sample.rows() {
        for (column, cell) in row.cells.iter().enumerate().filter(|&(at, _)| sample.numeric[at]) {
            match Decimal::ALL.map(|mark| mark.parse(cell)) {
                [Some(_), None] => points += 1,
                [None, Some(_)] => commas += 1,
                [Some(a), Some(b)] if a.total_cmp(&b).is_ne() => {
                    doubtful = doubtful.filter(|&(_, _, seen): &(_, _, &str)| seen.contains(','));
                    doubtful.get_or_insert((row.line, column, cell));
                }
                _ => {}
            }
        }
    }
    if let (0, 0, Some((line, column, cell))) = (points, commas, doubtful) {
        let doubt = format!(
            "line {line}, column {column} (counting from 0): the mark in {} could start a \
             fraction or group thousands",
            quoted(cell)
        );
        if cell.contains(',') {
            let message = format!("{doubt}; pass --decimal comma or --decimal point");
            return Err(ErrorKind::Ambiguous.because(message));
        }
        // Three decimal places would also be written for a whole number.
        let is_whole = |row: &Record<'_>| row.cells[column].parse::<i16>().is_ok();
        if sample.syntax.delimiter == Delimiter::Semicolon || sample.rows().any(is_whole) {
            request.warn(format_args!("{doubt}; it is read as a fraction unless --decimal comma"));
        }
    }
    Ok(if commas > points { Decimal::Comma } else { Decimal::Point })
}
