//! Whether a first line of numbers names the columns, as years, wavelengths or `0,1,2` do.
//!
//! Each sign that it does has a weight. Their sum decides, and their wording is the reason given.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::{Purpose, Request};
use crate::names;
use crate::number::{Content, Decimal};
use crate::text::{Record, Sample};

/// How strongly the signs speak for a header, with the reason.
pub(super) enum Verdict {
    /// The file marks it as one.
    Marked(String),
    Likely(String),
    /// A header and a row are both plausible.
    Plausible(String),
    Unlikely(String),
    Row,
}

const DECISIVE: u32 = 4;
const PLAUSIBLE: u32 = 3;
const SLIGHT: u32 = 2;

/// With fewer rows to compare it with, any row can stand out by chance.
const ENOUGH_ROWS: usize = 5;

struct Sign {
    weight: u32,
    reason: &'static str,
}

fn sign(weight: u32, reason: &'static str) -> Option<Sign> {
    Some(Sign { weight, reason })
}

pub(super) fn judge(
    sample: &Sample<'_>,
    at: usize,
    decimal: Decimal,
    request: &Request<'_>,
) -> Verdict {
    let Some(line) = FirstLine::new(sample, at, decimal) else { return Verdict::Row };
    if line.is_quoted_alone() {
        return Verdict::Marked("its numbers are quoted and those below are not".into());
    }
    let is_distances = request.purpose == Purpose::Distances;
    let are_distinct = line.numbers.iter().map(|it| it.to_bits()).collect::<HashSet<_>>().len()
        == line.numbers.len();
    let marks: Vec<_> = [line.blank_corner(), line.heading()].into_iter().flatten().collect();
    if marks.is_empty() && (!are_distinct || is_distances && line.could_be_distances()) {
        return Verdict::Row;
    }
    let (series, contrast) = (line.series(), line.contrast(!marks.is_empty()));
    // Any two numbers rise half of the time, so that counts only beside another sign.
    let is_rising = line.numbers.len() > 1 && line.numbers.is_sorted() && are_distinct;
    let is_backed = match marks.is_empty() {
        true => {
            line.is_spelled_shorter()
                && line.cells().any(|(at, number)| line.distance_from_column(at, number) > 1.0)
                && contrast.as_ref().is_some_and(|it| it.weight < PLAUSIBLE)
        }
        false => contrast.is_some() || line.is_whole(line.record),
    };
    let series = series.or(sign(1, "its numbers rise").filter(|_| is_rising && is_backed));
    let is_marked = !marks.is_empty();
    let mut signs: Vec<_> = marks.into_iter().chain(series).chain(contrast).collect();
    signs.sort_by_key(|sign| Reverse(sign.weight));
    let weight = signs.iter().map(|sign| sign.weight).sum::<u32>();
    let why = signs.iter().take(2).map(|sign| sign.reason).collect::<Vec<_>>().join(", and ");
    match weight.saturating_sub(u32::from(!is_marked && line.starts_a_count())) {
        DECISIVE.. if is_marked => Verdict::Marked(why),
        DECISIVE.. => Verdict::Likely(why),
        PLAUSIBLE => Verdict::Plausible(why),
        SLIGHT if line.blank_corner().is_some() => Verdict::Plausible(why),
        SLIGHT if !request.wants_labels() => Verdict::Unlikely(why),
        _ => Verdict::Row,
    }
}

/// The line in question, and the rows below it.
struct FirstLine<'a> {
    sample: &'a Sample<'a>,
    record: &'a Record<'a>,
    rows: Vec<&'a Record<'a>>,
    decimal: Decimal,
    /// The columns of numbers in which it has one too, and those numbers.
    columns: Vec<usize>,
    numbers: Vec<f64>,
}

impl<'a> FirstLine<'a> {
    fn new(sample: &'a Sample<'a>, at: usize, decimal: Decimal) -> Option<Self> {
        let record = &sample.records[at];
        let rows: Vec<_> = sample.rows().filter(|row| row.line > record.line).collect();
        let number = |at: usize| {
            Some((at, decimal.parse(record.cells.get(at)?).filter(|it| it.is_finite())?))
        };
        let numeric = (0..sample.width).filter(|&at| sample.numeric[at]);
        let (columns, numbers): (Vec<_>, Vec<_>) = numeric.filter_map(number).unzip();
        let is_comparable = record.filled() <= sample.width
            && rows.iter().all(|row| row.filled() <= record.cells.len());
        (is_comparable && !rows.is_empty() && !numbers.is_empty()).then_some(Self {
            sample,
            record,
            rows,
            decimal,
            columns,
            numbers,
        })
    }

    /// The numbers of a row in those columns, with NaN for any other cell.
    fn numbers_of(&self, row: &Record<'_>) -> Vec<f64> {
        self.columns
            .iter()
            .map(|&at| self.decimal.parse(&row.cells[at]).unwrap_or(f64::NAN))
            .collect()
    }

