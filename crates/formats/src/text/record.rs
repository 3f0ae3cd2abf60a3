//! Splitting text into records and cells. A record is a line, unless a quoted cell spans several.

use std::borrow::Cow;

use memchr::{memchr_iter, memchr3};

use super::{Delimiter, encoding};
use crate::limits::MAX_COLUMNS;
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, Debug)]
pub(super) struct Syntax {
    pub delimiter: Delimiter,
    /// ARFF also quotes with apostrophes, escapes with backslashes, and comments with `%`.
    pub is_arff: bool,
}

/// Where a cell is in its record, without its quotes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    start: u32,
    end: u32,
    pub is_quoted: bool,
}

/// How much text a record takes up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub bytes: usize,
    pub lines: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    UnclosedQuote { column: usize },
    TooManyCells,
}

/// Fills `cells` from the record that starts `text`. `None` if there is no whole record in it.
#[inline]
pub(super) fn split(
    text: &[u8],
    reaches_end: bool,
    syntax: Syntax,
    cells: &mut Vec<Span>,
) -> Result<Option<Extent>, Fault> {
    cells.clear();
    if text.is_empty() {
        return Ok(None);
    }
    let stop = memchr3(b'\n', b'\r', b'"', text).unwrap_or(text.len());
    let is_plain = text.get(stop) != Some(&b'"') && !syntax.is_arff && stop < MAX_COLUMNS;
    let Some(delimiter) = syntax.delimiter.byte().filter(|_| is_plain) else {
        return split_carefully(text, reaches_end, syntax, cells);
    };
    let mut start = 0;
    for end in memchr_iter(delimiter, &text[..stop]) {
        cells.push(Span::new(start, end, false));
        start = end + 1;
    }
    cells.push(Span::new(start, stop, false));
    Ok(past_line_end(text, stop, reaches_end).map(|bytes| Extent { bytes, lines: 1 }))
}

fn split_carefully(
    text: &[u8],
    reaches_end: bool,
    syntax: Syntax,
    cells: &mut Vec<Span>,
) -> Result<Option<Extent>, Fault> {
    let delimiter = syntax.delimiter.byte();
    let is_padding = |byte| matches!(byte, b' ' | b'\t') && Some(byte) != delimiter;
    let (first, second) = delimiter.map_or((b' ', b'\t'), |byte| (byte, byte));
    let ends_line = |byte| byte == b'\n' || byte == b'\r';
    let ends_cell = |byte| byte == first || byte == second || ends_line(byte);
    let at_line_end = |at: usize| text.get(at).is_none_or(|&byte| ends_line(byte));

    let (mut at, mut lines) = (0, 1);
    let is_remark = if syntax.is_arff { text.starts_with(b"%") } else { text.starts_with(b"# ") };
    loop {
        let start = find(text, at, |byte| !is_padding(byte));
        if syntax.is_arff && text.get(start) == Some(&b'%') {
            at = find(text, start, ends_line);
            break;
        }
        if delimiter.is_none() && at_line_end(start) {
            at = start;
            break;
        }
        if cells.len() == MAX_COLUMNS {
            return Err(Fault::TooManyCells);
        }
        let opens = |byte| !is_remark && (byte == b'"' || syntax.is_arff && byte == b'\'');
        if text.get(start).is_some_and(|&byte| opens(byte)) {
            let unclosed = Fault::UnclosedQuote { column: cells.len() };
            let Some(close) = closing_quote(text, start, syntax.is_arff) else {
                return if reaches_end { Err(unclosed) } else { Ok(None) };
            };
            let breaks = count_line_ends(&text[start..close]);
            lines += breaks;
            at = find(text, close + 1, ends_cell);
            cells.push(match text[close + 1..at].trim_ascii() {
                [] => Span::new(start + 1, close, true),
                // As in `"Big" Ben`. Across lines it is a stray quote that would swallow rows.
                _ if breaks == 0 => Span::new(start, at, false),
                _ => return Err(unclosed),
            });
        } else {
            at = find(text, start, ends_cell);
            cells.push(Span::new(start, at, false));
        }
        if at_line_end(at) {
            break;
        }
        at += 1;
    }
    Ok(past_line_end(text, at, reaches_end).map(|bytes| Extent { bytes, lines }))
}

#[inline]
fn find(text: &[u8], from: usize, wanted: impl Fn(u8) -> bool) -> usize {
    text[from..].iter().position(|&byte| wanted(byte)).map_or(text.len(), |offset| from + offset)
}

fn closing_quote(text: &[u8], open: usize, has_backslashes: bool) -> Option<usize> {
    let quote = text[open];
    let escape = if has_backslashes { b'\\' } else { quote };
    let mut at = open + 1;
    loop {
        at += memchr::memchr2(quote, escape, text.get(at..)?)?;
        if text[at] == quote && text.get(at + 1) != Some(&quote) {
            return Some(at);
        }
        at += 2;
    }
}

fn count_line_ends(text: &[u8]) -> u64 {
    let is_last_of_break = |&at: &usize| text[at] == b'\n' || text.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', text).filter(is_last_of_break).count() as u64
}

/// Where the line after the one that ends at `end` starts, if that can be told yet.
#[inline]
pub(super) fn past_line_end(text: &[u8], end: usize, reaches_end: bool) -> Option<usize> {
    match text[end..] {
        [] | [b'\r'] => reaches_end.then_some(text.len()),
        [b'\r', b'\n', ..] => Some(end + 2),
        _ => Some(end + 1),
    }
}

impl Span {
    #[inline]
    fn new(start: usize, end: usize, is_quoted: bool) -> Self {
        Self { start: start as u32, end: end as u32, is_quoted }
    }

    #[inline]
    pub(super) fn bytes(self, record: &[u8]) -> &[u8] {
        &record[self.start as usize..self.end as usize]
    }

    /// The cell's text, decoded, unescaped and trimmed.
    #[inline]
    pub(super) fn text(self, record: &[u8], syntax: Syntax) -> Cow<'_, str> {
        // A byte-order mark turns up in joined files, and Ctrl-Z at the end of DOS ones.
        let is_padding =
            |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a');
        let text: Cow<'_, str> = match encoding::lenient(self.bytes(record)) {
            Cow::Borrowed(text) => text.trim_matches(is_padding).into(),
            Cow::Owned(text) => text.trim_matches(is_padding).to_owned().into(),
        };
        match (self.is_quoted, syntax.is_arff) {
            (true, false) if text.contains('"') => text.replace("\"\"", "\"").into(),
            (true, true) => text.replace("\\'", "'").replace("\\\"", "\"").into(),
            _ => text,
        }
    }
}

impl Fault {
    pub(super) fn on_line(self, line: u64) -> Error {
        match self {
            Self::UnclosedQuote { column } => ErrorKind::Invalid.because(format!(
                "line {line}, column {column} (counting from 0): a quote opens here and is not \
                 closed; close or remove it"
            )),
            Self::TooManyCells => ErrorKind::TooLarge.because(format!(
                "line {line} has more than the limit of {MAX_COLUMNS} columns; put each point on \
                 a line of its own"
            )),
        }
    }
}
