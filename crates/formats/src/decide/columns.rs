//! Which columns are coordinates, in which order, and which one is the truth.

use std::collections::{HashMap, HashSet};

use types::Metric;

use super::{Request, Topic, lists, suspicions};
use crate::error::{listed, quoted};
use crate::names;
use crate::number::has_fraction;
use crate::table::{CellType, Column, Declared, Table};
use crate::{ErrorKind, Result};

/// Fewer values than this may count 0, 1, 2, or be whole, by chance.
const FEWEST_TELLING_ROWS: usize = 5;

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub coordinates: Vec<usize>,
    pub truth: Option<usize>,
    /// The columns that were set aside, and must hold numbers.
    pub numbers: Vec<usize>,
    /// Why a column is no coordinate, where that was not given.
    pub left_out: HashMap<usize, &'static str>,
}

pub(crate) fn choose(table: &Table, request: &Request<'_>) -> Result<Choice> {
    let (names, options) = (table.names(), request.options);
    let named_truth = options.truth_column.as_ref().map(|name| names.find(name)).transpose()?;
    let numbers = options.numbers_set_aside.iter().map(|name| names.find(name));
    let set_aside = request.set_aside(&names)?;
    let mut left_out = HashMap::new();
    let mut coordinates = match request.chosen(&names) {
        Ok(Some(chosen)) if named_truth.is_some_and(|truth| chosen.contains(&truth)) => {
            let message = "--columns includes the --truth-column; take it out of one of them";
            return Err(ErrorKind::Ambiguous.because(message));
        }
        Ok(Some(chosen)) => chosen.into_iter().map(|index| table.column_at(index)).collect(),
        Ok(None) => by_default(table, &set_aside, &mut left_out, request)?,
        Err(error) if options.columns_may_be_nameless => {
            let found = by_default(table, &set_aside, &mut left_out, request)?;
            let is_nameless = found.iter().any(|column| column.given_name().is_none());
            is_nameless.then_some(found).ok_or(error)?
        }
        Err(error) => return Err(error),
    };
    if request.wants_points() {
        put_latitude_first(&mut coordinates, request);
        suspicions::mention(table, &coordinates, request);
    }
    let coordinates: Vec<_> = coordinates.into_iter().map(Column::index).collect();
    let is_free = |index: &usize| !coordinates.contains(index) && !set_aside.contains(index);
    let truth = named_truth.or_else(|| named_like_labels(table).map(Column::index).find(is_free));
    Ok(Choice { coordinates, truth, numbers: numbers.collect::<Result<_>>()?, left_out })
}

fn by_default<'a>(
    table: &'a Table,
    set_aside: &[usize],
    left_out: &mut HashMap<usize, &'static str>,
    request: &Request<'_>,
) -> Result<Vec<Column<'a>>> {
    let mut taken: Vec<_> = table.columns().filter(|it| !set_aside.contains(&it.index())).collect();
    let mut leave_out = |taken: &mut Vec<Column<'a>>, reason: &dyn Fn(Column<'a>) -> Option<_>| {
        taken.retain(|&column| {
            reason(column).map(|it| left_out.insert(column.index(), it)).is_none()
        });
    };
    leave_out(&mut taken, &|column| reason_to_leave_out(table, column));
    // What only looks like identifiers stays if the points would make no sense without it.
    if request.wants_points()
        && taken.iter().any(|&it| like_identifiers(it).is_none() && varies(it))
    {
        leave_out(&mut taken, &like_identifiers);
    }
    // In a square matrix, the distances from one point can happen to be 0, 1, 2 and so on.
    let may_count_rows = request.wants_points() || taken.len() == table.len() + 1;
    if let Some(at) = row_numbers_among(&taken, table).filter(|_| may_count_rows) {
        let counter = taken[at].index();
        leave_out(&mut taken, &|column| (column.index() == counter).then_some("row numbers"));
    }
    if let Some(items) = lists::embedding(&taken, request)? {
        let block = items[0].field().block;
        leave_out(&mut taken, &|it| (it.field().block != block).then_some("beside the embedding"));
    }
    let is_place = |column: Column<'_>| {
        column
            .given_name()
            .is_some_and(|it| names::means_latitude(it) || names::means_longitude(it))
    };
    if request.options.metric == Metric::Haversine
        && taken.iter().filter(|&&it| is_place(it)).count() == 2
    {
        leave_out(&mut taken, &|it| (!is_place(it)).then_some("no latitude or longitude"));
    }

    let explained = table.columns().filter_map(|column| {
        Some(format!("{} ({})", quoted(&column.name()), left_out.get(&column.index())?))
    });
    let reasons = listed(explained);
    match (taken.is_empty(), left_out.is_empty()) {
        (true, true) => return Err(types::InputError::NoColumns.into()),
        (true, false) => {
            return Err(ErrorKind::Missing.because(format!(
                "no column is left as a coordinate after {reasons}; pick some with --columns, \
                 or pass --delimiter if the cells are split wrongly"
            )));
        }
        // A description gives each column's reason beside it.
        (false, false) if !request.is_describing => {
            request.note(
                Topic::Columns,
                format!("left out {reasons}; --columns picks other coordinates"),
            );
        }
        (false, _) => {}
    }
    Ok(taken)
}

