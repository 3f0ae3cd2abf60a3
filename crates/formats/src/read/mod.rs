//! The one reader: a file becomes a [`Table`], and some of its columns become the [`Data`].

pub(crate) mod arrays;
pub(crate) mod bundle;
mod choice;
mod data;
mod distances;
mod points;
mod request;
mod settings;
pub(crate) mod source;

use std::path::Path;

pub use data::Data;
use request::Purpose;
pub(crate) use request::Request;
pub use settings::read_text;
use types::{Labels, Monitor};

use crate::{Decimal, Delimiter, Result, Table, text};

/// Reads points, distances, labels or a whole table from a file of any format.
///
/// A column is given by its name (in any case), by its position counted from 0, or as `last`.
/// `FILE.h5:/path` and `FILE.npz:name` pick one array of a file that holds several.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    columns: Vec<String>,
    columns_may_be_nameless: bool,
    truth_column: Option<String>,
    set_aside: Vec<String>,
    numbers_set_aside: Vec<String>,
    skip_invalid: bool,
    precomputed: bool,
    text: text::Options,
    monitor: Monitor,
}

impl Reader {
    /// A reader that finds everything out for itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes exactly these columns as the coordinates, in this order. `2-5` is a range.
    ///
    /// With none given, all columns are taken except text, labels, identifiers, row numbers and
    /// those set aside.
    pub fn columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// As [`columns`](Self::columns), but a file whose coordinates have no names is read as if none
    /// were given.
    #[doc(hidden)]
    pub fn columns_if_named(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns_may_be_nameless: true, ..self.columns(columns) }
    }

    /// Sets a column aside as the [truth](Data::truth).
    pub fn truth_column(self, column: impl Into<String>) -> Self {
        Self { truth_column: Some(column.into()), ..self }
    }

    /// Requires a column for another use, such as [`Data::labels`]. It is a coordinate only if
    /// [`columns`](Self::columns) says so.
    pub fn set_aside(mut self, column: impl Into<String>) -> Self {
        self.set_aside.push(column.into());
        self
    }

    /// As [`set_aside`](Self::set_aside), for [`Data::numbers`]: a row is valid only if it has a
    /// finite number in this column too.
    pub fn set_aside_numbers(mut self, column: impl Into<String>) -> Self {
        self.numbers_set_aside.push(column.into());
        self
    }

    /// Leaves out rows that are ragged or lack a finite number, where they would be an error.
    pub fn skip_invalid(self, skip_invalid: bool) -> Self {
        Self { skip_invalid, ..self }
    }

    /// Reads distances in place of points: a square matrix, or a list of `i,j,distance`.
    pub fn precomputed(self, precomputed: bool) -> Self {
        Self { precomputed, ..self }
    }

    /// Settles what separates the cells of a text file.
    pub fn delimiter(mut self, delimiter: Delimiter) -> Self {
        self.text.delimiter = Some(delimiter);
        self
    }

    /// Settles the decimal mark of a text file.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.text.decimal = Some(decimal);
        self
    }

    /// Settles whether a text file has a line of column names.
    pub fn header(mut self, header: bool) -> Self {
        self.text.header = Some(header);
        self
    }

    /// Settles the encoding of a text file without a byte-order mark, such as `windows-1251`.
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.text.encoding = Some(name.into());
        self
    }

    /// Ignores the first lines of a text file.
    pub fn skip_lines(mut self, lines: usize) -> Self {
        self.text.skip_lines = lines;
        self
    }

    /// Reports progress to `monitor`, and stops when it is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Reads the points, or the [distances](Self::precomputed), with the file's other columns.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Data> {
        let path = path.as_ref();
        match self.precomputed {
            true => Request::new(self, path, Purpose::Distances).load(distances::from_table),
            false => Request::new(self, path, Purpose::Points).load(points::from_table),
        }
    }

    /// Reads a label for each row, from the [truth column](Self::truth_column), the only column,
    /// or the one that is named `label`, `class`, `cluster` or `target`. See [`Column::labels`].
    ///
    /// [`Column::labels`]: crate::Column::labels
    pub fn read_labels(&self, path: impl AsRef<Path>) -> Result<Labels> {
        Request::new(self, path.as_ref(), Purpose::Labels)
            .load(|table, request| choice::label_column(&table, request)?.labels())
    }

    /// Reads every column as it is, choosing and checking nothing. With
    /// [`skip_invalid`](Self::skip_invalid), a ragged row is a row of empty cells.
    pub fn read_table(&self, path: impl AsRef<Path>) -> Result<Table> {
        Request::new(self, path.as_ref(), Purpose::Table).load(|table, _| Ok(table))
    }
}
