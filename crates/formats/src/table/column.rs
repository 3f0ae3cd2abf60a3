use std::borrow::Cow;

use types::Labels;

use super::{Cell, CellType, Field, Table, labels};
use crate::error::quoted;
use crate::text::{Content, Tally};
use crate::{Decimal, Error, ErrorKind, Result};

/// One column of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub(super) table: &'a Table,
    pub(super) index: usize,
}

impl<'a> Column<'a> {
    /// Its name. A column without one is `x0`, `x1` and so on, by its position.
    pub fn name(self) -> Cow<'a, str> {
        self.given_name().map_or_else(|| format!("x{}", self.index).into(), Cow::from)
    }

    /// One cell, as text. Panics if there is no such row.
    pub fn text(self, row: usize) -> Cow<'a, str> {
        self.cell(row).text()
    }

    /// Every cell as a finite number, or an error that points at the first that is none.
    pub fn numbers(self) -> Result<Vec<f64>> {
        self.numbers_in(0..self.table.rows)
    }

    /// Every cell as a label. Whole numbers stay as they are, and other text is numbered in order
    /// of appearance. `noise` and missing cells are −1.
    pub fn labels(self) -> Result<Labels> {
        labels::of(self)
    }

    pub(crate) fn index(self) -> usize {
        self.index
    }

    pub(crate) fn len(self) -> usize {
        self.table.rows
    }

    pub(crate) fn field(self) -> &'a Field {
        &self.table.fields[self.index]
    }

    pub(crate) fn given_name(self) -> Option<&'a str> {
        self.field().name.as_deref()
    }

    pub(crate) fn cell_type(self) -> CellType {
        self.table.blocks[self.field().block].cells.cell_type()
    }

    #[inline]
    pub(crate) fn cell(self, row: usize) -> Cell<'a> {
        let field = self.field();
        let block = &self.table.blocks[field.block];
        block.cells.get(row * block.width + field.offset)
    }

    /// One cell as a number, NaN if it holds none.
    #[inline]
    pub(crate) fn number(self, row: usize) -> f64 {
        match self.cell(row) {
            Cell::Text(text) => self.table.spelling.decimal.parse(text).unwrap_or(f64::NAN),
            cell => cell.number(),
        }
    }

    pub(crate) fn values(self) -> impl Iterator<Item = f64> + Clone + use<'a> {
        (0..self.table.rows).map(move |row| self.number(row))
    }

    pub(crate) fn numbers_in(self, rows: impl Iterator<Item = usize>) -> Result<Vec<f64>> {
        let finite = |row| match self.number(row) {
            value if value.is_finite() => Ok(value),
            value => Err(self.not_a_number(row, value, "correct it")),
        };
        rows.map(finite).collect()
    }

    /// Whether it is meant to hold numbers, be some of its cells ever so wrong.
    pub(crate) fn is_numeric(self) -> bool {
        let contents = (0..self.table.rows).map(|row| Content::of(&self.text(row)));
        self.cell_type() != CellType::Text || contents.collect::<Tally>().is_numeric()
    }

    /// How messages refer to it.
    pub(crate) fn title(self) -> String {
        match self.given_name() {
            Some(name) => format!("column {}", quoted(name)),
            None => format!("column {} (counting from 0)", self.index),
        }
    }

    pub(crate) fn not_a_number(self, row: usize, value: f64, remedy: &str) -> Error {
        let spelling = &self.table.spelling;
        let text = match spelling.first_faults.get(&self.index) {
            Some((faulty_row, text)) if *faulty_row == row => text.into(),
            _ if self.cell_type() == CellType::Text => self.text(row),
            _ => value.to_string().into(),
        };
        let other_mark = Decimal::ALL.into_iter().find(|mark| mark.parse(&text).is_some());
        let fault = match other_mark {
            _ if text.is_empty() => "the cell is empty; ".to_owned(),
            Some(mark) if spelling.decimal.parse(&text).is_none() => format!(
                "{} is not a number with a decimal {}; pass --decimal {mark} if all are like it, or ",
                quoted(&text),
                spelling.decimal
            ),
            _ => format!("{} is not a finite number; ", quoted(&text)),
        };
        self.fault(row, &format!("{fault}{remedy}"))
    }

    pub(crate) fn fault(self, row: usize, what: &str) -> Error {
        let message = match (self.table.spelling.lines.is_empty(), self.given_name()) {
            (true, Some(_)) => format!("row {row} (counting from 0), {}: {what}", self.title()),
            _ => format!("{}, {}: {what}", self.table.place(row), self.title()),
        };
        self.table.blame(ErrorKind::Invalid.because(message))
    }
}
