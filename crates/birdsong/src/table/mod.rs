//! The CSV files of the pipeline. Labs add columns of their own, so cells stay text.

mod summary;

use std::path::Path;

pub(super) use summary::column;

use super::names::python_float;
use super::{Error, Result};

/// Rows of cells under named columns: a bird's summary, or a table across birds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
}

/// The cells of one row, by name.
#[derive(Debug, Default)]
pub(super) struct Record(Vec<(String, String)>);

impl Record {
    pub(super) fn text(&mut self, column: impl Into<String>, cell: impl ToString) -> &mut Self {
        self.0.push((column.into(), cell.to_string()));
        self
    }

    pub(super) fn number(&mut self, column: impl Into<String>, cell: Option<f64>) -> &mut Self {
        self.text(column, spell(cell))
    }
}

impl Table {
    /// Reads a CSV file with a header.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = std::fs::File::open(path).map_err(Error::io(path))?;
        let cells = |record: &csv::StringRecord| record.iter().map(str::to_owned).collect();
        let mut reader = csv::Reader::from_reader(file);
        let columns = reader.headers().map(cells).map_err(|error| Error::content(path, error))?;
        let rows = reader.records().map(|record| record.map(|record| cells(&record)));
        let rows = rows.collect::<Result<_, _>>().map_err(|error| Error::content(path, error))?;
        Ok(Self { columns, rows })
    }

    /// Writes a CSV file, and its folder if need be.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        Ok(crate::files::write(path.as_ref(), |out| {
            let mut writer = csv::Writer::from_writer(out);
            [&self.columns]
                .into_iter()
                .chain(&self.rows)
                .try_for_each(|row| writer.write_record(row))?;
            writer.flush()
        })?)
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The names of the columns.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.columns.iter().map(String::as_str)
    }

    /// A cell, unless it is empty or there is no such row or column.
    pub fn text(&self, row: usize, column: &str) -> Option<&str> {
        Some(self.rows.get(row)?[self.position(column)?].as_str()).filter(|cell| !cell.is_empty())
    }

    /// A cell, if it holds a finite number.
    pub fn number(&self, row: usize, column: &str) -> Option<f64> {
        self.text(row, column)?.trim().parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// The first `count` rows, or all if there are fewer.
    #[must_use]
    pub fn head(&self, count: usize) -> Self {
        self.select(0..count.min(self.len()))
    }

    pub(super) fn has(&self, column: &str) -> bool {
        self.position(column).is_some()
    }

    pub(super) fn record(&self, row: usize) -> Record {
        Record(self.columns.iter().cloned().zip(self.rows[row].iter().cloned()).collect())
    }

    /// Adds a row, and those of its columns that are new. Of two cells for a column, the last
    /// counts.
    pub(super) fn push(&mut self, record: Record) {
        let row = self.len();
        self.rows.push(vec![String::new(); self.columns.len()]);
        for (column, cell) in record.0 {
            let column = self.position_or_add(&column);
            self.rows[row][column] = cell;
        }
    }

    /// Fills a column, which is added if it is new.
    pub(super) fn fill(&mut self, column: &str, value: impl Fn(usize) -> Option<f64>) {
        let column = self.position_or_add(column);
        self.rows.iter_mut().enumerate().for_each(|(row, cells)| cells[column] = spell(value(row)));
    }

    /// The rows from the highest `merit` down. Those without come last, and ties keep their order.
    pub(super) fn sorted_by(&self, merit: impl Fn(usize) -> Option<f64>) -> Self {
        let merit = |row| merit(row).unwrap_or(f64::NEG_INFINITY);
        let mut order: Vec<_> = (0..self.len()).collect();
        order.sort_by(|&a, &b| merit(b).total_cmp(&merit(a)));
        self.select(order)
    }

    pub(super) fn select(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let rows = rows.into_iter().map(|row| self.rows[row].clone()).collect();
        Self { columns: self.columns.clone(), rows }
    }

    /// Those of the named columns that exist, in that order and each once.
    #[must_use]
    pub fn project<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let kept = super::distinct(names.into_iter().filter_map(|name| self.position(name)));
        let pick = |cells: &Vec<String>| kept.iter().map(|&at| cells[at].clone()).collect();
        Self { columns: pick(&self.columns), rows: self.rows.iter().map(pick).collect() }
    }

    fn position(&self, column: &str) -> Option<usize> {
        self.columns().position(|name| name == column)
    }

    fn position_or_add(&mut self, column: &str) -> usize {
        self.position(column).unwrap_or_else(|| {
            self.columns.push(column.to_owned());
            self.rows.iter_mut().for_each(|cells| cells.push(String::new()));
            self.columns.len() - 1
        })
    }
}

fn spell(number: Option<f64>) -> String {
    number.map(python_float).unwrap_or_default()
}
