//! Precomputed distances: a square matrix, or a list of pairs.

use types::{SparseDistances, Values};

use super::data::{Content, Data, dense};
use super::points;
use crate::decide::columns::Choice;
use crate::decide::pairs::{self, Distances};
use crate::decide::{Request, Topic};
use crate::table::{Column, Table};
use crate::{ErrorKind, Result};

/// A list of pairs may leave this many points unmentioned. More is a false size.
const MAX_UNLISTED_POINTS: usize = 10_000_000;

pub(super) fn from_table(table: Table, request: &Request<'_>) -> Result<Data> {
    match pairs::choose(&table, request)? {
        Distances::Pairs(columns) => from_list(&table, columns, request),
        Distances::Matrix(choice) => from_matrix(table, choice, request),
    }
}

pub(super) fn from_matrix(table: Table, choice: Choice, request: &Request<'_>) -> Result<Data> {
    let Choice { coordinates, truth, .. } = choice;
    let (rows, columns) = (table.len(), coordinates.len());
    if rows != columns {
        let hint =
            if rows == columns + 1 { "pass --header yes if the first row is one, or " } else { "" };
        return Err(ErrorKind::Invalid.because(format!(
            "a distance matrix must be square, but this has {rows} rows and {columns} columns; \
             {hint}give a list of pairs under the header i,j,distance"
        )));
    }
    let kept = valid_points(&table, &coordinates, request)?;
    let content = match (points::whole_block(&table, &coordinates), &kept) {
        (Some(block), None) => Content::MatrixInTable { block },
        (None, None) => Content::Matrix(points::gather(&table, &coordinates, None)?),
        (_, Some(kept)) => {
            let columns: Vec<_> = kept.iter().map(|&point| coordinates[point as usize]).collect();
            Content::Matrix(points::gather(&table, &columns, Some(kept))?)
        }
    };
    let data = Data { table, content, kept, coordinates, truth, parquet: None };
    if let Some(values) = data.matrix() {
        dense(values, data.len())?;
        check_diagonal(values, data.len(), request);
    }
    Ok(data)
}

/// Leaves out the points without any distance, then both ends of each one that is still missing.
fn valid_points(
    table: &Table,
    columns: &[usize],
    request: &Request<'_>,
) -> Result<Option<Vec<u32>>> {
    let column = |point: usize| table.column_at(columns[point]);
    let is_missing = |a: usize, b: usize| column(b).number(a).is_nan();
    let all = 0..columns.len();
    let mut pairs = all.clone().flat_map(|a| all.clone().map(move |b| (a, b)));
    let Some((a, b)) = pairs.find(|&(a, b)| is_missing(a, b)) else { return Ok(None) };
    if !request.options.skip_invalid {
        let remedy = "write inf for no connection, or pass --skip-invalid to leave the point out";
        return Err(column(b).not_a_number(a, f64::NAN, remedy));
    }
    let has_any = |&a: &usize| all.clone().any(|b| a != b && !is_missing(a, b));
    let known: Vec<_> = all.clone().filter(has_any).collect();
    let has_all = |&&a: &&usize| known.iter().all(|&b| !is_missing(a, b) && !is_missing(b, a));
    let kept: Vec<_> = known.iter().filter(has_all).map(|&point| point as u32).collect();
    let (skipped, len) = (all.len() - kept.len(), all.len());
    request.warn(
        Topic::Rows,
        format_args!("skipped {skipped} of {len} points, whose distances are missing"),
    );
    Ok(Some(kept))
}

/// A point is no nearer to another than to itself, unless the matrix holds similarities.
fn check_diagonal(values: Values<'_>, len: usize, request: &Request<'_>) {
    let is_odd =
        |&at: &usize| values.get(at * (len + 1)) > values.get(at * len + (at + 1) % len).max(1e-3);
    if let Some(row) = (0..len).find(is_odd) {
        request.warn(
            Topic::Rows,
            format_args!(
                "row {row} is {} from itself, which is read as 0; \
             if these are similarities, turn them into distances",
                values.get(row * (len + 1))
            ),
        );
    }
}

pub(super) fn from_list(table: &Table, columns: [usize; 3], request: &Request<'_>) -> Result<Data> {
    let [from, to, distances] = columns.map(|index| table.column_at(index));
    let point = |column: Column<'_>, row| match column.number(row) {
        value if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
        _ => Err(column.fault(row, "a pair names its points by their row numbers, counted from 0")),
    };
    let (mut pairs, mut len) = (Vec::new(), 0);
    crate::limits::reserve(&mut pairs, table.len())?;
    for row in 0..table.len() {
        let (a, b, distance) = (point(from, row)?, point(to, row)?, distances.number(row));
        len = a.max(b).saturating_add(1).max(len);
        match distance {
            _ if a == b && distance > 1e-3 => {
                let what = "read as a list of pairs, this puts a point apart from itself; \
                            a matrix must be square";
                return Err(distances.fault(row, what));
            }
            _ if !distance.is_nan() => pairs.push((a, b, distance)),
            _ if request.options.skip_invalid => {}
            _ => {
                return Err(distances.not_a_number(
                    row,
                    distance,
                    "correct it, or pass --skip-invalid",
                ));
            }
        }
    }
    if len > 2 * pairs.len() + MAX_UNLISTED_POINTS {
        return Err(ErrorKind::TooLarge.because(format!(
            "{} pairs speak of {len} points, which leaves out more than the limit of \
             {MAX_UNLISTED_POINTS}; number the points from 0, without gaps",
            pairs.len()
        )));
    }
    request.note(
        Topic::Rows,
        format_args!("read as {} pairs among points 0 to {}", pairs.len(), len.max(1) - 1),
    );
    if len > 0 && pairs.iter().all(|&(a, b, _)| a.min(b) > 0) {
        request.warn(
            Topic::Rows,
            format_args!("no pair has point 0, which will be noise; points count from 0"),
        );
    }
    let content = Content::Sparse(SparseDistances::new(len, pairs)?);
    let table = Table { path: table.path.clone(), ..Table::with_rows(len) };
    Ok(Data { table, content, kept: None, coordinates: Vec::new(), truth: None, parquet: None })
}
