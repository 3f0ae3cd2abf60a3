//! Columns of lists. Equally long lists of numbers are spread over columns, and others become text.

use std::collections::BTreeMap;
use std::iter;

use super::column::Column;
use crate::number::is_long;
use crate::table::{Cell, Cells, Declared, Texts};
use crate::{Result, limits};

/// The first list of a column that is not of its usual length, and so counts as missing.
pub(crate) struct Uneven {
    pub column: String,
    pub row: usize,
    pub length: usize,
    pub usual: usize,
}

/// Gives every row the same number of cells, and returns that number.
pub(super) fn align(column: &mut Column, uneven: &mut Vec<Uneven>) -> Result<usize> {
    let Some(lengths) = column.lengths.take() else { return Ok(1) };
    let is_spread = |&width: &usize| {
        matches!(column.declared, None | Some(Declared::Boolean))
            && (width > 1 || lengths.iter().all(|&length| length == 1))
    };
    let Some(width) = usual_length(&lengths).filter(is_spread) else {
        column.cells = Cells::Texts(joined(&column.cells, &lengths)?);
        let is_list = !lengths.is_empty() && column.declared != Some(Declared::Map);
        column.declared = if is_list { Some(Declared::List) } else { column.declared };
        return Ok(1);
    };
    limits::check_shape(lengths.len(), width)?;
    column.declared = (width > 1).then_some(Declared::ListItem);
    let odd_row = lengths.iter().position(|&length| length != width);
    let has_long = |values: &[i64]| values.iter().any(|&value| is_long(value.into()));
    if odd_row.is_none() && matches!(&column.cells, Cells::Integers(values) if has_long(values)) {
        return Ok(width);
    }
    if column.cells.floats().is_none() {
        let len = lengths.iter().sum();
        let number = |at| match column.cells.get(at) {
            Cell::Text(text) => text.parse().unwrap_or(f64::NAN),
            cell => cell.number(),
        };
        column.cells = Cells::F64(limits::collect(len, (0..len).map(number))?);
    }
    if let Some(row) = odd_row {
        uneven.push(Uneven {
            column: column.name.clone(),
            row,
            length: lengths[row],
            usual: width,
        });
        match &mut column.cells {
            Cells::F32(values) => *values = padded(values, &lengths, width, f32::NAN)?,
            Cells::F64(values) => *values = padded(values, &lengths, width, f64::NAN)?,
            _ => {}
        }
    }
    Ok(width)
}

/// The length of more than half of the lists that are not empty.
fn usual_length(lengths: &[usize]) -> Option<usize> {
    let mut counts = BTreeMap::<usize, usize>::new();
    for &length in lengths.iter().filter(|&&length| length > 0) {
        *counts.entry(length).or_default() += 1;
    }
    let filled: usize = counts.values().sum();
    counts.into_iter().find(|&(_, count)| 2 * count > filled).map(|(length, _)| length)
}

fn padded<T: Copy>(mut values: &[T], lengths: &[usize], width: usize, gap: T) -> Result<Vec<T>> {
    let mut even = Vec::new();
    limits::reserve(&mut even, lengths.len().saturating_mul(width))?;
    for &length in lengths {
        match values.split_off(..length) {
            Some(list) if length == width => even.extend_from_slice(list),
            _ => even.extend(iter::repeat_n(gap, width)),
        }
    }
    Ok(even)
}

fn joined(cells: &Cells, lengths: &[usize]) -> Result<Texts> {
    let (mut texts, mut start) = (Texts::default(), 0);
    for length in lengths {
        let items: Vec<_> = (start..start + length).map(|at| cells.get(at).text()).collect();
        texts.push(&format!("[{}]", items.join(", ")))?;
        start += length;
    }
    Ok(texts)
}
