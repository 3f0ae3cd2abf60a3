//! A reading of a file, set out for people.

use std::fmt;

use log::Level;

use super::source::{self, Decoded};
use super::{distances, points};
use crate::array::{Entry, EntryKind, Status};
use crate::decide::columns::{self, Choice};
use crate::decide::pairs::{self, Distances};
use crate::decide::{Decision, Request, Topic, lists};
use crate::error::printable;
use crate::number::{Content, boolean, has_fraction};
use crate::table::{CellType, Column, Declared, Table};
use crate::{Error, Result};

/// More columns than this in a row are shown as one, if they are nameless or items of one list.
const LONGEST_RUN: usize = 8;

/// How a [`Reader`](crate::Reader) reads a file: its format, each choice with its reason and the
/// flag that changes it, each column's type, range and role, and the file's arrays.
///
/// It is meant for people to read, and its wording may change.
#[derive(Clone, Debug)]
pub struct Description {
    title: String,
    decisions: Vec<Decision>,
    columns: Vec<[String; 6]>,
    arrays: Vec<[String; 4]>,
    error: Option<Error>,
}

impl Description {
    /// Why the file cannot be read as it is. The description then goes as far as the reading did.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    pub(super) fn of(request: Request<'_>) -> Self {
        let mut columns = Vec::new();
        let error = source::load(&request, |decoded| read(decoded, &mut columns, &request)).err();
        let mut decisions = request.decisions.take();
        decisions.sort_by_key(|decision| decision.topic);
        let arrays = request.arrays.take().into_iter();
        let arrays =
            arrays.filter(|(entry, role)| entry.status != Status::Auxiliary || !role.is_empty());
        let arrays = arrays.map(|(entry, role)| array_row(&entry, role)).collect();
        Self { title: request.title().display().to_string(), decisions, columns, arrays, error }
    }
}

/// Reads as the reader does, and fills in the `rows` about the columns on the way.
fn read(decoded: Decoded, rows: &mut Vec<[String; 6]>, request: &Request<'_>) -> Result<()> {
    let table = decoded.table;
    let size = format!("the table has {} rows and {} columns", table.len(), table.columns().len());
    request.state(Topic::Rows, size);
    let chosen = match request.wants_points() {
        true => columns::choose(&table, request).map(Distances::Matrix),
        false => pairs::choose(&table, request),
    };
    *rows = column_rows(&table, |column| match &chosen {
        Ok(Distances::Matrix(choice)) => role(column, choice, request),
        Ok(Distances::Pairs([.., distance])) if *distance == column.index() => "distance".into(),
        Ok(Distances::Pairs(pair)) if pair.contains(&column.index()) => "point of a pair".into(),
        _ => String::new(),
    });
    let data = match chosen? {
        Distances::Matrix(choice) if request.wants_points() => {
            points::from_table(table, choice, request)
        }
        Distances::Matrix(choice) => distances::from_matrix(table, choice, request),
        Distances::Pairs(columns) => distances::from_list(&table, columns, request),
    }?;
    if let Some(points) = data.points() {
        request.state(Topic::Columns, format!(
            "{} points have {} coordinates; --columns picks others, and --truth-column the truth",
            points.len(),
            points.dim()
        ));
    }
    Ok(())
}

fn role(column: Column<'_>, choice: &Choice, request: &Request<'_>) -> String {
    let (index, options) = (column.index(), request.options);
    // The coordinates are in the file's order, unless they were picked or swapped.
    let is_coordinate = choice.coordinates.binary_search(&index).is_ok()
        || !choice.left_out.contains_key(&index) && choice.coordinates.contains(&index);
    let is_picked = !options.columns.is_empty();
    match choice.left_out.get(&index) {
        _ if is_coordinate && !request.wants_points() => "distances".into(),
        _ if is_coordinate => {
            format!("coordinate: {}", if is_picked { "as given" } else { "numbers" })
        }
        _ if choice.truth == Some(index) => {
            format!(
                "truth: {}",
                if options.truth_column.is_some() { "as given" } else { "by its name" }
            )
        }
        Some(reason) => format!("left out: {reason}"),
        None if is_picked => "left out: not in --columns".into(),
        None => "set aside: as given".into(),
    }
}

