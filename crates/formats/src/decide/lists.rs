//! Whether a column of equally long lists of numbers is the points, or only describes the rows.

use super::{Request, Topic};
use crate::error::{listed, quoted};
use crate::names;
use crate::number::has_fraction;
use crate::table::{Column, Declared};
use crate::{ErrorKind, Result};

/// Fewer numbers than this are a size, a box or a colour as often as they are an embedding.
const SHORTEST_EMBEDDING: usize = 8;
/// From this length on, a list outweighs any number of columns beside it.
const LONG_EMBEDDING: usize = 32;

/// Among the columns that could be coordinates, the items of the one list that is the points.
/// `None` if there is no list.
pub(super) fn embedding<'a>(
    numeric: &[Column<'a>],
    request: &Request<'_>,
) -> Result<Option<Vec<Column<'a>>>> {
    let (items, scalars): (Vec<_>, Vec<_>) =
        numeric.iter().copied().partition(|column| column.declared() == Some(Declared::ListItem));
    let lists: Vec<_> = items.chunk_by(|a, b| a.field().block == b.field().block).collect();
    let titles =
        |columns: &[Column<'_>]| listed(columns.iter().map(|column| quoted(name_of(*column))));
    let list = match lists[..] {
        [] => return Ok(None),
        [list] => list,
        _ => {
            let names = titles(&lists.iter().map(|list| list[0]).collect::<Vec<_>>());
            let message = format!("{names} are all lists of numbers; pick with --columns");
            return Err(ErrorKind::Ambiguous.because(message));
        }
    };
    let name = name_of(list[0]);
    let is_measured =
        |columns: &[Column<'_>]| columns.iter().any(|it| it.values().any(has_fraction));
    let is_long = list.len() >= if scalars.len() < 2 { SHORTEST_EMBEDDING } else { LONG_EMBEDDING };
    let reason = match scalars[..] {
        [] => "no other column holds numbers",
        _ if names::means_embedding(name) => "of its name",
        _ if is_long && (is_measured(list) || !is_measured(&scalars)) => "it is long",
        [_] if is_measured(list) && !is_measured(&scalars) => "only it has fractions",
        _ => {
            return Err(ErrorKind::Ambiguous.because(format!(
                "the points could be the lists of {} numbers in {}, or {}; pick with --columns",
                list.len(),
                quoted(name),
                titles(&scalars)
            )));
        }
    };
    let text = format!(
        "the lists in {} are the points, because {reason}; --columns picks others",
        quoted(name)
    );
    request.state(Topic::Columns, text);
    Ok(Some(list.to_vec()))
}

/// The name of a column, or of the list that it is an item of.
pub(crate) fn name_of(column: Column<'_>) -> &str {
    let name = column.given_name().unwrap_or_default();
    match column.declared() {
        Some(Declared::ListItem) => name.rsplit_once('_').map_or(name, |(list, _)| list),
        _ => name,
    }
}
