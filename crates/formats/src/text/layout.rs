//! Telling titles, the header and the data apart.

use super::record::{Extent, Syntax};
use super::sample::{Record, Sample};
use super::{Content, Decimal, Delimiter};
use crate::error::quoted;
use crate::read::Request;
use crate::table::names;
use crate::{ErrorKind, Result};

/// All that must be known to read the rows.
pub(super) struct Layout {
    pub syntax: Syntax,
    pub decimal: Decimal,
    /// The text before the first row.
    pub preamble: Extent,
    pub columns: Vec<Heading>,
}

pub(super) struct Heading {
    pub name: Option<String>,
    pub is_numeric: bool,
    pub is_category: bool,
}

pub(super) fn find(sample: &Sample<'_>, decimal: Decimal, request: &Request<'_>) -> Result<Layout> {
    if sample.width == 0 {
        let empty = || ErrorKind::Missing.because("there is no table in it; check the file");
        return Err(sample.fault.clone().unwrap_or_else(empty));
    }
    let width = sample.rows().map(Record::filled).max().unwrap_or(sample.width);
    let search = Search { sample, request, width };
    let (header, first_row) = search.header_and_first_row()?;
    search.mention_titles(header.unwrap_or(first_row).min(first_row));

    let mut names = header.map_or_else(Vec::new, |at| search.names(&sample.records[at]));
    names.resize(names.len().max(width), String::new());
    // pandas, and R, leave the name of the index empty.
    if names[0].is_empty() && header.is_some() {
        names[0] = "index".to_owned();
    }
    let has_rows = first_row < sample.records.len();
    let columns = names.into_iter().enumerate().map(|(at, name)| Heading {
        name: Some(name).filter(|name| !name.is_empty()),
        is_numeric: !has_rows || sample.numeric.get(at) == Some(&true),
        is_category: false,
    });
    let preamble = sample.records.get(first_row).map_or(sample.extent, |record| record.before);
    Ok(Layout { syntax: sample.syntax, decimal, preamble, columns: columns.collect() })
}

struct Search<'a> {
    sample: &'a Sample<'a>,
    request: &'a Request<'a>,
    /// The width of the data, without the columns that trailing separators make.
    width: usize,
}

