//! Which arrays of a file make the table, and which way round.

use std::collections::BTreeMap;

use super::{Request, Topic};
use crate::array::{Array, Container, Entry, EntryKind, Status, is_within, parent};
use crate::error::{listed, quoted};
use crate::names;
use crate::table::{Declared, Table};
use crate::{Error, ErrorKind, Result, limits};

/// The table of a file that holds one array.
pub(crate) fn only(array: Array, request: &Request<'_>) -> Result<Table> {
    as_table(array, request.options.transpose == Some(true), request)
}

/// The table is one array with the vectors beside it, or else vectors side by side.
pub(crate) fn among(
    container: &mut impl Container,
    wanted: &str,
    request: &Request<'_>,
) -> Result<Table> {
    let mut all = container.entries()?;
    all.sort_by_cached_key(|entry| {
        (!names::means_label(entry.leaf()), names::natural_order(&entry.name))
    });
    let picked = Picker { all: &all, scope: wanted, request }.pick();
    let role = |entry: &Entry| match &picked {
        Ok(pick) if pick.main.is_some_and(|main| main.name == entry.name) => "read",
        Ok(pick) if pick.vectors.iter().any(|vector| vector.name == entry.name) => {
            "read as a column"
        }
        _ => "",
    };
    request.arrays.replace(all.iter().map(|entry| (entry.clone(), role(entry))).collect());

    let Pick { main, vectors, reason } = picked?;
    let mut table = match main {
        Some(main) => {
            let text = format!("read {}, {reason}", quoted(&main.name));
            match main.name == wanted {
                true => request.state(Topic::Array, text),
                false if all.len() == 1 => request.note(Topic::Array, text),
                false => request.note(Topic::Array, format!("{text}; FILE:NAME picks another")),
            }
            let is_row_of_labels =
                request.wants_labels() && matches!(main.shape.as_deref(), Some([1, _]));
            let is_transposed = is_row_of_labels || is_transposed(main, &all, request)?;
            as_table(container.load(main)?, is_transposed, request)?
        }
        None => {
            let names = listed(vectors.iter().map(|vector| quoted(&vector.name)));
            request.note(Topic::Array, format!("read the vectors {names} as columns, {reason}"));
            Table::with_rows(vector_len(vectors[0]).unwrap_or_default())
        }
    };
    if let (Some(main), [field], true) = (main, &mut table.fields[..], request.wants_labels()) {
        field.name = Some(main.leaf().into());
    }
    for vector in vectors {
        for part in container.load(vector)?.parts {
            let declared = main.map(|_| Declared::SideArray).or(part.declared);
            table.push(Some(vector.leaf()), part.cells, 1, declared)?;
        }
    }
    Ok(table)
}

fn as_table(mut array: Array, is_transposed: bool, request: &Request<'_>) -> Result<Table> {
    if is_transposed {
        array = array.transposed()?;
    }
    if let [rows, ref row @ ..] = array.shape[..] {
        let (shape, width) = (&array.shape, limits::product(row));
        let text = format!("the array of shape {shape:?} is read as {rows} rows of {width}");
        match row.len() {
            0 => {}
            1 => request.state(Topic::Array, format!("{text}; --transpose yes|no turns it")),
            _ => request.note(Topic::Array, text),
        }
    }
    if !array.unread.is_empty() {
        request.note(Topic::Columns, format!(
            "left out {} (times, flags or pickled text); to keep them, save the frame as Parquet",
            listed(array.unread.iter().map(|name| quoted(name)))
        ));
    }
    array.into_table()
}

/// Whether to reverse the axes as they are stored.
fn is_transposed(main: &Entry, all: &[Entry], request: &Request<'_>) -> Result<bool> {
    if let Some(given) = request.options.transpose {
        return Ok(given);
    }
    if main.is_column_major {
        let text =
            "it is turned to have the rows that MATLAB shows; --transpose no reads it as stored";
        request.note(Topic::Array, text);
        return Ok(true);
    }
    // Julia and R also store columns first, but leave no mark.
    let Some(&[rows, columns]) = main.shape.as_deref() else { return Ok(false) };
    let labels =
        all.iter().filter(|it| it.group == main.group && request.may_hold_labels(it.leaf()));
    let is_across = |labels: &&Entry| {
        vector_len(labels) == Some(columns) && columns > rows && labels.name != main.name
    };
    match labels.clone().find(is_across) {
        Some(labels)
            if !all.iter().any(|it| {
                it.group == main.group && vector_len(it) == Some(rows) && it.name != main.name
            }) =>
        {
            Err(ErrorKind::Ambiguous.because(format!(
                "{} has {rows} rows and {columns} columns, and {} has {columns} values; \
                 pass --transpose yes if each column is a point, or --transpose no",
                quoted(&main.name),
                quoted(&labels.name)
            )))
        }
        _ => Ok(false),
    }
}