    fn numbers_in(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        let numbers =
            self.rows.iter().filter_map(move |row| self.decimal.parse(&row.cells[column]));
        numbers.filter(|number| number.is_finite())
    }

    /// Each of its numbers, with the column that it heads.
    fn cells(&self) -> impl Iterator<Item = (usize, f64)> {
        self.columns.iter().copied().zip(self.numbers.iter().copied())
    }

    fn is_whole(&self, row: &Record<'_>) -> bool {
        self.columns.iter().all(|&at| row.cells[at].parse::<i64>().is_ok())
    }

    /// R quotes names and not numbers. Other writers quote a number for the comma in it.
    fn is_quoted_alone(&self) -> bool {
        self.columns.iter().all(|&at| {
            self.record.are_quoted[at]
                && !self.record.cells[at].contains(',')
                && self.rows.iter().all(|row| !row.are_quoted[at])
        })
    }

    /// pandas and R leave the cell above the row names empty.
    fn blank_corner(&self) -> Option<Sign> {
        let names: Vec<_> = self.rows.iter().map(|row| &*row.cells[0]).collect();
        if !self.record.cells[0].is_empty() || names.contains(&"") {
            return None;
        }
        let reason = "it has an empty cell above the names of the rows";
        let counts =
            |from: usize| names.iter().enumerate().all(|(at, name)| name.parse() == Ok(from + at));
        let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
        let are_whole = names.iter().all(|name| name.parse::<i64>().is_ok());
        if counts_from_zero(&self.numbers) || names.len() > 1 && (counts(0) || counts(1)) {
            sign(DECISIVE, reason)
        } else if names.len() > 2 && are_distinct && (are_whole || !self.sample.numeric[0]) {
            sign(SLIGHT, reason)
        } else {
            None
        }
    }

    /// A word that no row below has in its place.
    fn heading(&self) -> Option<Sign> {
        let is_word = |&at: &usize| {
            self.record.contents[at] == Content::Text
                && self.rows.iter().all(|row| row.cells[at] != self.record.cells[at])
        };
        let words: Vec<_> = (0..self.record.filled()).filter(is_word).collect();
        let has = |test: fn(&str) -> bool| words.iter().any(|&at| test(&self.record.cells[at]));
        let is_above_numbers = words.iter().any(|&at| self.sample.numeric[at]);
        match (has(names::is_telling_heading), is_above_numbers) {
            (true, true) => sign(DECISIVE, "it has the name of a column above numbers"),
            (true, false) => sign(PLAUSIBLE, "it has the name of a column"),
            (false, true) => sign(SLIGHT, "it has a word above numbers"),
            _ => sign(SLIGHT, "it has a usual heading").filter(|_| has(names::is_usual_heading)),
        }
    }