impl Search<'_> {
    /// Both as positions among the sample's records.
    fn header_and_first_row(&self) -> Result<(Option<usize>, usize)> {
        let records = &self.sample.records;
        let setting = self.request.text_options().header;
        let has_numbers = self.sample.rows().any(Record::has_number);
        let is_start = |record: &Record<'_>| {
            !record.is_comment && if has_numbers { self.is_data(record) } else { self.fits(record) }
        };
        let start = records.iter().position(is_start).unwrap_or(0);
        // A row with a word in place of a number may stand between the header and the clean rows.
        let is_faulty_row = |record: &&Record<'_>| {
            !record.is_comment && self.count(record, Content::Number) > 0 && self.fits(record)
        };
        let first = start - records[..start].iter().rev().take_while(is_faulty_row).count();
        if setting == Some(false) {
            return Ok((None, first));
        }
        if let Some(header) = self.header_above(first)? {
            return Ok((Some(header), header + 1));
        }
        let record = &records[first];
        if setting == Some(true) || self.names_columns(first, has_numbers) {
            return Ok((Some(first), first + 1));
        }
        if first < start && !self.request.wants_labels() {
            let is_word =
                |&at: &usize| self.sample.numeric[at] && record.contents[at] == Content::Text;
            let column = (0..record.cells.len().min(self.width)).find(is_word).unwrap_or(0);
            return Err(ErrorKind::Ambiguous.because(format!(
                "line {}, column {column} (counting from 0): {} stands among numbers, so this \
                 line could be a header or a faulty row; pass --header yes or --header no",
                record.line,
                quoted(&record.cells[column])
            )));
        }
        Ok((None, first))
    }

    /// The line of names among the records before `first`.
    fn header_above(&self, first: usize) -> Result<Option<usize>> {
        let above = &self.sample.records[..first];
        let fitting = |is_comment| {
            let fits =
                move |&at: &usize| above[at].is_comment == is_comment && self.fits(&above[at]);
            (0..first).rev().filter(fits)
        };
        // A line of units may follow the names, so a telling name counts for more than nearness.
        let telling = fitting(false).take(2).find(|&at| has_telling_name(&above[at]));
        if let Some(at) = telling.or(fitting(false).next()) {
            return Ok(Some(at).filter(|&at| !self.recurs(at) || self.width > 1));
        }
        let Some(last) = above.last() else { return Ok(None) };
        if last.is_comment {
            // NumPy writes its header as a comment.
            return Ok(Some(first - 1).filter(|_| self.fits(last) && !last.has_number()));
        }
        let row = &self.sample.records[first];
        let is_spaced = self.sample.syntax.delimiter == Delimiter::Space;
        if last.filled() > 1 && last.line + 1 == row.line && (!is_spaced || has_telling_name(last))
        {
            return Err(ErrorKind::Ambiguous.because(format!(
                "line {} has {} names, but line {} has {} columns; \
                 correct the names, or pass --header no to ignore them",
                last.line,
                last.filled(),
                row.line,
                self.width
            )));
        }
        Ok(None)
    }

    /// Whether a record that could pass for data is the header after all.
    fn names_columns(&self, at: usize, has_numbers: bool) -> bool {
        let record = &self.sample.records[at];
        if has_telling_name(record) && !self.recurs(at) {
            return true;
        }
        if !has_numbers {
            let is_header = self.width > 1 || !self.request.wants_labels() || !self.recurs(at);
            if is_header && self.request.wants_labels() {
                let (line, name) = (record.line, quoted(&record.cells[0]));
                self.request.note(format_args!(
                    "line {line} ({name}) is taken for a header; pass --header no if it is a label"
                ));
            }
            return is_header;
        }
        self.is_numbered_header(at)
    }

    /// pandas names the columns of a bare array `0,1,2`, and writes every float with a point.
    fn is_numbered_header(&self, at: usize) -> bool {
        let record = &self.sample.records[at];
        let has_index = record.cells[0].is_empty();
        let names = &record.cells[usize::from(has_index)..record.filled()];
        if !names.iter().enumerate().all(|(position, name)| *name == position.to_string()) {
            return false;
        }
        let rows: Vec<_> = self.sample.rows().filter(|row| row.line > record.line).collect();
        if has_index {
            return rows.iter().all(|row| !row.cells[0].is_empty());
        }
        let is_float = |at: usize| rows.iter().all(|row| row.cells[at].parse::<i64>().is_err());
        let floats = (0..names.len().min(2).min(self.width)).filter(|&at| self.sample.numeric[at]);
        let is_likely =
            rows.len() >= 5 && floats.filter(|&at| is_float(at)).count() == names.len().min(2);
        let line = record.line;
        match (is_likely, names.len()) {
            (false, _) => {}
            (true, 1) => self.request.warn(format_args!(
                "the 0 on line {line} is read as a point; pass --header yes if it names the column"
            )),
            (true, _) => self.request.warn(format_args!(
                "line {line} counts the columns, so it is taken for a header; \
                 pass --header no if it is a point"
            )),
        }
        is_likely && names.len() > 1
    }

    /// Whether a record has numbers or gaps, and no words, where the numbers belong.
    fn is_data(&self, record: &Record<'_>) -> bool {
        let values = self.count(record, Content::Number) + self.count(record, Content::Missing);
        let is_label = self.request.wants_labels()
            && self.width == 1
            && self.sample.records.iter().filter(|other| other.cells == record.cells).count() > 1;
        is_label || !record.has_text() || values > 0 && self.count(record, Content::Text) == 0
    }

    fn count(&self, record: &Record<'_>, content: Content) -> usize {
        let cells = record.contents.iter().zip(&self.sample.numeric);
        cells.filter(|&(&found, &is_numeric)| is_numeric && found == content).count()
    }

    /// Whether a record has a cell for each column, as a title has not.
    fn fits(&self, record: &Record<'_>) -> bool {
        let names = self.names(record);
        let given = names.iter().filter(|name| !name.is_empty()).count();
        let is_padded_title = given == 1 && !names[0].is_empty() && self.width > 1;
        names.len().max(record.cells.len() - usize::from(record.is_comment)) >= self.width
            && (1..=self.sample.width).contains(&names.len())
            && !is_padded_title
    }

    fn names(&self, record: &Record<'_>) -> Vec<String> {
        let mut names: Vec<_> =
            record.cells[..record.filled()].iter().map(|c| c.to_string()).collect();
        if record.is_comment
            && (names[0] != "#" || self.sample.syntax.delimiter == Delimiter::Space)
        {
            names[0] = names[0].trim_start_matches(['#', ' ']).to_owned();
            names.retain(|name| !name.is_empty());
        }
        // R gives the column of row names no place in the header.
        if names.len() + 1 == self.width && names.len() > 1 && self.first_column_names_rows() {
            names.insert(0, String::new());
        }
        names
    }

    fn first_column_names_rows(&self) -> bool {
        let counts = |(at, row): (usize, &Record<'_>)| row.cells[0] == (at + 1).to_string();
        !self.sample.numeric[0] || self.sample.rows().enumerate().all(counts)
    }

    fn recurs(&self, at: usize) -> bool {
        let (record, later) = (&self.sample.records[at], &self.sample.records[at + 1..]);
        let words = || (0..record.cells.len()).filter(|&at| record.contents[at] == Content::Text);
        later.iter().any(|other| words().any(|at| other.cells.get(at) == Some(&record.cells[at])))
    }

    fn mention_titles(&self, count: usize) {
        let is_title = |record: &&Record<'_>| {
            // The second is how the point files of Wang, Gu and Shun's DBSCAN begin.
            !record.is_comment && !record.cells[0].starts_with("pbbs_sequencePoint")
        };
        if let Some(title) = self.sample.records[..count].iter().rfind(is_title) {
            let (line, text) = (title.line, quoted(&title.cells[0]));
            self.request
                .note(format_args!("the text down to line {line} ({text}) is taken for a title"));
        }
    }
}

fn has_telling_name(record: &Record<'_>) -> bool {
    let is_telling = |name: &str| {
        names::means_label(name)
            || ["id", "name", "index"].iter().any(|word| word.eq_ignore_ascii_case(name))
    };
    record.cells.iter().any(|cell| is_telling(cell))
}
