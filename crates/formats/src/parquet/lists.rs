//! Columns of lists. An embedding is spread over columns, and any other list becomes text.

use std::collections::BTreeMap;
use std::iter;

use super::column::Column;
use crate::error::quoted;
use crate::read::Request;
use crate::table::{Cells, Texts};
use crate::{Result, limits};

/// Gives every row the same number of cells, and returns that number.
pub(super) fn align(column: &mut Column, request: &Request<'_>) -> Result<usize> {
    let Some(lengths) = column.lengths.take() else { return Ok(1) };
    let Some(width) = usual_length(&lengths).filter(|_| column.cells.floats().is_some()) else {
        column.cells = Cells::Texts(joined(&column.cells, &lengths)?);
        column.is_annotation = !lengths.is_empty();
        return Ok(1);
    };
    limits::check_shape(lengths.len(), width)?;
    if let Some(row) = lengths.iter().position(|&length| length != width) {
        request.warn(format_args!(
            "row {row} (counting from 0) of {} has {} values, and most have {width}; \
             such rows count as missing",
            quoted(&column.name),
            lengths[row]
        ));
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