fn column_rows(table: &Table, role: impl Fn(Column<'_>) -> String) -> Vec<[String; 6]> {
    let all: Vec<_> = table.columns().map(|column| (column, role(column))).collect();
    let is_item =
        |it: Column<'_>| it.given_name().is_none() || it.declared() == Some(Declared::ListItem);
    let runs = all.chunk_by(|(a, role), (b, next_role)| {
        is_item(*a) && is_item(*b) && a.field().block == b.field().block && role == next_role
    });
    let runs = runs.flat_map(|run| run.chunks(if run.len() > LONGEST_RUN { run.len() } else { 1 }));
    let row = |run: &[(Column<'_>, String)]| {
        let (first, last) = (run[0].0, run[run.len() - 1].0);
        let (position, name) = match (run.len(), first.given_name()) {
            (1, _) => (first.index().to_string(), first.name().into_owned()),
            (_, None) => (
                format!("{}-{}", first.index(), last.index()),
                format!("{}-{}", first.name(), last.name()),
            ),
            _ => (format!("{}-{}", first.index(), last.index()), lists::name_of(first).to_owned()),
        };
        let [kind, range, missing] =
            summary(&run.iter().map(|(column, _)| *column).collect::<Vec<_>>());
        [position, printable(&name), kind, range, missing, run[0].1.clone()]
    };
    runs.map(row).collect()
}

/// The type, the range and the number of cells without a value, over some columns of one type.
fn summary(columns: &[Column<'_>]) -> [String; 3] {
    let (first, rows) = (columns[0], 0..columns[0].len());
    let is_text = first.cell_type() == CellType::Text
        && (!first.is_numeric()
            || matches!(first.declared(), Some(Declared::Text | Declared::Time)));
    if is_text {
        let texts =
            rows.clone().map(|row| first.text(row)).filter(|it| !Content::of(it).is_absent());
        let kind = match first.declared() {
            Some(Declared::Time) => "times",
            Some(Declared::List | Declared::Map) => "lists",
            _ if texts.clone().all(|text| boolean(&text).is_some())
                && texts.clone().next().is_some() =>
            {
                "flags"
            }
            _ => "text",
        };
        let range = texts.clone().min().zip(texts.clone().max());
        let range =
            range.map(|(least, most)| format!("{} to {}", printable(&least), printable(&most)));
        return [kind.into(), range.unwrap_or_default(), (rows.len() - texts.count()).to_string()];
    }
    // Row by row, which is how a block is stored.
    let cells = rows.flat_map(|row| columns.iter().map(move |&column| (column, row)));
    let (mut least, mut most, mut missing, mut is_whole) = (None, None, 0_usize, true);
    for (column, row) in cells {
        let value = column.number(row);
        if !value.is_finite() {
            missing += 1;
            continue;
        }
        is_whole &= !has_fraction(value);
        // Long integers can be equal as floats.
        let exact = (value, column.long_integer(row));
        least = least.filter(|&least| least <= exact).or(Some(exact));
        most = most.filter(|&most| most >= exact).or(Some(exact));
    }
    let kind = match (first.declared(), first.cell_type()) {
        (Some(Declared::Boolean), _) => "flags",
        (Some(Declared::Time), _) => "times",
        (_, CellType::F32) => "32-bit floats",
        _ if is_whole => "whole numbers",
        _ => "numbers",
    };
    let show = |(value, exact): (f64, Option<i128>)| {
        exact.map_or_else(|| rounded(value), |it| it.to_string())
    };
    let range = least.zip(most).map(|(least, most)| format!("{} to {}", show(least), show(most)));
    [kind.into(), range.unwrap_or_default(), missing.to_string()]
}

/// Whole numbers in full, and others to 6 digits.
fn rounded(value: f64) -> String {
    let short: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    match value.abs() {
        ..1e16 if !has_fraction(value) => value.to_string(),
        1e-4..1e16 => short.to_string(),
        _ => format!("{short:e}"),
    }
}

fn array_row(entry: &Entry, role: &str) -> [String; 4] {
    let mut axes: Vec<_> = entry.shape.iter().flatten().map(usize::to_string).collect();
    if entry.is_column_major {
        axes.reverse();
    }
    let kind = match entry.kind {
        EntryKind::Numbers => "numbers",
        EntryKind::Text => "text",
        EntryKind::Categories => "categories",
        EntryKind::Records => "named columns",
        EntryKind::Unreadable(what, _) => what,
    };
    let role = match (role, entry.refusal()) {
        ("", None) if !axes.is_empty() => format!("FILE:{} reads it", entry.name.escape_debug()),
        ("", _) => "cannot be the points".to_owned(),
        (role, _) => role.to_owned(),
    };
    [printable(&entry.name), kind.to_owned(), axes.join(" x "), role]
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |Decision { topic, level, text }: &Decision| {
            let mark = if *level == Level::Warn { "warning: " } else { "" };
            [format!("{topic:?}").to_lowercase(), format!("{mark}{text}")]
        };
        let decisions: Vec<_> = self.decisions.iter().map(line).collect();
        write_table(f, ["file", &self.title], &decisions)?;
        if !self.columns.is_empty() {
            writeln!(f)?;
            write_table(f, ["#", "column", "type", "range", "missing", "role"], &self.columns)?;
        }
        if !self.arrays.is_empty() {
            writeln!(f)?;
            write_table(f, ["array", "type", "shape", "role"], &self.arrays)?;
        }
        Ok(())
    }
}

fn write_table<const N: usize>(
    f: &mut fmt::Formatter<'_>,
    head: [&str; N],
    rows: &[[String; N]],
) -> fmt::Result {
    let all =
        || [head].into_iter().chain(rows.iter().map(|row| row.each_ref().map(String::as_str)));
    let widths: [_; N] = std::array::from_fn(|at| all().map(|row| row[at].chars().count()).max());
    for row in all() {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:0$}", width.unwrap_or(0).min(200)));
        writeln!(f, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
