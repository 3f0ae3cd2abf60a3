use std::borrow::Cow;

use types::Labels;

use super::{Cell, CellType, Declared, Field, Table, labels};
use crate::error::quoted;
use crate::number::{self, Content, Decimal, Tally};
use crate::{Error, ErrorKind, Result};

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

    pub(crate) fn declared(self) -> Option<Declared> {
        self.field().declared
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
            Cell::Text(text) => {
                let parsed = self.table.spelling.decimal.parse(text);
                parsed.or_else(|| number::boolean(text)).unwrap_or(f64::NAN)
            }
            cell => cell.number(),
        }
    }

    /// One cell as it should be written out again: as the file spelled it, if that was kept and
    /// other programs would read it as the same number.
    pub(crate) fn spelled(self, row: usize) -> Cell<'a> {
        let (field, spelling) = (self.field(), &self.table.spelling);
        let Some(texts) = spelling.numbers.as_ref().filter(|_| field.block == 0) else {
            return self.cell(row);
        };
        let text = texts.get(row * self.table.blocks[0].width + field.offset);
        let is_plain = Decimal::Point.parse_plain(text.as_bytes()) == Some(self.number(row));
        if is_plain || self.number(row).is_nan() { Cell::Text(text) } else { self.cell(row) }
    }

    /// The exact value of a cell that holds a whole number of 2⁵³ or more.
    pub(crate) fn long_integer(self, row: usize) -> Option<i128> {
        match self.cell(row) {
            Cell::Integer(value) => Some(value.into()).filter(|&value| number::is_long(value)),
            Cell::Text(text) => number::long_integer(text),
            _ => None,
        }
    }

    /// The row and value of the first whole number that no float equals.
    pub(crate) fn first_rounded(self) -> Option<(usize, i128)> {
        if let CellType::F32 | CellType::F64 = self.cell_type() {
            return self.table.spelling.first_rounded.get(&self.index).copied();
        }
        let mut long = (0..self.len()).filter_map(|row| Some((row, self.long_integer(row)?)));
        long.find(|&(_, value)| number::is_rounded(value))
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
