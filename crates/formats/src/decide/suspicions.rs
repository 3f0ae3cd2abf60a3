//! Warnings about points that can be clustered, but may not be what was meant.

use std::collections::HashSet;

use types::Metric;

use super::{Request, Topic};
use crate::error::quoted;
use crate::names;
use crate::number::has_fraction;
use crate::table::{CellType, Column, Table};

pub(super) fn mention(table: &Table, coordinates: &[Column<'_>], request: &Request<'_>) {
    let options = request.options;
    if options.columns.is_empty()
        && options.truth_column.is_none()
        && ends_in_labels(coordinates, table)
    {
        request.warn(
            Topic::Columns,
            "the last column holds a few whole numbers, like labels, but is used as a coordinate; \
             pass --truth-column last to set it aside",
        );
    } else if let Some(column) = dominant(coordinates, table)
        .filter(|_| !options.standardized && options.metric != Metric::Haversine)
    {
        request.warn(Topic::Columns, format!(
            "{} varies so much more than the others that it alone decides nearly all distances; \
             pass --standardize, or leave it out with --columns",
            column.title()
        ));
    }
    mention_totals(table, request);
}

/// The column that makes nine tenths of the squared distance, for nine tenths of some pairs of rows.
fn dominant<'a>(columns: &[Column<'a>], table: &Table) -> Option<Column<'a>> {
    const SAMPLE_ROWS: usize = 24;
    const FEWEST_ROWS: usize = 10;
    const MOST_COLUMNS: usize = 4096;
    if table.len() < FEWEST_ROWS || !(2..=MOST_COLUMNS).contains(&columns.len()) {
        return None;
    }
    let count = table.len().min(SAMPLE_ROWS);
    let point = |at: usize| columns.iter().map(|it| it.number(at * table.len() / count)).collect();
    let mut points: Vec<Vec<f64>> = (0..count).map(point).collect();
    points.retain(|point| point.iter().all(|value| value.is_finite()));
    let (mut pairs, mut decided, mut others_vary) = (0, vec![0; columns.len()], false);
    for (at, a) in points.iter().enumerate() {
        for b in &points[..at] {
            let squares = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b));
            let total: f64 = squares.clone().sum();
            let (column, most) = squares.clone().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
            pairs += usize::from(total > 0.0);
            decided[column] += usize::from(most > 0.9 * total);
            others_vary |= squares.filter(|&square| square > 0.0).count() > 1;
        }
    }
    let column = decided.iter().position(|&count| 10 * count > 9 * pairs)?;
    others_vary.then_some(columns[column])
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

/// A spreadsheet's last row may sum up the others, but a point could be called `total` too.
fn mention_totals(table: &Table, request: &Request<'_>) {
    let Some(last) = table.len().checked_sub(1) else { return };
    for column in table.columns().filter(|column| column.cell_type() == CellType::Text) {
        let text = column.text(last);
        if names::means_summary(&text) && (0..last).all(|row| column.text(row) != text) {
            request.warn(
                Topic::Rows,
                format_args!(
                    "{} ({}) is read as a point; remove it if it sums up the others",
                    table.place(last),
                    quoted(&text)
                ),
            );
        }
    }
}
