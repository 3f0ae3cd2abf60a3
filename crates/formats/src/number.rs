//! Numbers as people and spreadsheets write them.

use std::fmt;
use std::str::FromStr;

use crate::error::quoted;
use crate::{Error, ErrorKind};

/// The mark before a number's fraction. The other one may group its thousands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    #[default]
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    pub(crate) const ALL: [Self; 2] = [Self::Point, Self::Comma];

    #[inline]
    pub(crate) fn byte(self) -> u8 {
        if self == Self::Point { b'.' } else { b',' }
    }

    /// Parses the plain spelling that nearly every cell has, and gives up on any other.
    #[inline]
    pub(crate) fn parse_plain(self, cell: &[u8]) -> Option<f64> {
        let cell = cell.trim_ascii();
        if self == Self::Point {
            return fast_float2::parse(cell).ok();
        }
        let mut buffer = [0; 32];
        let swapped = buffer.get_mut(..cell.len())?;
        for (to, &byte) in swapped.iter_mut().zip(cell) {
            *to = match byte {
                b',' => b'.',
                b'.' => b',',
                _ => byte,
            };
        }
        fast_float2::parse(swapped).ok()
    }

    /// Parses any spelling: also a typographic minus, grouped thousands and Fortran's `1D3`.
    pub(crate) fn parse(self, cell: &str) -> Option<f64> {
        self.parse_plain(cell.as_bytes()).or_else(|| self.parse_ornate(cell.trim()))
    }

    fn parse_ornate(self, cell: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let has_mark = cell.contains(mark);
        let plain = |letter| match letter {
            '0'..='9' | '+' | '-' | 'e' | 'E' => Some(letter),
            'd' | 'D' if has_mark => Some('e'),
            '\u{2212}' | '\u{2010}'..='\u{2013}' | '\u{ff0d}' => Some('-'),
            '\u{ff10}'..='\u{ff19}' => char::from_digit(letter as u32 - 0xff10, 10),
            _ if letter == mark || letter == '\u{ff0e}' && mark == '.' => Some('.'),
            ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’' => Some('_'),
            _ => (letter == other).then_some('_'),
        };
        if matches!(cell, "∞" | "+∞" | "-∞" | "−∞") {
            return Some(if cell.starts_with(['-', '−']) {
                -f64::INFINITY
            } else {
                f64::INFINITY
            });
        }
        let text: String = cell.chars().map(plain).collect::<Option<_>>()?;
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
        let (whole, rest) =
            unsigned.split_at(unsigned.find(['.', 'e', 'E']).unwrap_or(unsigned.len()));
        let well_grouped = whole.split_once('_').is_none_or(|(first, groups)| {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && groups.split('_').all(|group| group.len() == 3)
                && !rest.contains(['e', 'E'])
        });
        (well_grouped && !rest.contains('_')).then(|| text.replace('_', "").parse().ok())?
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "." | "point" | "dot" => Ok(Self::Point),
            "," | "comma" => Ok(Self::Comma),
            _ => Err(ErrorKind::Unsupported
                .because(format!("{} is not a decimal mark; use point or comma", quoted(text)))),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Point { "point" } else { "comma" })
    }
}

/// From here on, floats cannot hold every whole number.
pub(crate) const FIRST_INEXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The value of a cell that is spelled as a 64-bit integer, and is too long for every such number
/// to be a float.
pub(crate) fn long_integer(cell: &str) -> Option<i128> {
    let range = i128::from(i64::MIN)..=i128::from(u64::MAX);
    cell.parse().ok().filter(|value| range.contains(value) && is_long(*value))
}

pub(crate) fn is_long(value: i128) -> bool {
    value.unsigned_abs() >= FIRST_INEXACT as u128
}

/// Whether the nearest float is another number.
pub(crate) fn is_rounded(value: i128) -> bool {
    value as f64 as i128 != value
}

pub(crate) fn has_fraction(value: f64) -> bool {
    value.fract().abs() > 0.0
}

/// `True` is 1 and `False` is 0, in any case.
pub(crate) fn boolean(cell: &str) -> Option<f64> {
    ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(cell)).map(|at| at as f64)
}

/// What a cell appears to hold, whatever the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Empty,
    /// `NA` and its kin.
    Missing,
    /// A number, perhaps in a dress that must be refused, such as `$5` or `12%`.
    Number,
    Text,
}

impl Content {
    pub(crate) fn of(cell: &str) -> Self {
        const MISSING: [&str; 10] =
            ["na", "n/a", "nan", "-nan", "null", "none", "<na>", "?", "-", "."];
        // Of the words that mean something here, all start like `inf` or `nan`.
        if cell.starts_with(|first: char| first.is_ascii_alphabetic() && !"inIN".contains(first)) {
            return Self::Text;
        }
        let is_dress = |letter| "$€£¥%()'=\" \u{a0}".contains(letter);
        let bare = cell.trim_start_matches(['-', '−']).trim_matches(is_dress);
        if cell.is_empty() {
            Self::Empty
        } else if MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
            || is_spreadsheet_error(cell)
        {
            Self::Missing
        } else if Decimal::ALL.iter().any(|mark| mark.parse(bare).is_some()) {
            Self::Number
        } else {
            Self::Text
        }
    }

    pub(crate) fn is_absent(self) -> bool {
        matches!(self, Self::Empty | Self::Missing)
    }
}

pub(crate) fn is_spreadsheet_error(cell: &str) -> bool {
    matches!(cell, "#N/A" | "#DIV/0!" | "#VALUE!" | "#NUM!" | "#REF!" | "#NAME?" | "#NULL!")
}

/// How many cells of a column hold what.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    numbers: usize,
    missing: usize,
    texts: usize,
}

impl Tally {
    /// A word among numbers is a fault to report, and no reason to drop their column.
    pub(crate) fn is_numeric(self) -> bool {
        self.numbers >= self.texts && self.numbers + self.missing > 0
    }
}

impl FromIterator<Content> for Tally {
    fn from_iter<I: IntoIterator<Item = Content>>(contents: I) -> Self {
        let mut tally = Self::default();
        for content in contents {
            match content {
                Content::Empty => {}
                Content::Missing => tally.missing += 1,
                Content::Number => tally.numbers += 1,
                Content::Text => tally.texts += 1,
            }
        }
        tally
    }
}
