//! Arrays, and files that hold several under names.

use crate::table::{Cells, Declared, Table};
use crate::{Error, ErrorKind, Result, limits};

/// An array of any rank. Records have a part for each field, and anything else has one.
pub(crate) struct Array {
    pub shape: Vec<usize>,
    pub parts: Vec<Part>,
    /// The columns of a data frame that could not be decoded.
    pub unread: Vec<String>,
}

pub(crate) struct Part {
    pub name: Option<String>,
    pub cells: Cells,
    /// The number of cells in each row.
    pub width: usize,
    pub declared: Option<Declared>,
}

impl Array {
    pub(crate) fn plain(shape: Vec<usize>, cells: Cells) -> Self {
        let width = limits::product(shape.get(1..).unwrap_or_default());
        let parts = vec![Part { name: None, cells, width, declared: None }];
        Self { shape, parts, unread: Vec::new() }
    }

    /// The array with its axes in reverse order.
    pub(crate) fn transposed(self) -> Result<Self> {
        let [Part { name: None, cells, .. }] = &self.parts[..] else {
            let message = "it has named columns, and cannot be transposed; leave out --transpose";
            return Err(ErrorKind::Unsupported.because(message));
        };
        let shape: Vec<_> = self.shape.iter().rev().copied().collect();
        let cells = cells.select(column_major_order(shape.clone()))?;
        Ok(Self::plain(shape, cells))
    }

    /// A row for each step along the first axis.
    pub(crate) fn into_table(self) -> Result<Table> {
        let single = "this is a single value; give an array of rows";
        let rows = self.shape.first().ok_or_else(|| ErrorKind::Unsupported.because(single))?;
        let mut table = Table::with_rows(*rows);
        for part in self.parts {
            table.push(part.name.as_deref(), part.cells, part.width, part.declared)?;
        }
        Ok(table)
    }
}

/// For each item in row-major order, where it is if the first axis varies fastest.
pub(crate) fn column_major_order(
    shape: Vec<usize>,
) -> impl ExactSizeIterator<Item = usize> + Clone {
    (0..limits::product(&shape)).map(move |mut rest| {
        // This spares a vector the divisions.
        if shape.len() == 1 {
            return rest;
        }
        shape.iter().rev().fold(0, |stored, &len| {
            let index = rest % len;
            rest /= len;
            stored * len + index
        })
    })
}

/// An `.npz` or HDF5 file.
pub(crate) trait Container {
    fn entries(&mut self) -> Result<Vec<Entry>>;

    fn load(&mut self, entry: &Entry) -> Result<Array>;
}

/// What a container says of one array, before it is loaded.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub name: String,
    /// As it is stored, if that is known.
    pub shape: Option<Vec<usize>>,
    pub kind: EntryKind,
    /// Arrays of one group and one length describe the same rows.
    pub group: String,
    pub status: Status,
    /// Whether its writer shows the axes in reverse order, as MATLAB does.
    pub is_column_major: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum EntryKind {
    Numbers,
    Text,
    /// Codes and the categories that they stand for.
    Categories,
    /// Rows with named columns: records, or a data frame.
    Records,
    /// What it is, in a few words, and the error for whoever asks for it.
    Unreadable(&'static str, Error),
}

/// What the file's own convention says about an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Ordinary,
    /// The data, as `X` is in AnnData.
    Main,
    /// Not the data, unless asked for by name.
    Auxiliary,
    /// A second name for another array.
    Alias,
}

impl Entry {
    pub(crate) fn new(name: &str, shape: Option<Vec<usize>>, kind: EntryKind) -> Self {
        let (name, group) = (name.to_owned(), parent(name).to_owned());
        Self { name, shape, kind, group, status: Status::Ordinary, is_column_major: false }
    }

    pub(crate) fn unreadable(
        name: &str,
        shape: Option<Vec<usize>>,
        what: &'static str,
        error: Error,
    ) -> Self {
        Self::new(name, shape, EntryKind::Unreadable(what, error))
    }

    pub(crate) fn leaf(&self) -> &str {
        self.name.rsplit_once('/').map_or(&self.name, |(_, leaf)| leaf)
    }

    pub(crate) fn refusal(&self) -> Option<&Error> {
        if let EntryKind::Unreadable(_, error) = &self.kind { Some(error) } else { None }
    }
}

pub(crate) fn parent(name: &str) -> &str {
    name.rsplit_once('/').map_or("", |(group, _)| group)
}

/// The root, whose name is empty, holds everything.
pub(crate) fn is_within(name: &str, group: &str) -> bool {
    group.is_empty() || name.strip_prefix(group).is_some_and(|rest| rest.starts_with('/'))
}

pub(crate) fn join(group: &str, leaf: &str) -> String {
    if group.is_empty() { leaf.to_owned() } else { format!("{group}/{leaf}") }
}

/// Marks the vectors in which a sparse matrix is stored, since none of them is a column of it.
pub(crate) fn mark_sparse(entries: &mut Vec<Entry>) {
    // Compressed rows or columns, SciPy's other layouts, and MATLAB's.
    const LAYOUTS: [&[&str]; 5] = [
        &["data", "indices", "indptr"],
        &["data", "row", "col", "shape"],
        &["data", "coords", "shape", "format"],
        &["data", "offsets", "shape", "format"],
        &["data", "ir", "jc"],
    ];
    let refusal = || {
        ErrorKind::Unsupported
            .because("this is a sparse matrix, which is not read; save it as a dense array")
    };
    let names: std::collections::HashSet<_> = entries.iter().map(|it| it.name.clone()).collect();
    let groups = names.iter().filter(|name| *name == &join(parent(name), "data"));
    for group in groups.map(|name| parent(name)) {
        let is_present = |leaf: &&str| names.contains(&join(group, leaf));
        let Some(layout) = LAYOUTS.iter().find(|layout| layout.iter().all(is_present)) else {
            continue;
        };
        let is_part = |entry: &&mut Entry| {
            let leaf = entry.leaf();
            parent(&entry.name) == group
                && (layout.contains(&leaf) || matches!(leaf, "shape" | "format" | "_is_array"))
        };
        for part in entries.iter_mut().filter(is_part) {
            part.kind = EntryKind::Unreadable("part of a sparse matrix", refusal());
            part.status = Status::Auxiliary;
        }
        let error = if group.is_empty() { refusal() } else { refusal().in_array(group) };
        entries.push(Entry::unreadable(group, None, "sparse matrix", error));
    }
}
