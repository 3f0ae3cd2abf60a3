//! The one reader: a file becomes a [`Table`], and some of its columns become the [`Data`].

mod data;
mod description;
mod distances;
mod points;
mod settings;
mod source;

use std::path::Path;

pub use data::Data;
pub use description::Description;
pub use settings::read_text;
use types::{Labels, Metric, Monitor};

use self::source::Decoded;
use crate::Result;
use crate::decide::{Options, Purpose, Request, columns, labels};
use crate::number::Decimal;
use crate::table::Table;
use crate::text::Delimiter;
use crate::unpack::UnpackLimit;

/// Reads points, distances, labels or a whole table from a file of any format.
///
/// A column is given by its name (in any case), by its position counted from 0, or as `last`.
/// `FILE.h5:/path` and `FILE.npz:name` pick one array of a file that holds several. A folder of
/// Parquet files is one table.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader(Options);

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
        Self(Options { columns: columns.into_iter().map(Into::into).collect(), ..self.0 })
    }

    /// As [`columns`](Self::columns), but a file whose coordinates have no names is read as if none
    /// were given.
    #[doc(hidden)]
    pub fn columns_if_named(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(Options { columns_may_be_nameless: true, ..self.columns(columns).0 })
    }

    /// Sets a column aside as the [truth](Data::truth).
    pub fn truth_column(self, column: impl Into<String>) -> Self {
        Self(Options { truth_column: Some(column.into()), ..self.0 })
    }

    /// Requires a column for another use, such as [`Data::labels`]. It is a coordinate only if
    /// [`columns`](Self::columns) says so.
    pub fn set_aside(mut self, column: impl Into<String>) -> Self {
        self.0.set_aside.push(column.into());
        self
    }

    /// As [`set_aside`](Self::set_aside), for [`Data::numbers`]: a row is valid only if it has a
    /// finite number in this column too.
    pub fn set_aside_numbers(mut self, column: impl Into<String>) -> Self {
        self.0.numbers_set_aside.push(column.into());
        self
    }

    /// Leaves out rows that are ragged or lack a finite number, where they would be an error.
    pub fn skip_invalid(self, skip_invalid: bool) -> Self {
        Self(Options { skip_invalid, ..self.0 })
    }

    /// Reads distances in place of points: a square matrix, or a list of `i,j,distance`.
    pub fn precomputed(self, precomputed: bool) -> Self {
        Self(Options { precomputed, ..self.0 })
    }

    /// Says how the points will be measured. For [`Metric::Haversine`], the columns' names then
    /// decide which is the latitude, and that comes first.
    pub fn metric(self, metric: Metric) -> Self {
        Self(Options { metric, ..self.0 })
    }

    /// Says that the points will be standardised, so that no column is warned of for its scale.
    pub fn standardized(self, standardized: bool) -> Self {
        Self(Options { standardized, ..self.0 })
    }

    /// Keeps the numbers of a text file as they were spelled too, for
    /// [`Sheet::keep_columns`](crate::Sheet::keep_columns) to write them so.
    pub fn keep_columns(self, keep_columns: bool) -> Self {
        Self(Options { keep_columns, ..self.0 })
    }

    /// Settles whether an array's axes are reversed, so that each column as it is stored is a
    /// point. Otherwise only MATLAB's are.
    pub fn transpose(self, transpose: bool) -> Self {
        Self(Options { transpose: Some(transpose), ..self.0 })
    }

    /// Lets a compressed file unpack to this many MiB, in place of 512, however small it is.
    pub fn max_unpacked(self, mib: u64) -> Self {
        Self(Options { limit: UnpackLimit(mib.saturating_mul(1 << 20)), ..self.0 })
    }

    /// Settles what separates the cells of a text file.
    pub fn delimiter(mut self, delimiter: Delimiter) -> Self {
        self.0.delimiter = Some(delimiter);
        self
    }

    /// Settles the decimal mark of a text file.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.0.decimal = Some(decimal);
        self
    }

    /// Settles whether a text file has a line of column names.
    pub fn header(mut self, header: bool) -> Self {
        self.0.header = Some(header);
        self
    }

    /// Settles whether the lines of a text file that start with `#` are comments, or rows.
    pub fn comments(self, comments: bool) -> Self {
        Self(Options { comments: Some(comments), ..self.0 })
    }

    /// Settles whether a quote within a quoted cell is written `\"`, or doubled.
    pub fn backslash_escapes(self, backslash_escapes: bool) -> Self {
        Self(Options { backslash_escapes: Some(backslash_escapes), ..self.0 })
    }

    /// Settles the encoding of a text file without a byte-order mark, such as `windows-1251`.
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.0.encoding = Some(name.into());
        self
    }

    /// Ignores the first lines of a text file.
    pub fn skip_lines(mut self, lines: usize) -> Self {
        self.0.skip_lines = lines;
        self
    }

    /// Reports progress to `monitor`, and stops when it is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self(Options { monitor, ..self.0 })
    }

    /// Reads the points, or the [distances](Self::precomputed), with the file's other columns.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Data> {
        let request = self.request_for_data(path.as_ref());
        source::load(&request, |Decoded { table, parquet }| {
            if self.0.precomputed {
                return distances::from_table(table, &request);
            }
            let choice = columns::choose(&table, &request)?;
            Ok(Data { parquet, ..points::from_table(table, choice, &request)? })
        })
    }

    /// Says what [`read`](Self::read) would make of a file, and why. Nothing is logged.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("trees.csv");
    /// std::fs::write(&path, "id;height\n7;1,5\n9;2,25\n")?;
    ///
    /// let description = formats::Reader::new().describe(&path);
    /// assert!(description.error().is_none());
    /// assert!(description.to_string().contains("left out: identifiers"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn describe(&self, path: impl AsRef<Path>) -> Description {
        Description::of(Request { is_describing: true, ..self.request_for_data(path.as_ref()) })
    }

    fn request_for_data<'a>(&'a self, path: &'a Path) -> Request<'a> {
        let purpose = if self.0.precomputed { Purpose::Distances } else { Purpose::Points };
        Request::new(&self.0, path, purpose)
    }

    /// Reads a label for each row, from the [truth column](Self::truth_column), the only column,
    /// or the one that is named `label`, `class`, `cluster` or `target`. See [`Column::labels`].
    ///
    /// [`Column::labels`]: crate::Column::labels
    pub fn read_labels(&self, path: impl AsRef<Path>) -> Result<Labels> {
        let request = Request::new(&self.0, path.as_ref(), Purpose::Labels);
        source::load(&request, |decoded| labels::column(&decoded.table, &request)?.labels())
    }

    /// Reads every column as it is, choosing and checking nothing. With
    /// [`skip_invalid`](Self::skip_invalid), a ragged row is a row of empty cells.
    pub fn read_table(&self, path: impl AsRef<Path>) -> Result<Table> {
        source::load(&Request::new(&self.0, path.as_ref(), Purpose::Table), |it| Ok(it.table))
    }
}
