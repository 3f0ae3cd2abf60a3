//! The one pass over the rows of a text table.

use std::mem;

use super::irregular::Irregular;
use super::layout::{HashLine, HashLines, Heading, Layout, opens_comment};
use super::record::{Span, Syntax};
use crate::error::quoted;
use crate::number::{self, Content, FIRST_INEXACT};
use crate::table::{Block, Cells, Field, Spelling, Table, Texts};
use crate::unpack::Context;
use crate::{Error, ErrorKind, Result, limits};

/// How to read the rows.
pub(crate) struct Plan<'a> {
    pub layout: &'a Layout,
    pub context: &'a Context,
    /// The columns to parse at once, into one block. The rest are kept as written.
    pub number_columns: Vec<usize>,
    /// Whether to keep those as written too.
    pub keeps_spelling: bool,
    /// Whether a ragged row, or one of empty cells, becomes a row without numbers.
    pub keeps_invalid_rows: bool,
    /// What else than correcting it would help with a ragged row.
    pub remedy: &'static str,
}

/// The rows so far.
pub(super) struct Body<'a> {
    plan: &'a Plan<'a>,
    numbers: Vec<f64>,
    text_columns: Vec<(usize, Texts)>,
    rows: usize,
    /// How many of the last rows are blank lines of a table with one column.
    trailing_blanks: usize,
    spelling: Spelling,
    irregular: Irregular,
}

impl<'a> Body<'a> {
    pub(super) fn new(plan: &'a Plan<'a>) -> Self {
        let is_text = |at: &usize| plan.number_columns.binary_search(at).is_err();
        let text_columns = (0..plan.layout.columns.len()).filter(is_text);
        Self {
            plan,
            numbers: Vec::new(),
            text_columns: text_columns.map(|at| (at, Texts::default())).collect(),
            rows: 0,
            trailing_blanks: 0,
            spelling: Spelling {
                decimal: plan.layout.decimal,
                numbers: plan.keeps_spelling.then(Texts::default),
                ..Spelling::default()
            },
            irregular: Irregular::default(),
        }
    }

    /// The same columns, without rows.
    pub(super) fn blank(&self) -> Self {
        Self::new(self.plan)
    }

    pub(super) fn syntax(&self) -> Syntax {
        self.plan.layout.syntax
    }

    pub(super) fn check_memory(&self) -> Result<()> {
        let texts = self.text_columns.iter().map(|(_, texts)| texts).chain(&self.spelling.numbers);
        let rest = size_of_val(&self.numbers[..]) + size_of_val(&self.spelling.lines[..]);
        self.plan.context.check_memory(rest + texts.map(Texts::bytes).sum::<usize>())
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
        let (spelling, more) = (&mut self.spelling, &mut part.spelling);
        if let (Some(texts), Some(more)) = (&mut spelling.numbers, &mut more.numbers) {
            texts.append(more)?;
        }
        for (row, offset) in more.lines.drain(..) {
            limits::push(&mut spelling.lines, (self.rows + row, line + offset))?;
        }
        for (column, (row, text)) in more.first_faults.drain() {
            spelling.first_faults.entry(column).or_insert((self.rows + row, text));
        }
        for (column, (row, value)) in more.first_rounded.drain() {
            spelling.first_rounded.entry(column).or_insert((self.rows + row, value));
        }
        self.irregular.append(&mut part.irregular, line);
        if part.trailing_blanks < part.rows {
            self.trailing_blanks = 0;
        }
        self.trailing_blanks += mem::take(&mut part.trailing_blanks);
        if part.rows > 0 {
            self.rows += mem::take(&mut part.rows);
            self.irregular.end = line + part.irregular.end;
        }
        self.check_memory()
    }

    /// Takes the record at the start of `record`, if it is a row.
    #[inline]
    pub(super) fn take(&mut self, record: &[u8], cells: &[Span], line: u64) -> Result<()> {
        let Layout { columns, syntax, .. } = self.plan.layout;
        let is_ordinary =
            cells.len() == columns.len() && matches!(cells[0].bytes(record), [b'$'..=b'~', ..]);
        match is_ordinary && !syntax.is_arff {
            true => self.push_row(record, cells, line),
            false => self.take_irregular(record, cells, line),
        }
    }

