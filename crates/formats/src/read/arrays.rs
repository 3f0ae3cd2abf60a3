//! Arrays as tables: a row for each step along the first axis.

use super::Request;
use crate::table::Cells;
use crate::{ErrorKind, Result, Table, limits};

/// An array of any rank. Records have a part for each field, and anything else has one.
pub(crate) struct Array {
    pub shape: Vec<usize>,
    pub parts: Vec<Part>,
}

pub(crate) struct Part {
    pub name: Option<String>,
    pub cells: Cells,
    /// The number of cells in each row.
    pub width: usize,
}

pub(crate) fn one(array: Array, request: &Request<'_>) -> Result<Table> {
    let Some(&rows) = array.shape.first() else {
        return Err(ErrorKind::Unsupported.because("this is a single value; give an array of rows"));
    };
    if array.shape.len() > 2 {
        let (shape, width) = (&array.shape, limits::product(&array.shape[1..]));
        request
            .note(format_args!("the array of shape {shape:?} is read as {rows} rows of {width}"));
    }
    let mut table = Table::with_rows(rows);
    for part in array.parts {
        table.push(part.name.as_deref(), part.cells, part.width)?;
    }
    Ok(table)
}
