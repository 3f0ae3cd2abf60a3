//! The one pass over the rows of a text table.

use std::io::Read;
use std::mem;

use super::layout::Layout;
use super::pieces::{self, PIECE_BYTES};
use super::record::{Span, Syntax};
use super::sample::{is_tag, opens_comment};
use super::window::Window;
use crate::read::Request;
use crate::table::{Block, Cells, Field, Spelling, Texts};
use crate::{Error, ErrorKind, Result, Table, limits};

pub(super) fn read(
    mut window: Window<impl Read>,
    layout: &Layout,
    request: &Request<'_>,
) -> Result<Table> {
    window.advance(layout.preamble);
    let mut body = Body::new(layout, request)?;
    // A short text needs no threads, and where pieces fail they are not tried again at once.
    let (mut cells, mut plain_bytes) = (Vec::new(), PIECE_BYTES);
    while let Some(extent) = window.record(layout.syntax, &mut cells)? {
        body.take(window.bytes(), &cells, window.line())?;
        window.advance(extent);
        plain_bytes = match plain_bytes.checked_sub(extent.bytes) {
            Some(left) => left,
            None => pieces::read(&mut window, &mut body)?,
        };
    }
    Ok(body.into_table())
}

/// The rows so far. Possible coordinates are parsed at once, and the rest is kept as written.
pub(super) struct Body<'a> {
    layout: &'a Layout,
    request: &'a Request<'a>,
    number_columns: Vec<usize>,
    numbers: Vec<f64>,
    text_columns: Vec<(usize, Texts)>,
    rows: usize,
    next_line: u64,
    spelling: Spelling,
    first_empty_row: Option<u64>,
    first_legacy_text: Option<u64>,
}

impl<'a> Body<'a> {
    fn new(layout: &'a Layout, request: &'a Request<'a>) -> Result<Self> {
        limits::check_shape(0, layout.columns.len())?;
        let names: Vec<_> = layout.columns.iter().map(|column| column.name.as_deref()).collect();
        let wanted = request.possible_coordinates(&names)?;
        let (number_columns, text_columns): (Vec<_>, Vec<_>) =
            (0..names.len()).partition(|&at| wanted[at] && layout.columns[at].is_numeric);
        Ok(Self::of_columns(layout, request, number_columns, text_columns.into_iter()))
    }

    /// The same columns, without rows.
    pub(super) fn blank(&self) -> Self {
        let text_columns = self.text_columns.iter().map(|&(at, _)| at);
        Self::of_columns(self.layout, self.request, self.number_columns.clone(), text_columns)
    }

    fn of_columns(
        layout: &'a Layout,
        request: &'a Request<'a>,
        number_columns: Vec<usize>,
        text_columns: impl Iterator<Item = usize>,
    ) -> Self {
        Self {
            layout,
            request,
            number_columns,
            numbers: Vec::new(),
            text_columns: text_columns.map(|at| (at, Texts::default())).collect(),
            rows: 0,
            next_line: 0,
            spelling: Spelling { decimal: layout.decimal, ..Spelling::default() },
            first_empty_row: None,
            first_legacy_text: None,
        }
    }

    pub(super) fn syntax(&self) -> Syntax {
        self.layout.syntax
    }

    /// Moves in the rows of a part whose lines were counted from `line`. That leaves the part blank,
    /// with its memory.
    pub(super) fn append(&mut self, part: &mut Self, line: u64) -> Result<()> {
        limits::check_shape(self.rows + part.rows, 0)?;
        limits::reserve(&mut self.numbers, part.numbers.len())?;
        self.numbers.append(&mut part.numbers);
        for ((_, texts), (_, more)) in self.text_columns.iter_mut().zip(&mut part.text_columns) {
            texts.append(more)?;
        }
        for (row, offset) in part.spelling.lines.drain(..) {
            limits::push(&mut self.spelling.lines, (self.rows + row, line + offset))?;
        }
        for (column, (row, text)) in part.spelling.first_faults.drain() {
            self.spelling.first_faults.entry(column).or_insert((self.rows + row, text));
        }
        let placed = |offset: &mut Option<u64>| offset.take().map(|offset| line + offset);
        self.first_empty_row = self.first_empty_row.or(placed(&mut part.first_empty_row));
        self.first_legacy_text = self.first_legacy_text.or(placed(&mut part.first_legacy_text));
        if part.rows > 0 {
            self.rows += mem::take(&mut part.rows);
            self.next_line = line + part.next_line;
        }
        Ok(())
    }