    fn take_irregular(&mut self, record: &[u8], mut cells: &[Span], line: u64) -> Result<()> {
        let Layout { columns, syntax, .. } = self.plan.layout;
        let (width, text) = (columns.len(), |cell: &Span| cell.text(record, *syntax));
        let is_empty = |cell: &Span| text(cell).is_empty();
        if cells.iter().all(is_empty) {
            return self.take_empty(record, cells, line);
        }
        let is_braced = |cell: &Span| !cell.is_quoted && text(cell).starts_with('{');
        if syntax.is_arff && is_braced(&cells[0]) {
            let message = format!("line {line} is sparse ARFF, which is not read; save it dense");
            return Err(ErrorKind::Unsupported.because(message));
        }
        if syntax.is_arff && cells.len() == width + 1 && is_braced(&cells[width]) {
            self.irregular.weights.record(line);
            cells = &cells[..width];
        }
        if !cells[0].is_quoted
            && opens_comment(&text(&cells[0]))
            && self.is_comment(record, cells, line)
        {
            return Ok(());
        }
        if cells.get(width..).is_some_and(|extra| extra.iter().all(is_empty)) {
            self.push_row(record, cells, line)
        } else if self.plan.keeps_invalid_rows {
            self.push_ragged_row(record, cells, line)
        } else {
            Err(self.ragged(cells.len(), line))
        }
    }

    /// Spreadsheets write a blank line as empty cells, and pandas a row of missing values.
    fn take_empty(&mut self, record: &[u8], cells: &[Span], line: u64) -> Result<()> {
        let Layout { columns, syntax, .. } = self.plan.layout;
        let is_blank = cells.len() < 2 && !cells.first().is_some_and(|cell| cell.is_quoted);
        if cells.len().max(1) != columns.len() || is_blank && syntax.is_arff {
            Ok(())
        } else if cells.len() == 1 && !is_blank {
            self.push_row(record, cells, line)
        } else if self.plan.keeps_invalid_rows {
            let blanks = self.trailing_blanks + usize::from(is_blank);
            self.push_ragged_row(record, cells, line)?;
            self.trailing_blanks = blanks;
            Ok(())
        } else {
            let Irregular { blank_lines, empty_rows, .. } = &mut self.irregular;
            if is_blank { blank_lines } else { empty_rows }.record(line);
            Ok(())
        }
    }

    /// For a line that starts with `#`.
    fn is_comment(&mut self, record: &[u8], cells: &[Span], line: u64) -> bool {
        let Layout { columns, syntax, hash_lines, .. } = self.plan.layout;
        let content = |cell: &Span| Content::of(&cell.text(record, *syntax));
        let fits = HashLine {
            first_cell: &cells[0].text(record, *syntax),
            contents: &cells.iter().map(content).collect::<Vec<_>>(),
            delimiter: syntax.delimiter,
        }
        .fits(columns.iter().map(|column| column.is_numeric));
        let is_row = *hash_lines == HashLines::Rows || fits && *hash_lines != HashLines::Comments;
        match (is_row, fits) {
            (true, _) => self.irregular.hash_rows.record(line),
            (false, true) => self.irregular.fitting_comments.record(line),
            (false, false) => self.irregular.comments.record(line),
        }
        !is_row
    }

    #[inline]
    fn push_row(&mut self, record: &[u8], cells: &[Span], line: u64) -> Result<()> {
        let Layout { syntax, decimal, .. } = *self.plan.layout;
        self.start_row(line)?;
        for &column in &self.plan.number_columns {
            let cell = cells[column];
            let value = match cell.plain_number(record, decimal) {
                Some(value) if value.abs() < FIRST_INEXACT => value,
                _ => self.unusual_number(&cell.text(record, syntax), column),
            };
            self.numbers.push(value);
        }
        if let Some(texts) = &mut self.spelling.numbers {
            let mut cells = self.plan.number_columns.iter().map(|&column| cells[column]);
            cells.try_for_each(|cell| texts.push(&cell.text(record, syntax)))?;
        }
        for (column, texts) in &mut self.text_columns {
            let cell = cells[*column];
            if let Some(text) = cell.plain_text(record) {
                texts.push(text)?;
                continue;
            }
            let text = cell.text(record, syntax);
            if !text.is_ascii() && str::from_utf8(cell.bytes(record)).is_err() {
                self.irregular.legacy_text.record(line);
            }
            texts.push(&text)?;
        }
        self.rows += 1;
        Ok(())
    }

