//! Whether precomputed distances are a list of pairs or a square matrix.

use super::Request;
use super::columns::{self, Choice};
use crate::Result;
use crate::names;
use crate::number::has_fraction;
use crate::table::{Column, Table};

pub(crate) enum Distances {
    /// The columns of the two points and of their distance.
    Pairs([usize; 3]),
    Matrix(Choice),
}

pub(crate) fn choose(table: &Table, request: &Request<'_>) -> Result<Distances> {
    let is_list = match table.columns().collect::<Vec<_>>()[..] {
        [a, b, _] if a.given_name().is_none() => table.len() > 3 && are_whole([a, b]),
        [a, b, _] | [_, a, b, _] => names::mean_pair(&a.name(), &b.name()),
        _ => false,
    };
    if is_list && request.options.columns.is_empty() {
        let width = table.columns().len();
        return Ok(Distances::Pairs([width - 3, width - 2, width - 1]));
    }
    let choice = columns::choose(table, request)?;
    Ok(match choice.coordinates[..] {
        [a, b, distance] if table.len() > 3 && are_whole([a, b].map(|at| table.column_at(at))) => {
            Distances::Pairs([a, b, distance])
        }
        _ => Distances::Matrix(choice),
    })
}

fn are_whole(columns: [Column<'_>; 2]) -> bool {
    !columns.iter().any(|column| column.values().any(has_fraction))
}
