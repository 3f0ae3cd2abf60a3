//! Splitting text into records and cells. A record is a line, unless a quoted cell spans several.

use std::borrow::Cow;
use std::ops::AddAssign;

use super::{Delimiter, swar};
use crate::limits::MAX_COLUMNS;
use crate::number::Decimal;
use crate::{Error, ErrorKind, encoding};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Syntax {
    pub delimiter: Delimiter,
    /// Whether a quote inside a quoted cell is written `\"`, as R and Spark do.
    pub has_backslashes: bool,
    /// ARFF also quotes with apostrophes, comments with `%`, and may end a row in a `{weight}`.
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
pub(crate) struct Extent {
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
    let delimiter = syntax.delimiter.byte();
    let is_padding = |byte| matches!(byte, b' ' | b'\t') && Some(byte) != delimiter;
    let (first, second) = delimiter.map_or((b' ', b'\t'), |byte| (byte, byte));
    let ends_line = |byte| byte == b'\n' || byte == b'\r';
    let cell_end = |from| {
        let end = swar::find(text, from, [first, second, b'\n', b'\r']);
        if syntax.is_arff { arff_cell_end(text, from, end) } else { end }
    };
    let at_line_end = |at: usize| text.get(at).is_none_or(|&byte| ends_line(byte));

    let (mut at, mut lines) = (0, 1);
    // In what may be a comment, a quote counts only if it is closed on its line.
    let remark = text.starts_with(b"# ").then(|| &text[..find(text, 0, ends_line)]);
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
        let opens = |byte| {
            (byte == b'"' || syntax.is_arff && byte == b'\'')
                && remark.is_none_or(|line| closing_quote(line, start, syntax).is_some())
        };
        if text.get(start).is_some_and(|&byte| opens(byte)) {
            let unclosed = Fault::UnclosedQuote { column: cells.len() };
            let Some((close, breaks)) = closing_quote(text, start, syntax) else {
                return if reaches_end { Err(unclosed) } else { Ok(None) };
            };
            lines += breaks;
            at = cell_end(close + 1);
            cells.push(match text[close + 1..at].trim_ascii() {
                [] => Span::new(start + 1, close, true),
                // As in `"Big" Ben`. Across lines it is a stray quote that would swallow rows.
                _ if breaks == 0 => Span::new(start, at, false),
                _ => return Err(unclosed),
            });
        } else {
            at = cell_end(start);
            cells.push(Span::new(start, at, false));
        }
        if at_line_end(at) {
            break;
        }
        at += usize::from(!syntax.is_arff || !matches!(text[at], b'%' | b'{'));
    }
    Ok(past_line_end(text, at, reaches_end).map(|bytes| Extent { bytes, lines }))
}

#[inline]
fn find(text: &[u8], from: usize, wanted: impl Fn(u8) -> bool) -> usize {
    text[from..].iter().position(|&byte| wanted(byte)).map_or(text.len(), |offset| from + offset)
}

/// A comment or a weight needs no delimiter before it.
#[cold]
fn arff_cell_end(text: &[u8], from: usize, end: usize) -> usize {
    let ends_cell = |&at: &usize| text[at] == b'%' || text[at] == b'{' && at > from;
    (from..end).find(ends_cell).unwrap_or(end)
}

/// Where a quote is closed, and the number of line breaks before that.
pub(super) fn closing_quote(text: &[u8], open: usize, syntax: Syntax) -> Option<(usize, u64)> {
    let quote = text[open];
    let escape = if syntax.has_backslashes { b'\\' } else { quote };
    let (mut at, mut breaks) = (open + 1, 0);
    loop {
        at = swar::find(text, at, [quote, escape, b'\n', b'\r']);
        match text[at..] {
            [] => return None,
            [b'\r', b'\n', ..] | [b'\\', b'\n' | b'\r', ..] | [b'\\'] => {}
            [b'\r' | b'\n', ..] => breaks += 1,
            [first, second, ..] if first != quote || second == quote => at += 1,
            _ => return Some((at, breaks)),
        }
        at += 1;
    }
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

impl AddAssign for Extent {
    fn add_assign(&mut self, next: Self) {
        (self.bytes, self.lines) = (self.bytes + next.bytes, self.lines + next.lines);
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

    /// The cell's number, if it is finite and plainly spelled.
    #[inline]
    pub(super) fn plain_number(self, record: &[u8], decimal: Decimal) -> Option<f64> {
        let (rest, len) = (&record[self.start as usize..], (self.end - self.start) as usize);
        swar::number(rest, len, decimal.byte())
            .or_else(|| decimal.parse_plain(&rest[..len]).filter(|value| value.is_finite()))
    }

    /// The cell's text, if it is that as it stands.
    #[inline]
    pub(super) fn plain_text(self, record: &[u8]) -> Option<&str> {
        let bytes = self.bytes(record);
        let is_plain = bytes.first()?.is_ascii_graphic()
            && bytes.last()?.is_ascii_graphic()
            && !(self.is_quoted && bytes.iter().any(|byte| matches!(byte, b'"' | b'\\')));
        str::from_utf8(bytes).ok().filter(|_| is_plain)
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
        match (self.is_quoted, syntax.has_backslashes) {
            (true, false) if text.contains('"') => text.replace("\"\"", "\"").into(),
            (true, true) if text.contains(['"', '\\']) => unescaped(&text, syntax).into(),
            _ => text,
        }
    }
}

/// R escapes only quotes, so any other backslash stands for itself. ARFF escapes more.
pub(super) fn unescaped(text: &str, syntax: Syntax) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        let escaped = match (letter, letters.peek()) {
            ('\\' | '"', Some('"')) => Some('"'),
            ('\\', Some(&next @ ('\'' | '\\' | '%'))) if syntax.is_arff => Some(next),
            ('\\', Some('n')) if syntax.is_arff => Some('\n'),
            ('\\', Some('t')) if syntax.is_arff => Some('\t'),
            _ => None,
        };
        if escaped.is_some() {
            letters.next();
        }
        plain.push(escaped.unwrap_or(letter));
    }
    plain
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
