use std::collections::HashSet;
use std::path::Path;

use types::Points;

use super::bundle::BundleWriter;
use super::delimited::Delimited;
use super::grid::{Grid, SheetColumn};
use crate::error::quoted;
use crate::format::Format;
use crate::location::Location;
use crate::output::{OutputFile, blame, check_output};
use crate::read::Data;
use crate::table::{Column, Declared};
use crate::{ErrorKind, Result};

/// Borrowed columns, to be written in the format that a path's extension names.
///
/// In text, NaN is an empty cell, and no cell can be taken for a spreadsheet formula. In `.npz` and
/// HDF5, each column is an array.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Sheet<'a> {
    columns: Vec<(String, SheetColumn<'a>)>,
    is_labelling: bool,
    data: Option<&'a Data>,
    keeps_columns: bool,
}

impl<'a> Sheet<'a> {
    /// A sheet without columns. As `.npy` it is a matrix of `f64`.
    pub fn new() -> Self {
        Self::default()
    }

    /// A sheet that starts with the column `label`. As `.npy` (a vector of `i32`) and as `.txt`
    /// (a `cluster-id` line, then one a line) it is those labels alone.
    pub fn labels(labels: &'a [i32]) -> Self {
        Self { is_labelling: true, ..Self::new() }.integers("label", labels)
    }

    /// Adds a column of whole numbers, such as further labels.
    pub fn integers(self, name: impl Into<String>, values: &'a [i32]) -> Self {
        self.with(name.into(), SheetColumn::Integers(values))
    }

    /// Adds a column of 0 and 1.
    pub fn flags(self, name: impl Into<String>, values: &'a [bool]) -> Self {
        self.with(name.into(), SheetColumn::Flags(values))
    }

    /// Adds a column of numbers.
    pub fn numbers(self, name: impl Into<String>, values: &'a [f64]) -> Self {
        self.with(name.into(), SheetColumn::Numbers(values))
    }

    /// Adds a column of text.
    pub fn texts(self, name: impl Into<String>, values: &'a [String]) -> Self {
        self.with(name.into(), SheetColumn::Texts(values))
    }

    /// Adds the coordinates of `points`, as `x0`, `x1` and so on.
    pub fn points(self, points: Points<'a>) -> Self {
        let add =
            |sheet: Self, axis| sheet.with(format!("x{axis}"), SheetColumn::Axis(points, axis));
        (0..points.dim()).fold(self, add)
    }

    /// Says that the columns have a value for each point of `data`. The file then has a row for each
    /// row of the input, and skipped ones hold −1, 0 (flags), NaN or no text.
    pub fn rows_of(self, data: &'a Data) -> Self {
        Self { data: Some(data), ..self }
    }

    /// Puts the columns of the input given to [`rows_of`](Self::rows_of) after these. One whose name
    /// is taken gets `input_` before it. From Parquet to Parquet they keep their types and values,
    /// and from text to text their spelling, if the reader [kept](crate::Reader::keep_columns) it.
    pub fn keep_columns(self, keeps_columns: bool) -> Self {
        Self { keeps_columns, ..self }
    }

    fn with(mut self, name: String, column: SheetColumn<'a>) -> Self {
        self.columns.push((name, column));
        self
    }

