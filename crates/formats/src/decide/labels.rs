//! Which column of a file of labels holds them.

use super::columns::{named_like_labels, row_numbers_among};
use super::{Request, Topic};
use crate::error::{listed, quoted};
use crate::names;
use crate::table::{Column, Declared, Table};
use crate::{ErrorKind, Result};

pub(crate) fn column<'a>(table: &'a Table, request: &Request<'_>) -> Result<Column<'a>> {
    if let Some(name) = &request.options.truth_column {
        return table.column(name);
    }
    let mut named = named_like_labels(table);
    if let Some(first) = named.next() {
        if let Some(other) = named.next() {
            let text = format!("labels are read from {}, not {}", first.title(), other.title());
            request.note(Topic::Columns, text);
        }
        return Ok(first);
    }
    let columns: Vec<_> = table.columns().collect();
    let is_index = |column: Column<'_>| match column.given_name() {
        Some(name) => names::means_identifier(name),
        None => row_numbers_among(&columns, table) == Some(0),
    };
    let is_declared_index = |column: &&Column<'_>| column.declared() == Some(Declared::Index);
    match (
        &columns[..],
        &columns.iter().filter(|it| !is_declared_index(it)).collect::<Vec<_>>()[..],
    ) {
        (&[only], _) | (_, &[&only]) => Ok(only),
        (&[first, second], _) if is_index(first) => Ok(second),
        _ => Err(ErrorKind::Ambiguous.because(format!(
            "it is unclear which column holds the labels among {}; \
             name one `label`, or give a file with only that column",
            listed(columns.iter().map(|column| quoted(&column.name())))
        ))),
    }
}
