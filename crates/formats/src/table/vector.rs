//! Columns of one type, as the binary formats store them.

use std::borrow::Cow;
use std::io;

use super::{Cell, CellType, Column};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VectorType {
    I32,
    I64,
    F32,
    F64,
    Text,
}

pub(crate) enum Vector<'a> {
    I32(Vec<i32>),
    I64(Vec<i64>),
    F32(Vec<f32>),
    F64(Vec<f64>),
    Text(Vec<Cow<'a, str>>),
}

/// A number with its type's name in NumPy.
pub(crate) trait Scalar {
    const DTYPE: &str;
}

impl Scalar for i32 {
    const DTYPE: &str = "i4";
}

impl Scalar for i64 {
    const DTYPE: &str = "i8";
}

impl Scalar for f32 {
    const DTYPE: &str = "f4";
}

impl Scalar for f64 {
    const DTYPE: &str = "f8";
}

impl VectorType {
    /// Text becomes numbers only if nothing is lost, as the zeros of `007` would be.
    pub(crate) fn of(column: Column<'_>) -> Self {
        let mut texts = (0..column.len()).map(|row| column.text(row));
        let is_integer = |text: &str| text.parse::<i64>().is_ok_and(|it| it.to_string() == text);
        let is_float = |text: &str| text.parse::<f64>().is_ok_and(|it| format!("{it:?}") == text);
        match column.cell_type() {
            CellType::F32 => Self::F32,
            CellType::F64 => Self::F64,
            CellType::Integer => Self::I64,
            CellType::Text if texts.clone().all(|text| is_integer(&text)) => Self::I64,
            CellType::Text if texts.all(|text| is_float(&text)) => Self::F64,
            CellType::Text => Self::Text,
        }
    }

    pub(crate) fn collect<'a>(self, cells: impl Iterator<Item = Cell<'a>>) -> Vector<'a> {
        let integer = |cell| match cell {
            Cell::Integer(value) => value,
            cell => Cell::text(cell).parse().unwrap_or_default(),
        };
        let float = |cell| match cell {
            Cell::Text(text) => text.parse().unwrap_or(f64::NAN),
            cell => cell.number(),
        };
        match self {
            Self::I32 => Vector::I32(cells.map(|cell| integer(cell) as i32).collect()),
            Self::I64 => Vector::I64(cells.map(integer).collect()),
            Self::F32 => Vector::F32(cells.map(|cell| float(cell) as f32).collect()),
            Self::F64 => Vector::F64(cells.map(float).collect()),
            Self::Text => Vector::Text(cells.map(Cell::text).collect()),
        }
    }
}

/// Fills slab after slab from values that are all in memory.
pub(crate) fn slabs_of<T: Copy>(mut rest: &[T]) -> impl FnMut(&mut [T]) -> io::Result<()> {
    move |slab| {
        slab.copy_from_slice(rest.split_off(..slab.len()).ok_or(io::ErrorKind::UnexpectedEof)?);
        Ok(())
    }
}
