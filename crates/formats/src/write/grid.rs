//! A sheet laid out cell by cell, and its encoding in each format.

use std::io::{self, Write};
use std::ops::Range;

use types::{Labels, Points, Values};

use super::bundle::BundleWriter;
use super::delimited::Delimited;
use super::{OutputFile, Vector, VectorType};
use crate::error::quoted;
use crate::table::Cell;
use crate::{Column, ErrorKind, Result, npy, parquet};

#[derive(Clone, Copy, Debug)]
pub(super) enum Source<'a> {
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
    pub sources: Vec<Source<'a>>,
    /// If the input had rows that were skipped, the point in each row.
    pub points: Option<Vec<Option<u32>>>,
}

impl Source<'_> {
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
        match self.sources[column] {
            Source::Integers(values) => {
                Cell::Integer(point.map_or(Labels::NOISE, |at| values[at]).into())
            }
            Source::Flags(values) => Cell::Integer(point.is_some_and(|at| values[at]).into()),
            Source::Numbers(values) => Cell::F64(point.map_or(f64::NAN, |at| values[at])),
            Source::Texts(values) => Cell::Text(point.map_or("", |at| &values[at])),
            Source::Axis(points, axis) => {
                point.map_or(Cell::F64(f64::NAN), |at| Cell::of(points.row(at), axis))
            }
            Source::Input(column) => column.cell(row),
        }
    }

    fn vector_type(&self, column: usize) -> VectorType {
        match self.sources[column] {
            Source::Integers(_) | Source::Flags(_) => VectorType::I32,
            Source::Axis(points, _) if matches!(points.values(), Values::F32(_)) => VectorType::F32,
            Source::Numbers(_) | Source::Axis(..) => VectorType::F64,
            Source::Texts(_) => VectorType::Text,
            Source::Input(column) => VectorType::of(column),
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

    pub(super) fn write_text(
        &self,
        mut text: Delimited,
        names: &[impl AsRef<str>],
    ) -> io::Result<OutputFile> {
        text.row(names.iter().map(|name| Cell::Text(name.as_ref())))?;
        for row in 0..self.rows {
            text.row((0..names.len()).map(|column| self.cell(row, column)))?;
        }
        text.finish()
    }

    pub(super) fn write_label_vector(&self, mut output: OutputFile) -> io::Result<OutputFile> {
        output.write_all(&npy::encode_header("i4", self.rows, None))?;
        match (self.sources[0], &self.points) {
            (Source::Integers(labels), None) => output.write_all(bytemuck::cast_slice(labels))?,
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
