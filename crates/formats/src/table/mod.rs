//! The one shape that every format is read into.

mod cells;
mod column;
mod labels;
mod vector;

use std::collections::HashMap;
use std::path::PathBuf;

pub(crate) use cells::{Cell, CellType, Cells, Texts};
pub use column::Column;
pub(crate) use vector::{Scalar, Vector, VectorType, slabs_of};

use crate::names::Names;
use crate::number::Decimal;
use crate::{Error, Result, limits};

/// Every row and column of a file.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub(crate) path: PathBuf,
    pub(crate) rows: usize,
    pub(crate) fields: Vec<Field>,
    pub(crate) blocks: Vec<Block>,
    pub(crate) spelling: Spelling,
}

/// Columns that are stored together, as the file gave them.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub cells: Cells,
    pub width: usize,
}

/// What a column is called, and where its cells are.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: Option<Box<str>>,
    pub block: usize,
    pub offset: usize,
    pub declared: Option<Declared>,
}

/// What the file itself says that a column is, beyond its name and values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declared {
    /// The index of a data frame.
    Index,
    Category,
    Text,
    Boolean,
    /// A date, a time of day or a duration.
    Time,
    /// The `key=value` of the folder that a part lies in.
    Partition,
    /// The keys or the values of a map.
    Map,
    /// Lists of text, or of unequal lengths.
    List,
    /// An item of equally long lists of numbers. The items of one list share a block.
    ListItem,
    /// Another array of the same file, with a value for each row.
    SideArray,
}

/// How a text file wrote its cells, so that they can be parsed late and quoted in messages.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spelling {
    pub decimal: Decimal,
    /// `(row, line)` for the first row, and each that does not stand on the line after the row before it.
    pub lines: Vec<(usize, u64)>,
    /// For each column of numbers, the row and text of its first cell that held none.
    pub first_faults: HashMap<usize, (usize, String)>,
    /// For each column of numbers, the row and value of its first whole number that was rounded.
    pub first_rounded: HashMap<usize, (usize, i128)>,
    /// The cells of the first block, which holds the numbers, as written. Kept only on request.
    pub numbers: Option<Texts>,
}

impl Table {
    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// The columns, in the file's order.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column<'_>> + Clone {
        (0..self.fields.len()).map(|index| self.column_at(index))
    }

    /// The column with this name (in any case), at this position (from 0), or the `last` one.
    pub fn column(&self, name: &str) -> Result<Column<'_>> {
        let index = self.names().find(name).map_err(|error| self.blame(error))?;
        Ok(self.column_at(index))
    }

    pub(crate) fn column_at(&self, index: usize) -> Column<'_> {
        Column { table: self, index }
    }

    pub(crate) fn names(&self) -> Names<'_> {
        Names::new(self.fields.iter().map(|field| field.name.as_deref()))
    }

    pub(crate) fn with_rows(rows: usize) -> Self {
        Self { rows, ..Self::default() }
    }

    /// Appends `width` columns. Several that share a name are told apart by a number after it.
    pub(crate) fn push(
        &mut self,
        name: Option<&str>,
        cells: Cells,
        width: usize,
        declared: Option<Declared>,
    ) -> Result<()> {
        limits::check_shape(self.rows, self.fields.len().saturating_add(width))?;
        let block = self.blocks.len();
        self.fields.extend((0..width).map(|offset| {
            let name = name.map(|name| match width {
                1 => name.into(),
                _ => format!("{name}_{offset}").into(),
            });
            Field { name, block, offset, declared }
        }));
        self.blocks.push(Block { cells, width });
        Ok(())
    }

    /// Where a row is, as its reader would look for it.
    pub(crate) fn place(&self, row: usize) -> String {
        let lines = &self.spelling.lines;
        match lines[..lines.partition_point(|&(first, _)| first <= row)].last() {
            Some(&(first, line)) => format!("line {}", line + (row - first) as u64),
            None => format!("row {row}"),
        }
    }

    pub(crate) fn blame(&self, error: impl Into<Error>) -> Error {
        error.into().at(&self.path)
    }
}