    /// Takes the record at the start of `record`, if it is a row.
    #[inline]
    pub(super) fn take(&mut self, record: &[u8], cells: &[Span], line: u64) -> Result<()> {
        let width = self.layout.columns.len();
        let is_ordinary =
            cells.len() == width && matches!(cells[0].bytes(record), [b'$'..=b'~', ..]);
        if is_ordinary && !self.layout.syntax.is_arff {
            return self.push_row(record, cells, line);
        }
        let text = |cell: &Span| cell.text(record, self.layout.syntax);
        let is_empty = |cell: &Span| text(cell).is_empty();
        if cells.iter().all(is_empty) {
            // Spreadsheets write a blank row so, and pandas a row of nothing but missing values.
            let is_row = cells.len() == width && (width > 1 || cells[0].is_quoted);
            if !is_row {
                return Ok(());
            } else if width > 1 && !self.request.skips_invalid() {
                self.first_empty_row.get_or_insert(line);
                return Ok(());
            }
        }
        let first = text(&cells[0]);
        if self.layout.syntax.is_arff && first.starts_with('{') && !cells[0].is_quoted {
            let message = format!("line {line} is sparse ARFF, which is not read; save it dense");
            return Err(ErrorKind::Unsupported.because(message));
        }
        let fits = cells.get(width..).is_some_and(|extra| extra.iter().all(is_empty));
        let is_cell = cells[0].is_quoted
            || fits && width > 1 && is_tag(&first) && !self.layout.columns[0].is_numeric;
        if opens_comment(&first) && !is_cell {
            Ok(())
        } else if fits {
            self.push_row(record, cells, line)
        } else if self.request.skips_invalid() {
            self.push_unusable_row(line)
        } else {
            Err(self.ragged(cells.len(), line))
        }
    }

    #[inline]
    fn push_row(&mut self, record: &[u8], cells: &[Span], line: u64) -> Result<()> {
        let Layout { syntax, decimal, .. } = *self.layout;
        self.start_row(line)?;
        for &column in &self.number_columns {
            let cell = cells[column];
            self.numbers.push(cell.plain_number(record, decimal).unwrap_or_else(|| {
                let text = cell.text(record, syntax);
                let value = decimal.parse(&text).unwrap_or(f64::NAN);
                if !value.is_finite() {
                    let fault = || (self.rows, text.chars().take(64).collect());
                    self.spelling.first_faults.entry(column).or_insert_with(fault);
                }
                value
            }));
        }
        for (column, texts) in &mut self.text_columns {
            let cell = cells[*column];
            if let Some(text) = cell.plain_text(record) {
                texts.push(text)?;
                continue;
            }
            let text = cell.text(record, syntax);
            if !text.is_ascii() && str::from_utf8(cell.bytes(record)).is_err() {
                self.first_legacy_text.get_or_insert(line);
            }
            texts.push(&text)?;
        }
        self.rows += 1;
        Ok(())
    }

    fn push_unusable_row(&mut self, line: u64) -> Result<()> {
        self.start_row(line)?;
        self.numbers.extend(self.number_columns.iter().map(|_| f64::NAN));
        self.text_columns.iter_mut().try_for_each(|(_, texts)| texts.push(""))?;
        self.rows += 1;
        Ok(())
    }

    #[inline]
    fn start_row(&mut self, line: u64) -> Result<()> {
        if self.rows == types::MAX_ROWS {
            limits::check_shape(self.rows + 1, 0)?;
        }
        if line != self.next_line || self.rows == 0 {
            limits::push(&mut self.spelling.lines, (self.rows, line))?;
        }
        self.next_line = line + 1;
        limits::reserve(&mut self.numbers, self.number_columns.len())
    }

    fn ragged(&self, found: usize, line: u64) -> Error {
        let width = self.layout.columns.len();
        let column = match self.layout.columns.get(found).map(|column| column.name.as_deref()) {
            Some(Some(name)) => format!("{} is missing", crate::error::quoted(name)),
            Some(None) => format!("{found} (counting from 0) is missing"),
            None => format!("{width} (counting from 0) is one too many"),
        };
        let remedy = match (self.request.wants_points(), self.rows) {
            (_, 0) => format!(", or pass --skip-lines {line} if the table starts below it"),
            (true, _) => ", or pass --skip-invalid to leave such rows out".to_owned(),
            (false, _) => String::new(),
        };
        ErrorKind::Invalid.because(format!(
            "line {line}, column {column}: the table has {width} columns and this row has \
             {found}; correct the row{remedy}"
        ))
    }

    fn into_table(self) -> Table {
        let last_line = self.next_line;
        if let Some(line) = self.first_empty_row.filter(|&line| line < last_line) {
            self.request.warn(format_args!(
                "rows of empty cells, first on line {line}, are taken for blank lines; \
                 with --skip-invalid they count as rows and are labelled -1"
            ));
        }
        if let Some(line) = self.first_legacy_text {
            self.request.note(format_args!(
                "line {line} is not UTF-8, so text is read as Windows-1252; \
                 pass --encoding to name another code page"
            ));
        }
        let field = |column: &super::layout::Heading| Field {
            name: column.name.as_deref().map(Box::from),
            block: 0,
            offset: 0,
            is_annotation: column.is_category,
        };
        let mut fields: Vec<_> = self.layout.columns.iter().map(field).collect();
        for (offset, &column) in self.number_columns.iter().enumerate() {
            fields[column].offset = offset;
        }
        let mut numbers = self.numbers;
        numbers.shrink_to_fit();
        let mut blocks =
            vec![Block { cells: Cells::F64(numbers), width: self.number_columns.len() }];
        for (column, texts) in self.text_columns {
            fields[column].block = blocks.len();
            blocks.push(Block { cells: Cells::Texts(texts), width: 1 });
        }
        Table { fields, blocks, spelling: self.spelling, ..Table::with_rows(self.rows) }
    }
}
