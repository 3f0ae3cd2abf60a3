//! A sheet laid out cell by cell, and its encoding in each format.

use std::io::{self, Write};
use std::ops::Range;

use types::{Labels, Points, Values};

use super::bundle::BundleWriter;
use super::delimited::Delimited;
use crate::error::quoted;
use crate::output::OutputFile;
use crate::table::{Cell, Column, Vector, VectorType};
use crate::{ErrorKind, Result, npy, parquet};

#[derive(Clone, Copy, Debug)]
pub(super) enum SheetColumn<'a> {
    Integers(&'a [i32]),
    Flags(&'a [bool]),
    Numbers(&'a [f64]),
    Texts(&'a [String]),
    Axis(Points<'a>, usize),
    Input(Column<'a>),
}

/// A sheet's columns under their final names, with a cell for each row of the file.
pub(super) struct Grid<'a> {
    pub names: Vec<String>,
    pub rows: usize,
    pub columns: Vec<SheetColumn<'a>>,
    /// If the input had rows that were skipped, the point in each row.
    pub points: Option<Vec<Option<u32>>>,
}

impl SheetColumn<'_> {
    pub(super) fn len(self) -> Option<usize> {
        match self {
            Self::Integers(values) => Some(values.len()),
            Self::Flags(values) => Some(values.len()),
            Self::Numbers(values) => Some(values.len()),
            Self::Texts(values) => Some(values.len()),
            Self::Axis(points, _) => Some(points.len()),
            Self::Input(_) => None,
        }
    }
}

impl<'a> Grid<'a> {
    #[inline]
    fn cell(&self, row: usize, column: usize) -> Cell<'a> {
        let point = match &self.points {
            Some(points) => points[row].map(|point| point as usize),
            None => Some(row),
        };
        match self.columns[column] {
            SheetColumn::Integers(values) => {
                Cell::Integer(point.map_or(Labels::NOISE, |at| values[at]).into())
            }
            SheetColumn::Flags(values) => Cell::Integer(point.is_some_and(|at| values[at]).into()),
            SheetColumn::Numbers(values) => Cell::F64(point.map_or(f64::NAN, |at| values[at])),
            SheetColumn::Texts(values) => Cell::Text(point.map_or("", |at| &values[at])),
            SheetColumn::Axis(points, axis) => {
                point.map_or(Cell::F64(f64::NAN), |at| Cell::of(points.row(at), axis))
            }
            SheetColumn::Input(column) => column.cell(row),
        }
    }

    fn vector_type(&self, column: usize) -> VectorType {
        match self.columns[column] {
            SheetColumn::Integers(_) | SheetColumn::Flags(_) => VectorType::I32,
            SheetColumn::Axis(points, _) if matches!(points.values(), Values::F32(_)) => {
                VectorType::F32
            }
            SheetColumn::Numbers(_) | SheetColumn::Axis(..) => VectorType::F64,
            SheetColumn::Texts(_) => VectorType::Text,
            SheetColumn::Input(column) => VectorType::of(column),
        }
    }

    fn vector(&self, column: usize, rows: Range<usize>, cells: VectorType) -> Vector<'a> {
        cells.collect(rows.map(|row| self.cell(row, column)))
    }

    pub(super) fn write_arrays(&self, mut bundle: BundleWriter<'_>) -> Result<()> {
        for (column, name) in self.names.iter().enumerate() {
            bundle.vector(name, self.vector(column, 0..self.rows, self.vector_type(column)))?;
        }
        bundle.finish()
    }

    pub(super) fn write_parquet(&self, output: OutputFile) -> io::Result<OutputFile> {
        const GROUP_ROWS: usize = 1 << 20;
        let types: Vec<_> = (0..self.names.len()).map(|column| self.vector_type(column)).collect();
        let mut file = parquet::Writer::new(output, self.names.iter().zip(types.iter().copied()))?;
        for start in (0..self.rows).step_by(GROUP_ROWS) {
            let rows = start..self.rows.min(start + GROUP_ROWS);
            file.row_group((0..types.len()).map(|at| self.vector(at, rows.clone(), types[at])))?;
        }
        file.finish()
    }

    /// Writes the sheet's own columns, then the stored ones under `names`, then the rest.
    pub(super) fn write_around(
        &self,
        parts: &parquet::Parts,
        own: usize,
        names: Vec<String>,
        output: OutputFile,
    ) -> io::Result<OutputFile> {
        let types: Vec<_> = (0..self.names.len()).map(|column| self.vector_type(column)).collect();
        let mut before: Vec<_> = self.names.iter().cloned().zip(types.iter().copied()).collect();
        let after = before.split_off(own);
        parquet::Extended { parts, before, names, after }
            .write(output, |column, rows| self.vector(column, rows, types[column]))
    }

    pub(super) fn write_text(
        &self,
        mut text: Delimited,
        names: &[impl AsRef<str>],
    ) -> io::Result<OutputFile> {
        text.row(names.iter().map(|name| Cell::Text(name.as_ref())))?;
        for row in 0..self.rows {
            text.row((0..names.len()).map(|at| match self.columns[at] {
                SheetColumn::Input(column) => column.spelled(row),
                _ => self.cell(row, at),
            }))?;
        }
        text.finish()
    }

    pub(super) fn write_label_vector(&self, mut output: OutputFile) -> io::Result<OutputFile> {
        output.write_all(&npy::encode_header("i4", self.rows, None))?;
        match (self.columns[0], &self.points) {
            (SheetColumn::Integers(labels), None) => {
                output.write_all(bytemuck::cast_slice(labels))?
            }
            _ => (0..self.rows).try_for_each(|row| {
                output.write_all(&(self.cell(row, 0).number() as i32).to_ne_bytes())
            })?,
        }
        Ok(output)
    }

    pub(super) fn write_matrix(&self, mut output: OutputFile) -> io::Result<OutputFile> {
        output.write_all(&npy::encode_header("f8", self.rows, Some(self.names.len())))?;
        for row in 0..self.rows {
            for (column, name) in self.names.iter().enumerate() {
                let cell = self.cell(row, column);
                if let Cell::Text(_) = cell {
                    let message =
                        format!("column {} is text; write .csv or .parquet", quoted(name));
                    return Err(io::Error::other(ErrorKind::Destination.because(message)));
                }
                output.write_all(&cell.number().to_ne_bytes())?;
            }
        }
        Ok(output)
    }
}
