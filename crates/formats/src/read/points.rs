//! From the chosen columns to checked points, without a copy where the file's layout allows.

use std::mem;

use bytemuck::Pod;
use rayon::prelude::*;
use types::{InputError, PointBuf, Values};

use super::data::{Content, Data};
use crate::decide::columns::Choice;
use crate::decide::{Request, Topic};
use crate::number::FIRST_INEXACT;
use crate::table::{Block, CellType, Cells, Column, Table};
use crate::{Error, Result, limits};

const REMEDY: &str = "correct it, pass --skip-invalid to leave such rows out, \
                      or pick other --columns";

pub(super) fn from_table(mut table: Table, choice: Choice, request: &Request<'_>) -> Result<Data> {
    choice.coordinates.iter().try_for_each(|&index| check_rounding(table.column_at(index)))?;
    let kept = if request.skips_invalid() { valid_rows(&table, &choice, request)? } else { None };
    let content = match whole_block(&table, &choice.coordinates).filter(|_| kept.is_none()) {
        Some(block) => {
            let cells = mem::replace(&mut table.blocks[block].cells, Cells::F64(Vec::new()));
            table.blocks[block].cells = Cells::Points(checked(cells, &table, &choice)?);
            Content::PointsInTable { block }
        }
        None => {
            let cells = gather(&table, &choice.coordinates, kept.as_deref())?;
            Content::Points(checked(cells, &table, &choice)?)
        }
    };
    if kept.is_none() {
        for column in choice.numbers.iter().map(|&index| table.column_at(index)) {
            if let Some(row) = column.values().position(|value| !value.is_finite()) {
                return Err(column.not_a_number(
                    row,
                    column.number(row),
                    "correct it, or pass --skip-invalid",
                ));
            }
        }
    }
    Ok(Data {
        table,
        content,
        kept,
        coordinates: choice.coordinates,
        truth: choice.truth,
        parquet: None,
    })
}

/// Refuses whole numbers that lie so close together that rounding them to floats would change
/// their differences, as times in nanoseconds do.
fn check_rounding(column: Column<'_>) -> Result<()> {
    /// A difference of this share of a number is rounded by about 1 part in 10¹².
    const SAFE_GAP: f64 = 1.0 / 4096.0;
    let Some((row, value)) = column.first_rounded() else { return Ok(()) };
    let mut sorted =
        limits::collect(column.len(), column.values().filter(|it| it.abs() >= FIRST_INEXACT))?;
    sorted.sort_by(f64::total_cmp);
    if sorted.windows(2).all(|pair| pair[1] - pair[0] > SAFE_GAP * pair[1].abs()) {
        return Ok(());
    }
    Err(column.fault(row, &format!(
        "{value} is beyond 2^53, where floats cannot hold every whole number, so distances would \
         be wrong; subtract the least value from the column, or leave it out with --columns"
    )))
}

/// The block of floats that consists of exactly these columns.
pub(super) fn whole_block(table: &Table, columns: &[usize]) -> Option<usize> {
    let (block, _) = run_in_block(table, columns)?;
    let Block { cells, width } = &table.blocks[block];
    (*width == columns.len() && cells.floats().is_some()).then_some(block)
}

/// The block in which these columns follow one another, and where they start in it.
fn run_in_block(table: &Table, columns: &[usize]) -> Option<(usize, usize)> {
    let place = |&index: &usize| (table.fields[index].block, table.fields[index].offset);
    let (block, start) = place(columns.first()?);
    let follows = |(step, index)| place(index) == (block, start + step);
    columns.iter().enumerate().all(follows).then_some((block, start))
}

/// Copies columns side by side, in single precision if that is what they all have.
pub(super) fn gather(table: &Table, columns: &[usize], kept: Option<&[u32]>) -> Result<Cells> {
    let rows = kept.map_or(table.len(), <[u32]>::len);
    let len = rows.saturating_mul(columns.len());
    if let Some((block, offset)) = run_in_block(table, columns) {
        let Block { cells, width } = &table.blocks[block];
        let start = |row| kept.map_or(row, |kept| kept[row] as usize) * width + offset;
        let run = columns.len();
        match cells.floats() {
            Some(Values::F32(values)) => return copy_runs(values, start, run, len).map(Cells::F32),
            Some(Values::F64(values)) => return copy_runs(values, start, run, len).map(Cells::F64),
            None => {}
        }
    }
    let columns: Vec<_> = columns.iter().map(|&index| table.column_at(index)).collect();
    let values = (0..rows)
        .map(|row| kept.map_or(row, |kept| kept[row] as usize))
        .flat_map(|row| columns.iter().map(move |column| column.number(row)));
    Ok(if columns.iter().all(|column| column.cell_type() == CellType::F32) {
        Cells::F32(limits::collect(len, values.map(|value| value as f32))?)
    } else {
        Cells::F64(limits::collect(len, values)?)
    })
}

/// `len` values, in runs of length `run` from the `start` of each row.
fn copy_runs<T: Pod + Send + Sync>(
    values: &[T],
    start: impl Fn(usize) -> usize + Sync,
    run: usize,
    len: usize,
) -> Result<Vec<T>> {
    let mut copy = limits::zeroed(len)?;
    let rows = copy.par_chunks_mut(run).enumerate();
    rows.for_each(|(row, to)| to.copy_from_slice(&values[start(row)..][..run]));
    Ok(copy)
}

fn checked(cells: Cells, table: &Table, choice: &Choice) -> Result<PointBuf> {
    let dim = choice.coordinates.len();
    let points = match cells {
        Cells::F32(values) => PointBuf::new(values, dim),
        Cells::F64(values) => PointBuf::new(values, dim),
        _ => unreachable!("coordinates are gathered as floats"),
    };
    points.map_err(|error| match error {
        InputError::NotFinite { row, column, value } => {
            let column = table.column_at(choice.coordinates[column]);
            column.not_a_number(row, value, REMEDY)
        }
        other => Error::from(other),
    })
}

/// The rows with a finite number in every column that needs one, unless that is all of them.
fn valid_rows(table: &Table, choice: &Choice, request: &Request<'_>) -> Result<Option<Vec<u32>>> {
    let needed = choice.coordinates.iter().chain(&choice.numbers);
    let needed: Vec<_> = needed.map(|&index| table.column_at(index)).collect();
    let is_valid = |&row: &usize| needed.iter().all(|column| column.number(row).is_finite());
    let Some(first) = (0..table.len()).find(|row| !is_valid(row)) else { return Ok(None) };
    let kept =
        limits::collect(table.len(), (0..table.len()).filter(is_valid).map(|row| row as u32))?;
    request.warn(
        Topic::Rows,
        format_args!(
            "skipped {} of {} rows as invalid, the first at {}",
            table.len() - kept.len(),
            table.len(),
            table.place(first)
        ),
    );
    Ok(Some(kept))
}
