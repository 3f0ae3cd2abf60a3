//! What separates the cells of a text table, how they are quoted, and what marks the fractions.

use std::cmp::Reverse;
use std::io::Read;

use super::{Request, Topic, rows};
use crate::error::quoted;
use crate::number::{Content, Decimal};
use crate::text::{Delimiter, Record, Sample, Syntax, Window};
use crate::{ErrorKind, Result};

/// The first records, split in the way that makes the most sense.
pub(crate) fn sample<'a>(
    window: &'a Window<impl Read>,
    request: &Request<'_>,
) -> Result<Sample<'a>> {
    let sample = match request.options.delimiter {
        Some(delimiter) => split(window, delimiter, request),
        None => best_split(window, request)?,
    };
    let Syntax { delimiter, has_backslashes, .. } = sample.syntax;
    if sample.width > 1 || request.options.delimiter.is_some() {
        request.state(
            Topic::Delimiter,
            format!("cells are parted by {delimiter}s; --delimiter names another"),
        );
    }
    if has_backslashes {
        let text =
            "a quote within quotes is written \\\"; pass --backslash-escapes no if it is doubled";
        request.state(Topic::Quotes, text);
    }
    Ok(sample)
}

fn best_split<'a>(window: &'a Window<impl Read>, request: &Request<'_>) -> Result<Sample<'a>> {
    let options = request.options;
    let split = |delimiter| split(window, delimiter, request);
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

/// Splits at one delimiter, with the kind of escape that leaves fewer rows broken.
fn split<'a>(
    window: &'a Window<impl Read>,
    delimiter: Delimiter,
    request: &Request<'_>,
) -> Sample<'a> {
    let split = |has_backslashes| {
        let mut sample = Sample::new(window, Syntax { delimiter, has_backslashes, is_arff: false });
        rows::admit_hash_rows(&mut sample, request);
        sample
    };
    let doubled = split(request.options.backslash_escapes.unwrap_or(false));
    if request.options.backslash_escapes.is_some() {
        return doubled;
    }
    let is_from_r = doubled.records.first().is_some_and(|first| {
        first.cells.len() + 1 == doubled.width && first.are_quoted.iter().all(|&it| it)
    });
    if !is_from_r && memchr::memmem::find(window.bytes(), br#"\""#).is_none() {
        return doubled;
    }
    // R's `write.table` escapes with backslashes, even if none shows in the sample.
    let escaped = split(true);
    let is_better = broken_rows(&escaped) < broken_rows(&doubled) + usize::from(is_from_r);
    if is_better { escaped } else { doubled }
}

fn broken_rows(sample: &Sample<'_>) -> usize {
    let is_broken = |record: &&Record<'_>| {
        let mut cells = record.cells.iter().zip(&record.are_quoted);
        record.cells.len() != sample.width
            || cells.any(|(cell, &is_quoted)| !is_quoted && cell.contains('"'))
    };
    let spans_lines =
        |record: &&Record<'_>| record.cells.iter().any(|cell| cell.contains(['\n', '\r']));
    let lost = if sample.fault.is_some() { usize::MAX / 2 } else { 0 };
    lost + sample.records.iter().filter(|record| is_broken(record) || spans_lines(record)).count()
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
        !record.is_comment && record.cells.len() == 1 && request.options.header != Some(false)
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

pub(crate) fn decimal(sample: &Sample<'_>, request: &Request<'_>) -> Result<Decimal> {
    let decimal = request.options.decimal.map_or_else(|| usual_mark(sample, request), Ok)?;
    request.state(
        Topic::Decimal,
        format!("fractions follow a {decimal}; --decimal names the other mark"),
    );
    Ok(decimal)
}

/// The mark that more cells need. Cells such as `1,234` suit both, and have no say.
fn usual_mark(sample: &Sample<'_>, request: &Request<'_>) -> Result<Decimal> {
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
            request.warn(
                Topic::Decimal,
                format_args!("{doubt}; it is read as a fraction unless --decimal comma"),
            );
        }
    }
    Ok(if commas > points { Decimal::Comma } else { Decimal::Point })
}