    /// Checks, before the work that fills it, that a sheet like this could be written to `path`, and
    /// that this is none of the `inputs`.
    pub fn check(&self, path: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<()> {
        let path = path.as_ref();
        self.format(&Location::of(path)).map_err(|error| error.at(path))?;
        check_output(path, inputs)
    }

    /// Whether `path` names a format in which [`labels`](Self::labels) has no further columns.
    #[doc(hidden)]
    pub fn holds_labels_alone(path: impl AsRef<Path>) -> bool {
        let format = Location::of(path.as_ref()).output_format();
        format.is_ok_and(|format| Self::labels(&[]).is_bare(format))
    }

    fn format(&self, location: &Location) -> Result<Format> {
        let format = location.output_format()?;
        if self.is_bare(format) && self.keeps_columns {
            let message =
                "this format holds labels alone; for --keep-columns write .csv or .parquet";
            return Err(ErrorKind::Destination.because(message));
        }
        Ok(format)
    }

    fn is_bare(&self, format: Format) -> bool {
        self.is_labelling && matches!(format, Format::Npy | Format::Txt)
    }

    /// Writes the file, whole or not at all.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let location = Location::of(path);
        let format = self.format(&location).map_err(|error| error.at(path))?;
        if format == Format::Parquet && self.write_beside_stored(path)? {
            return Ok(());
        }
        let grid = self.grid(|_| true, &mut HashSet::new()).map_err(|error| error.at(path))?;
        let is_bare = self.is_bare(format);
        if let Format::Npz | Format::Hdf5 = format {
            return grid.write_arrays(BundleWriter::create(path, format)?);
        }
        let output = OutputFile::create(path)?;
        let written = match format {
            Format::Npy if is_bare => grid.write_label_vector(output),
            Format::Npy => grid.write_matrix(output),
            Format::Parquet => grid.write_parquet(output),
            _ if is_bare => {
                grid.write_text(Delimited::new(output, format, location.gzip), &["cluster-id"])
            }
            _ => grid.write_text(Delimited::new(output, format, location.gzip), &grid.names),
        };
        written.map_err(|error| blame(error, path))?.commit()
    }

    /// Copies the input's columns from its Parquet files, and says whether there were such.
    fn write_beside_stored(&self, path: &Path) -> Result<bool> {
        let parts = self.data.filter(|_| self.keeps_columns).and_then(|it| it.parquet.as_deref());
        let Some(parts) = parts else { return Ok(false) };
        let Some(stored) = parts.field_names() else {
            log::warn!(
                "{}: the input's files differ in their types or have changed, so its columns are \
                 written as numbers and text",
                path.display()
            );
            return Ok(false);
        };
        let mut taken = HashSet::new();
        let is_partition = |column: Column<'_>| {
            column.declared() == Some(Declared::Partition) && !stored.contains(&&*column.name())
        };
        let grid = self.grid(is_partition, &mut taken).map_err(|error| error.at(path))?;
        let names = stored.into_iter().map(|name| distinct(name, &mut taken)).collect();
        let written =
            grid.write_around(parts, self.columns.len(), names, OutputFile::create(path)?);
        written.map_err(|error| blame(error, path))?.commit().map(|()| true)
    }

    /// With those of the input's columns that `is_kept`, if any are. `taken` gets their names.
    fn grid(
        &self,
        is_kept: impl Fn(Column<'_>) -> bool,
        taken: &mut HashSet<String>,
    ) -> Result<Grid<'a>> {
        let first_len = self.columns.first().and_then(|(_, column)| column.len());
        let len = self.data.map(Data::len).or(first_len).unwrap_or(0);
        if let Some((name, _)) = self.columns.iter().find(|(_, column)| column.len() != Some(len)) {
            let message =
                format!("column {} must have a value for each of {len} rows", quoted(name));
            return Err(ErrorKind::Invalid.because(message));
        }
        let kept = self.data.filter(|_| self.keeps_columns).into_iter();
        let kept = kept.flat_map(|data| data.table().columns()).filter(|&it| is_kept(it));
        let kept = kept.map(|column| (column.name().into_owned(), SheetColumn::Input(column)));
        let all = self.columns.iter().cloned().chain(kept);
        let (names, columns) = all.map(|(name, column)| (distinct(&name, taken), column)).unzip();
        let points = self
            .data
            .filter(|data| data.table().len() != len)
            .map(|data| data.spread(&(0..len as u32).map(Some).collect::<Vec<_>>(), None));
        Ok(Grid { names, columns, rows: points.as_ref().map_or(len, Vec::len), points })
    }
}

/// A name that is not `taken` in any case, and now is.
fn distinct(name: &str, taken: &mut HashSet<String>) -> String {
    let mut distinct = name.to_owned();
    if !taken.insert(distinct.to_lowercase()) {
        distinct = format!("input_{name}");
        while !taken.insert(distinct.to_lowercase()) {
            distinct = format!("{distinct}_{}", taken.len());
        }
    }
    distinct
}
