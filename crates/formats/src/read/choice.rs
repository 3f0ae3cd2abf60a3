//! Which columns are coordinates, and which one holds labels. Never a silent guess.

use std::collections::HashSet;

use super::Request;
use crate::error::{listed, quoted};
use crate::table::names;
use crate::{Column, ErrorKind, Result, Table};

/// Fewer values than this may count 0, 1, 2, or be whole, by chance.
const FEWEST_TELLING_ROWS: usize = 5;

pub(super) struct Choice {
    pub coordinates: Vec<usize>,
    pub truth: Option<usize>,
    /// The columns that were set aside, and must hold numbers.
    pub numbers: Vec<usize>,
}

pub(super) fn choose(table: &Table, request: &Request<'_>) -> Result<Choice> {
    let names = table.names();
    let named_truth =
        request.reader.truth_column.as_ref().map(|name| names.find(name)).transpose()?;
    let numbers = request.reader.numbers_set_aside.iter().map(|name| names.find(name));
    let set_aside = request.set_aside(&names)?;
    let coordinates = match request.chosen(&names) {
        Ok(Some(chosen)) if named_truth.is_some_and(|truth| chosen.contains(&truth)) => {
            let message = "--columns includes the --truth-column; take it out of one of them";
            return Err(ErrorKind::Ambiguous.because(message));
        }
        Ok(Some(chosen)) => chosen,
        Ok(None) => by_default(table, &set_aside, request)?,
        Err(error) if request.reader.columns_may_be_nameless => {
            let found = by_default(table, &set_aside, request)?;
            let is_nameless = found.iter().any(|&index| table.fields[index].name.is_none());
            is_nameless.then_some(found).ok_or(error)?
        }
        Err(error) => return Err(error),
    };
    let is_free = |index: &usize| !coordinates.contains(index) && !set_aside.contains(index);
    let truth = named_truth.or_else(|| named_like_labels(table).map(Column::index).find(is_free));
    Ok(Choice { coordinates, truth, numbers: numbers.collect::<Result<_>>()? })
}