struct Pick<'a> {
    main: Option<&'a Entry>,
    vectors: Vec<&'a Entry>,
    reason: &'static str,
}

struct Picker<'a> {
    all: &'a [Entry],
    /// The array or the group that was named. Empty for the whole file.
    scope: &'a str,
    request: &'a Request<'a>,
}

impl<'a> Picker<'a> {
    fn pick(&self) -> Result<Pick<'a>> {
        if let Some(named) = self.all.iter().find(|entry| entry.name == self.scope) {
            return self.take(named, "as given");
        }
        let candidates = self.candidates();
        // The damaged one may be the very array that is wanted.
        let mut refusals = candidates.iter().filter_map(|entry| entry.refusal());
        if let Some(error) = refusals.clone().find(|error| error.kind() == ErrorKind::Damaged) {
            return Err(error.clone());
        }
        if let Some(labels) = self.labels(&candidates) {
            return self.take(labels, "for its labels");
        }
        let tables = self.tables(&candidates);
        let columns = self.sets_of_vectors(&candidates, &tables);
        if let Some(vectors) = self.named_columns(&columns) {
            return Ok(Pick { main: None, vectors, reason: "as --columns names them" });
        }
        if let Some(main) = tables.iter().find(|entry| entry.status == Status::Main) {
            return self.take(main, "which is AnnData's data");
        }
        let mut usual: Vec<_> =
            tables.iter().filter(|entry| names::means_points(entry.leaf())).collect();
        if usual.iter().any(|entry| entry.status != Status::Alias) {
            usual.retain(|entry| entry.status != Status::Alias);
        }
        // An array that cannot be read is a rival if it is a matrix, or might be one.
        let is_rival = |entry: &&&Entry| match (&entry.kind, &entry.shape) {
            _ if entry.status == Status::Alias => {
                tables.iter().all(|it| it.status == Status::Alias)
            }
            (EntryKind::Unreadable("not read", _), _) => false,
            (EntryKind::Unreadable(..), Some(_)) => tables.iter().all(|it| rows(it) <= rows(entry)),
            _ => true,
        };
        let rivals: Vec<_> = tables.iter().filter(is_rival).collect();
        // Shorter vectors are parameters or axes. Longer ones would make more rows than the matrix.
        let has_longer_vectors = |table: &Entry| {
            let longest_axis = table.shape.iter().flatten().copied().max();
            longest_axis
                .is_some_and(|axis| columns.iter().any(|set| vector_len(set[0]) > Some(axis)))
        };
        match (&rivals[..], &usual[..], &columns[..]) {
            (&[only], ..)
                if !has_longer_vectors(only) && usual.iter().all(|it| it.refusal().is_none()) =>
            {
                self.take(
                    only,
                    if self.all.len() == 1 { "the only array" } else { "the only matrix" },
                )
            }
            (_, &[named], _) => self.take(named, "by its name"),
            ([], ..) if let Some(error) = refusals.next() => Err(error.clone()),
            ([], _, []) => Err(ErrorKind::Missing.because(match self.scope {
                "" => "it holds no array of rows; check the file".to_owned(),
                scope => {
                    format!("there is no array {}; give one of {}", quoted(scope), self.inventory())
                }
            })),
            ([], _, [only]) => {
                Ok(Pick { main: None, vectors: only.clone(), reason: "as there is no matrix" })
            }
            _ => Err(self.question(&columns)),
        }
    }

    /// The arrays in the scope. What is auxiliary counts only where nothing else does.
    fn candidates(&self) -> Vec<&'a Entry> {
        let within = self.all.iter().filter(|entry| is_within(&entry.name, self.scope));
        let plain: Vec<_> =
            within.clone().filter(|entry| entry.status != Status::Auxiliary).collect();
        if plain.is_empty() { within.collect() } else { plain }
    }

    /// The only vector with the name of labels, or else the only vector.
    fn labels(&self, candidates: &[&'a Entry]) -> Option<&'a Entry> {
        let vectors = candidates.iter().copied().filter(|entry| vector_len(entry).is_some());
        let named: Vec<_> =
            vectors.clone().filter(|it| self.request.may_hold_labels(it.leaf())).collect();
        let flat: Vec<_> = vectors.filter(|entry| rank(entry) == 1).collect();
        match (&named[..], &flat[..]) {
            (&[labels], _) | ([], &[labels]) if self.request.wants_labels() => Some(labels),
            _ => None,
        }
    }

    /// The arrays that could be the table by themselves, be they readable or not.
    fn tables(&self, candidates: &[&'a Entry]) -> Vec<&'a Entry> {
        let is_table = |entry: &&Entry| match entry.kind {
            EntryKind::Records | EntryKind::Unreadable(..) => true,
            _ => {
                rank(entry) > 1
                    && !(vector_len(entry).is_some() && self.request.may_hold_labels(entry.leaf()))
            }
        };
        let mut tables: Vec<_> = candidates.iter().copied().filter(is_table).collect();
        // A single column is a column of the wider matrix that has its rows.
        let all = tables.clone();
        let is_beside = |entry: &Entry, wide: &Entry| {
            vector_len(wide).is_none()
                && wide.refusal().is_none()
                && are_beside(entry, wide, rows(wide))
        };
        tables.retain(|entry| {
            names::means_points(entry.leaf()) || !all.iter().any(|wide| is_beside(entry, wide))
        });
        tables
    }

    /// The vectors that are not tables, in sets of one group and one length.
    fn sets_of_vectors(&self, candidates: &[&'a Entry], tables: &[&Entry]) -> Vec<Vec<&'a Entry>> {
        let mut sets = BTreeMap::<_, Vec<_>>::new();
        for &entry in
            candidates.iter().filter(|entry| !tables.iter().any(|it| it.name == entry.name))
        {
            if let Some(len) = vector_len(entry)
                .filter(|_| entry.status != Status::Alias || parent(&entry.name) == self.scope)
            {
                sets.entry((&entry.group, len)).or_default().push(entry);
            }
        }
        sets.into_values().collect()
    }

    /// The set that has a vector for each name in `--columns`.
    fn named_columns(&self, sets: &[Vec<&'a Entry>]) -> Option<Vec<&'a Entry>> {
        let wanted = &self.request.options.columns;
        let has_all = |set: &&Vec<&Entry>| {
            wanted.iter().all(|name| set.iter().any(|it| it.leaf().eq_ignore_ascii_case(name)))
        };
        let mut sets = sets.iter().filter(has_all);
        sets.next().filter(|_| !wanted.is_empty() && sets.next().is_none()).cloned()
    }

    /// `main`, with the vectors that describe its rows.
    fn take(&self, main: &'a Entry, reason: &'static str) -> Result<Pick<'a>> {
        if let Some(error) = main.refusal() {
            let is_other = |entry: &&Entry| {
                entry.status != Status::Auxiliary && entry.refusal().is_none() && rank(entry) > 1
            };
            let others = listed(self.all.iter().filter(is_other).map(|entry| quoted(&entry.name)));
            let remedy = format!(", or name one of {others} as FILE:NAME");
            return Err(if others.is_empty() { error.clone() } else { error.clone().and(&remedy) });
        }
        let is_transposed = self.request.options.transpose.unwrap_or(main.is_column_major);
        let axes = main.shape.as_deref().unwrap_or_default();
        let len = if is_transposed { axes.last() } else { axes.first() }.copied();
        let is_beside = |entry: &&Entry| {
            !self.request.wants_labels()
                && (entry.status != Status::Auxiliary || main.status == Status::Auxiliary)
                && are_beside(entry, main, len)
        };
        Ok(Pick { main: Some(main), vectors: self.all.iter().filter(is_beside).collect(), reason })
    }

    fn inventory(&self) -> String {
        let shown = self.all.iter().filter(|entry| entry.status != Status::Auxiliary);
        listed(shown.map(|entry| match &entry.shape {
            Some(shape) => format!("{} {shape:?}", quoted(&entry.name)),
            None => quoted(&entry.name),
        }))
    }

    fn question(&self, columns: &[Vec<&Entry>]) -> Error {
        let longest =
            columns.iter().max_by_key(|set| vector_len(set[0])).filter(|set| set.len() > 1);
        let vectors = longest.map(|set| {
            let names: Vec<_> =
                set.iter().take(3).map(|entry| entry.leaf().escape_debug().to_string()).collect();
            format!(", or pick vectors, as with --columns {}", names.join(","))
        });
        ErrorKind::Ambiguous.because(format!(
            "it holds {}; name the array after a colon, as FILE:NAME{}",
            self.inventory(),
            vectors.unwrap_or_default()
        ))
    }
}

/// Whether `entry` has a value for each of the `rows` of `main`.
fn are_beside(entry: &Entry, main: &Entry, rows: Option<usize>) -> bool {
    entry.name != main.name
        && entry.group == main.group
        && rows.is_some()
        && vector_len(entry) == rows
}

fn rank(entry: &Entry) -> usize {
    entry.shape.as_ref().map_or(0, Vec::len)
}

fn rows(entry: &Entry) -> Option<usize> {
    let axes = entry.shape.as_deref()?;
    if entry.is_column_major { axes.last() } else { axes.first() }.copied()
}

/// The length of a vector, which may be stored as a single row or column.
fn vector_len(entry: &Entry) -> Option<usize> {
    match (&entry.kind, entry.shape.as_deref()?) {
        (EntryKind::Records | EntryKind::Unreadable(..), _) => None,
        (_, &[len] | &[len, 1] | &[1, len]) => Some(len),
        _ => None,
    }
}