    /// Parses a cell that is huge, ornate or no number, and keeps what a message may need of it.
    fn unusual_number(&mut self, text: &str, column: usize) -> f64 {
        let value = self.plan.layout.decimal.parse(text).unwrap_or(f64::NAN);
        if !value.is_finite() {
            let fault = || (self.rows, text.chars().take(64).collect());
            self.spelling.first_faults.entry(column).or_insert_with(fault);
        } else if let Some(exact) = number::long_integer(text).filter(|&it| number::is_rounded(it))
        {
            self.spelling.first_rounded.entry(column).or_insert((self.rows, exact));
        }
        value
    }

    /// Its cells may be in the wrong columns, so none of them counts as a number or a label.
    fn push_ragged_row(&mut self, record: &[u8], cells: &[Span], line: u64) -> Result<()> {
        self.start_row(line)?;
        let (syntax, number_columns) = (self.syntax(), &self.plan.number_columns);
        self.numbers.extend(number_columns.iter().map(|_| f64::NAN));
        // They are kept only for writing the row out again, as one that was left out of the fit.
        let is_kept = self.plan.keeps_spelling && !number_columns.is_empty();
        let text = |at: usize| cells.get(at).filter(|_| is_kept).map(|it| it.text(record, syntax));
        if let Some(texts) = &mut self.spelling.numbers {
            number_columns.iter().try_for_each(|&at| texts.push(&text(at).unwrap_or_default()))?;
        }
        for (at, texts) in &mut self.text_columns {
            texts.push(&text(*at).unwrap_or_default())?;
        }
        self.rows += 1;
        Ok(())
    }

    #[inline]
    fn start_row(&mut self, line: u64) -> Result<()> {
        if self.rows == types::MAX_ROWS {
            limits::check_shape(self.rows + 1, 0)?;
        }
        if line != self.irregular.end || self.rows == 0 {
            limits::push(&mut self.spelling.lines, (self.rows, line))?;
        }
        (self.irregular.end, self.trailing_blanks) = (line + 1, 0);
        limits::reserve(&mut self.numbers, self.plan.number_columns.len())
    }

    fn ragged(&self, found: usize, line: u64) -> Error {
        let columns = &self.plan.layout.columns;
        let width = columns.len();
        let column = match columns.get(found).map(|column| column.name.as_deref()) {
            Some(Some(name)) => format!("{} is missing", quoted(name)),
            Some(None) => format!("{found} (counting from 0) is missing"),
            None => format!("{width} (counting from 0) is one too many"),
        };
        let remedy = match self.rows {
            0 => &format!(", or pass --skip-lines {line} if the table starts below it"),
            _ => self.plan.remedy,
        };
        ErrorKind::Invalid.because(format!(
            "line {line}, column {column}: the table has {width} columns and this row has \
             {found}; correct the row{remedy}"
        ))
    }

    pub(super) fn finish(self) -> (Table, Irregular) {
        let field = |column: &Heading| Field {
            name: column.name.as_deref().map(Box::from),
            block: 0,
            offset: 0,
            declared: column.declared,
        };
        let mut fields: Vec<_> = self.plan.layout.columns.iter().map(field).collect();
        for (offset, &column) in self.plan.number_columns.iter().enumerate() {
            fields[column].offset = offset;
        }
        let (rows, width) = (self.rows - self.trailing_blanks, self.plan.number_columns.len());
        let mut numbers = self.numbers;
        numbers.truncate(rows * width);
        numbers.shrink_to_fit();
        let mut blocks = vec![Block { cells: Cells::F64(numbers), width }];
        for (column, texts) in self.text_columns {
            fields[column].block = blocks.len();
            blocks.push(Block { cells: Cells::Texts(texts), width: 1 });
        }
        let table = Table { fields, blocks, spelling: self.spelling, ..Table::with_rows(rows) };
        (table, self.irregular)
    }
}