fn reason_to_leave_out(table: &Table, column: Column<'_>) -> Option<&'static str> {
    let name = Some(lists::name_of(column)).filter(|name| !name.is_empty());
    let declared = column.declared().and_then(|declared| match declared {
        Declared::Index => Some("the index"),
        Declared::Category => Some("categories"),
        Declared::Text => Some("text"),
        Declared::Boolean => Some("flags"),
        Declared::Time => Some("times"),
        Declared::Partition => Some("a partition key"),
        Declared::Map => Some("a map"),
        Declared::List => Some("lists of text, or of unequal lengths"),
        Declared::SideArray => Some("an array beside the points"),
        Declared::ListItem => None,
    });
    if name.is_some_and(names::means_label) {
        Some("labels")
    } else if declared.is_some() {
        declared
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

/// Whole numbers that are too long to be measurements, or that never repeat under a name like `objid`.
fn like_identifiers(column: Column<'_>) -> Option<&'static str> {
    let name = column.given_name().unwrap_or_default();
    let is_exact = matches!(column.cell_type(), CellType::Integer | CellType::Text);
    let long = || (0..column.len()).filter(|&row| column.long_integer(row).is_some()).count();
    let mut seen = HashSet::new();
    if names::means_axis(name) || names::means_time(name) || column.declared().is_some() {
        None
    } else if is_exact && 2 * long() >= column.len().max(1) {
        Some("identifiers, by their length")
    } else {
        let is_new = |value: f64| value.fract() == 0.0 && seen.insert(value.to_bits());
        (names::may_mean_identifier(name)
            && column.len() >= FEWEST_TELLING_ROWS
            && column.values().all(is_new))
        .then_some("identifiers")
    }
}

fn varies(column: Column<'_>) -> bool {
    column.values().any(|value| value != column.number(0))
}

/// Haversine takes latitude and then longitude, and maps have them the other way round.
fn put_latitude_first(coordinates: &mut [Column<'_>], request: &Request<'_>) {
    let ([first, second], Metric::Haversine) = (&*coordinates, request.options.metric) else {
        return;
    };
    let [a, b] = [first, second].map(|column| column.given_name().unwrap_or_default());
    let is_swapped = (names::means_longitude(a) || names::means_latitude(b))
        && !(names::means_latitude(a) || names::means_longitude(b));
    let (a, b) = (quoted(a), quoted(b));
    if is_swapped {
        request.note(
            Topic::Columns,
            format!("{b} is the latitude and {a} the longitude, by their names"),
        );
        coordinates.swap(0, 1);
    } else if [&a, &b].map(|name| name.to_lowercase()) == ["`x`", "`y`"]
        && request.options.columns.is_empty()
    {
        let text =
            format!("{a} is taken for the latitude; pass --columns y,x if it is the longitude");
        request.warn(Topic::Columns, text);
    }
}

/// Whether a column is one of those that follow `label` in a file that we wrote.
fn is_clustering_output(table: &Table, column: Column<'_>) -> bool {
    let is_renamed = |name: &str| {
        name.strip_prefix("input_")
            .is_some_and(|it| names::means_label(it) || names::means_result(it))
    };
    column.given_name().is_some_and(|name| names::means_result(name) || is_renamed(name))
        && table.column_at(0).given_name() == Some("label")
}

/// A column that counts the rows, unless the points would make no sense without it.
pub(super) fn row_numbers_among(columns: &[Column<'_>], table: &Table) -> Option<usize> {
    let counts_rows = |column: Column<'_>| {
        let first = column.number(0);
        (first == 0.0 || first == 1.0)
            && column.values().enumerate().all(|(row, value)| value == first + row as f64)
    };
    if table.len() < FEWEST_TELLING_ROWS {
        return None;
    }
    let is_suspect = |column: Column<'_>| match column.given_name() {
        Some(name) => !names::means_axis(name) && column.declared().is_none(),
        None => column.index() == 0,
    };
    let found = columns.iter().position(|&column| is_suspect(column) && counts_rows(column))?;
    columns.iter().any(|&other| !counts_rows(other) && varies(other)).then_some(found)
}

pub(super) fn named_like_labels(table: &Table) -> impl Iterator<Item = Column<'_>> {
    table.columns().filter(|column| column.given_name().is_some_and(names::means_label))
}