fn by_default(table: &Table, set_aside: &[usize], request: &Request<'_>) -> Result<Vec<usize>> {
    let (mut taken, mut left_out) = (Vec::new(), Vec::new());
    for column in table.columns().filter(|column| !set_aside.contains(&column.index())) {
        match reason_to_leave_out(table, column) {
            Some(reason) => left_out.push((column, reason)),
            None => taken.push(column),
        }
    }
    // In a square matrix, the distances from one point can happen to be 0, 1, 2 and so on.
    let may_count_rows = request.wants_points() || taken.len() == table.len() + 1;
    if may_count_rows && let Some(at) = row_numbers_among(&taken, table) {
        left_out.push((taken.remove(at), "row numbers"));
        left_out.sort_by_key(|(column, _)| column.index());
    }
    let explain =
        |(column, reason): &(Column<'_>, _)| format!("{} ({reason})", quoted(&column.name()));
    let reasons = listed(left_out.iter().map(explain));
    match (taken.is_empty(), left_out.is_empty()) {
        (true, true) => return Err(types::InputError::NoColumns.into()),
        (true, false) => {
            return Err(ErrorKind::Missing.because(format!(
                "no column is left as a coordinate after {reasons}; pick some with --columns, \
                 or pass --delimiter if the cells are split wrongly"
            )));
        }
        (false, false) => {
            request.note(format_args!("left out {reasons}; --columns picks other coordinates"))
        }
        (false, true) => {}
    }
    if request.wants_points()
        && request.reader.truth_column.is_none()
        && ends_in_labels(&taken, table)
    {
        request.warn(format_args!(
            "the last column holds a few whole numbers, like labels, but is used as a coordinate; \
             pass --truth-column last to set it aside"
        ));
    }
    Ok(taken.into_iter().map(Column::index).collect())
}

fn reason_to_leave_out(table: &Table, column: Column<'_>) -> Option<&'static str> {
    let name = column.given_name();
    if name.is_some_and(names::means_label) {
        Some("labels")
    } else if column.field().is_annotation {
        Some("an annotation")
    } else if name.is_some_and(names::means_identifier) && !column.values().any(has_fraction) {
        Some("identifiers")
    } else if is_clustering_output(table, column) {
        Some("a result of clustering")
    } else if !column.is_numeric() && !table.is_empty() {
        let is_empty = (0..table.len()).all(|row| column.text(row).is_empty());
        Some(if is_empty { "empty" } else { "text" })
    } else {
        None
    }
}

/// Whether a column is one of those that follow `label` in a file that we wrote.
fn is_clustering_output(table: &Table, column: Column<'_>) -> bool {
    column.given_name().is_some_and(names::means_result)
        && table.column_at(0).given_name() == Some("label")
}

/// A column that counts the rows, unless the points would make no sense without it.
fn row_numbers_among(columns: &[Column<'_>], table: &Table) -> Option<usize> {
    let counts_rows = |column: Column<'_>| {
        let first = column.number(0);
        (first == 0.0 || first == 1.0)
            && column.values().enumerate().all(|(row, value)| value == first + row as f64)
    };
    let varies = |column: Column<'_>| column.values().any(|value| value != column.number(0));
    if table.len() < FEWEST_TELLING_ROWS {
        return None;
    }
    let is_suspect = |column: Column<'_>| match column.given_name() {
        Some(name) => !names::means_axis(name),
        None => column.index() == 0,
    };
    let found = columns.iter().position(|&column| is_suspect(column) && counts_rows(column))?;
    columns.iter().any(|&other| !counts_rows(other) && varies(other)).then_some(found)
}

/// Whether the last column is nameless and has few whole numbers, beside fractional ones.
fn ends_in_labels(columns: &[Column<'_>], table: &Table) -> bool {
    let Some((&last, others)) = columns.split_last() else { return false };
    let most = (table.len() / 2).clamp(2, 1000);
    let (mut seen, mut previous) = (HashSet::new(), f64::NAN);
    let is_label = |value: f64| {
        let is_repeat = std::mem::replace(&mut previous, value) == value;
        is_repeat || !has_fraction(value) && (!seen.insert(value as i64) || seen.len() <= most)
    };
    last.given_name().is_none()
        && last.index() + 1 == table.columns().len()
        && last.values().all(is_label)
        && seen.len() < table.len()
        && others.iter().any(|column| column.values().any(has_fraction))
}

pub(super) fn has_fraction(value: f64) -> bool {
    value.fract().abs() > 0.0
}

fn named_like_labels(table: &Table) -> impl Iterator<Item = Column<'_>> {
    table.columns().filter(|column| column.given_name().is_some_and(names::means_label))
}

/// The column to read from a file of labels.
pub(super) fn label_column<'a>(table: &'a Table, request: &Request<'_>) -> Result<Column<'a>> {
    if let Some(name) = &request.reader.truth_column {
        return table.column(name);
    }
    let mut named = named_like_labels(table);
    if let Some(first) = named.next() {
        if let Some(other) = named.next() {
            request.note(format_args!(
                "labels are read from {}, not {}",
                first.title(),
                other.title()
            ));
        }
        return Ok(first);
    }
    let is_index = |column: Column<'_>| match column.given_name() {
        Some(name) => names::means_identifier(name),
        None => row_numbers_among(&table.columns().collect::<Vec<_>>(), table) == Some(0),
    };
    match table.columns().len() {
        1 => Ok(table.column_at(0)),
        2 if is_index(table.column_at(0)) => Ok(table.column_at(1)),
        _ => Err(ErrorKind::Ambiguous.because(format!(
            "it is unclear which column holds the labels among {}; \
             name one `label`, or give a file with only that column",
            listed(table.columns().map(|column| quoted(&column.name())))
        ))),
    }
}