    /// A pattern in its numbers that the rows below do not have.
    fn series(&self) -> Option<Sign> {
        let (len, rows) = (self.numbers.len(), self.rows.len());
        let is_rare = |test: &dyn Fn(&[f64]) -> bool| {
            let is_alike = |row: &&&Record<'_>| {
                self.is_whole(row) == self.is_whole(self.record) && test(&self.numbers_of(row))
            };
            test(&self.numbers) && self.rows.iter().filter(is_alike).count() * 10 < rows
        };
        let is_whole = self.is_whole(self.record);
        if is_whole && counts_from_zero(&self.numbers) && (len == 1 || is_rare(&has_even_steps)) {
            // Ratings and ranks can count up by chance.
            let all_recur =
                self.cells().all(|(at, number)| self.numbers_in(at).any(|it| it == number));
            let weight = match (len, rows) {
                (1, _) if self.is_like_a_list_by_hand() => return None,
                (1, _) => 1,
                (2, ..8) | (_, ..3) => SLIGHT,
                (2, _) | (3, ..8) => PLAUSIBLE,
                _ if all_recur => PLAUSIBLE,
                _ => DECISIVE,
            };
            return sign(weight, "its numbers count the columns from 0");
        }
        let is_in_range =
            self.cells().all(|(at, number)| self.distance_from_column(at, number) == 0.0);
        let strong = if is_in_range { PLAUSIBLE } else { DECISIVE };
        if is_whole && is_rare(&are_years) {
            return sign(
                [SLIGHT, PLAUSIBLE].get(len - 1).map_or(strong, |&it| it),
                "its numbers are like years",
            );
        }
        match len {
            _ if rows < ENOUGH_ROWS => None,
            4.. if is_rare(&has_even_steps) => sign(strong, "its numbers go in even steps"),
            10.. if is_rare(&is_monotonic) => sign(strong, "its numbers are in order"),
            2.. if self.is_narrow_band() => {
                sign(PLAUSIBLE, "its numbers lie close together, outside those below")
            }
            3 if is_rare(&has_even_steps) && !is_in_range => {
                sign(SLIGHT, "its numbers go in even steps")
            }
            _ => None,
        }
    }

    /// Short or sorted numbers often start at 0, and then that is no name.
    fn is_like_a_list_by_hand(&self) -> bool {
        let column = self.columns[0];
        self.numbers_in(column).is_sorted()
            || self.rows.iter().all(|row| row.cells[column].len() < 6)
    }

    /// Whether its numbers are in order, and much nearer to each other than to their columns.
    fn is_narrow_band(&self) -> bool {
        let span = (self.numbers[self.numbers.len() - 1] - self.numbers[0]).abs();
        let is_apart = |(at, number): (usize, f64)| {
            self.numbers_in(at).all(|it| (it - number).abs() > 10.0 * span)
        };
        is_monotonic(&self.numbers)
            && self
                .cells()
                .all(|cell| is_apart(cell) && self.distance_from_column(cell.0, cell.1) > 0.0)
    }

    /// How each of its numbers differs from the column below it.
    fn contrast(&self, is_marked: bool) -> Option<Sign> {
        let has_enough_rows =
            self.rows.len() >= if is_marked || are_years(&self.numbers) { 1 } else { ENOUGH_ROWS };
        let is_far = has_enough_rows
            && self.cells().all(|(at, number)| self.distance_from_column(at, number) > 3.0);
        // A point can be far from the others, but not often in the first row.
        let is_far =
            is_far && (is_marked || self.is_spelled_shorter() || self.is_whole(self.record));
        match (self.is_spelled_shorter(), is_far) {
            (true, true) => {
                sign(PLAUSIBLE, "its numbers are rounder than those below and far from them")
            }
            (true, false) => sign(SLIGHT, "its numbers are rounder than those below"),
            (false, true) if self.rows.len() > 1 || are_years(&self.numbers) => {
                sign(SLIGHT, "its numbers are far from those below")
            }
            _ => None,
        }
    }

    /// Whether each of its numbers has fewer decimal places than all below it. Beside columns of
    /// whole numbers, two that show it are enough.
    fn is_spelled_shorter(&self) -> bool {
        let places = |cell: &str| match cell.split_once(char::from(self.decimal.byte())) {
            _ if cell.contains(['e', 'E']) => usize::MAX,
            Some((_, fraction)) => fraction.len().max(1),
            None => 0,
        };
        let below = |at: usize| {
            let rows = self.rows.iter().filter(move |row| row.contents[at] == Content::Number);
            rows.map(move |row| places(&row.cells[at]))
        };
        let fractional: Vec<_> =
            self.columns.iter().filter(|&&at| below(at).any(|it| it > 0)).collect();
        self.rows.len() >= ENOUGH_ROWS
            && fractional.len() >= self.columns.len().min(2)
            && fractional.iter().all(|&&at| below(at).all(|it| it > places(&self.record.cells[at])))
    }

    /// How far a number is outside the range of a column, in widths of that range.
    fn distance_from_column(&self, column: usize, number: f64) -> f64 {
        let least = self.numbers_in(column).fold(f64::INFINITY, f64::min);
        let most = self.numbers_in(column).fold(f64::NEG_INFINITY, f64::max);
        let outside = (least - number).max(number - most);
        // A column that has not varied yet has no range to go by.
        let width = if most > least { most - least } else { most.abs().max(1.0) };
        (outside / width).max(0.0)
    }

    /// Whether the first column is a counter or a clock that starts in this line.
    fn starts_a_count(&self) -> bool {
        let column = self.columns[0];
        let mut values = [self.numbers[0]].into_iter().chain(self.numbers_in(column));
        self.rows.iter().all(|row| row.cells[column].parse::<i64>().is_ok())
            && values.by_ref().is_sorted_by(|a, b| a < b)
    }

    /// A pair has three cells, and the first row of a matrix is also its first column.
    fn could_be_distances(&self) -> bool {
        let first_column = self.numbers_in(self.columns[0]);
        self.numbers.len() == 3 && !self.is_spelled_shorter()
            || self.rows.len() < self.numbers.len()
                && first_column.zip(&self.numbers[1..]).all(|(a, &b)| a == b)
    }
}

fn counts_from_zero(numbers: &[f64]) -> bool {
    numbers.iter().enumerate().all(|(at, &number)| number == at as f64)
}

fn is_monotonic(numbers: &[f64]) -> bool {
    numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b)
}

fn has_even_steps(numbers: &[f64]) -> bool {
    let [first, second, ..] = *numbers else { return false };
    let step = second - first;
    let is_even = |pair: &[f64]| (pair[1] - pair[0] - step).abs() <= 1e-6 * step.abs();
    // Any two numbers are one step apart.
    (numbers.len() > 2 && step != 0.0 || step == 1.0) && numbers.windows(2).all(is_even)
}

fn are_years(numbers: &[f64]) -> bool {
    numbers.iter().all(|year| (1800.0..=2100.0).contains(year) && year.fract() == 0.0)
        && is_monotonic(numbers)
        && numbers.windows(2).all(|pair| (pair[1] - pair[0]).abs() <= 25.0)
}
