//! Telling titles, the header and the rows of a text table apart.

use std::collections::HashSet;

use super::numeric_header::{self, Verdict};
use super::{Request, Topic, rows};
use crate::error::quoted;
use crate::names;
use crate::number::{Content, Decimal, long_integer};
use crate::table::Declared;
use crate::text::{Delimiter, HashLine, Heading, Layout, Record, Sample};
use crate::{Error, ErrorKind, Result};

pub(crate) fn layout(
    sample: &Sample<'_>,
    decimal: Decimal,
    request: &Request<'_>,
) -> Result<Layout> {
    if sample.width == 0 {
        let empty = || ErrorKind::Missing.because("there is no table in it; check the file");
        return Err(sample.fault.clone().unwrap_or_else(empty));
    }
    let width = sample.rows().map(Record::filled).max().unwrap_or(sample.width);
    let search = Search { sample, request, decimal, width };
    let Start { header, first_row } = search.start()?;
    search.mention_titles(header.unwrap_or(first_row));

    let mut names = header.map_or_else(Vec::new, |at| search.names(&sample.records[at]));
    // pandas and R leave the names of the index empty, or give it no place in the header.
    let index_levels = names.iter().take_while(|name| name.is_empty()).count();
    names.resize(names.len().max(width), String::new());
    if index_levels > 0 {
        "index".clone_into(&mut names[0]);
    }
    let has_rows = first_row < sample.records.len();
    let is_long = |at: usize| {
        sample.rows().any(|row| row.cells.get(at).is_some_and(|it| long_integer(it).is_some()))
    };
    let columns = names.into_iter().enumerate().map(|(at, name)| Heading {
        name: Some(name).filter(|name| !name.is_empty()),
        is_numeric: !has_rows || sample.numeric.get(at) == Some(&true),
        has_long_integers: is_long(at),
        declared: search.is_index(at, index_levels).then_some(Declared::Index),
    });
    let columns: Vec<_> = columns.collect();
    let preamble = sample.records.get(first_row).map_or(sample.extent, |record| record.before);
    let hash_lines = rows::hash_lines(&columns, request);
    Ok(Layout { syntax: sample.syntax, decimal, preamble, columns, hash_lines })
}

/// Positions among the sample's records.
struct Start {
    header: Option<usize>,
    first_row: usize,
}

struct Search<'a> {
    sample: &'a Sample<'a>,
    request: &'a Request<'a>,
    decimal: Decimal,
    /// The width of the data, without the columns that trailing separators make.
    width: usize,
}

impl Search<'_> {
    fn start(&self) -> Result<Start> {
        let records = &self.sample.records;
        let has_numbers = self.sample.rows().any(Record::has_number);
        let is_start = |record: &Record<'_>| {
            !record.is_comment && if has_numbers { self.is_data(record) } else { self.fits(record) }
        };
        let clean = records.iter().position(is_start).unwrap_or(0);
        // A row with a word in place of a number may stand between the header and the clean rows.
        let is_faulty_row = |at: &usize| {
            let record = &records[*at];
            !record.is_comment
                && self.fits(record)
                && (self.count(record, Content::Number) > 0 || *at > 0 && self.recurs_in_rows(*at))
        };
        let first = clean - (0..clean).rev().take_while(is_faulty_row).count();
        let header = match self.request.options.header {
            Some(false) => None,
            setting => match self.header_above(first)?.or_else(|| self.comment_above(first)) {
                Some(at) => Some(self.announce(at, "names the columns")),
                None if setting == Some(true) => Some(self.announce(first, "names the columns")),
                None => self.first_as_header(first, has_numbers)?.then_some(first),
            },
        };
        if let Some(at) = header {
            self.mention_row_names(&records[at]);
            return Ok(Start { header, first_row: at + 1 });
        }
        self.request.state(
            Topic::Header,
            format!(
                "the columns have no names; pass --header yes if line {} gives them",
                records[first].line
            ),
        );
        // A row that has been commented out is reported with the others.
        let fits = |record: &&Record<'_>| {
            record.is_comment && record.has_number() && self.hash_line_fits(record)
        };
        Ok(Start {
            header,
            first_row: first - records[..first].iter().rev().take_while(fits).count(),
        })
    }

    fn announce(&self, at: usize, what: &str) -> usize {
        let line = self.sample.records[at].line;
        self.request
            .state(Topic::Header, format!("line {line} {what}; pass --header no if it does not"));
        at
    }

    /// The line of names among the records before `first`.
    fn header_above(&self, first: usize) -> Result<Option<usize>> {
        let above = &self.sample.records[..first];
        let mut fitting =
            (0..first).rev().filter(|&at| !above[at].is_comment && self.fits(&above[at]));
        let (nearest, next) = (fitting.next(), fitting.next());
        if let Some(nearest) = nearest {
            // A line of units may follow the names, so a telling name counts for more than nearness.
            let is_telling = |&at: &usize| has_telling_name(&above[at]);
            let at = [nearest].into_iter().chain(next).find(is_telling).unwrap_or(nearest);
            if let Some(upper) = next.filter(|&upper| at == nearest && self.are_twins(upper, at)) {
                let (upper, lower) = (above[upper].line, above[at].line);
                self.request.warn(Topic::Header, format!(
                    "lines {upper} and {lower} both have a word for each column, and the second is \
                     taken for the header; remove it if it holds units, or correct it if it is a row"
                ));
            }
            return Ok(Some(at).filter(|&at| !self.recurs(at) || self.width > 1));
        }
        let Some(last) = above.last() else { return Ok(None) };
        if last.is_comment {
            return Ok(None);
        }
        let row = &self.sample.records[first];
        let is_spaced = self.sample.syntax.delimiter == Delimiter::Space;
        let is_quoted = last.are_quoted.iter().all(|&it| it);
        if last.filled() > 1 && last.line + 1 == row.line {
            if self.ends_like_a_row(last) {
                return Err(ErrorKind::Ambiguous.because(format!(
                    "line {} has {} cells, and the table has {} columns, so it could be a title or \
                     a faulty row; correct it, or pass --skip-lines {0}",
                    last.line,
                    last.filled(),
                    self.width
                )));
            } else if !is_spaced || is_quoted || has_telling_name(last) {
                return Err(ErrorKind::Ambiguous.because(format!(
                    "line {} has {} names, but line {} has {} columns; \
                     correct the names, or pass --header no to ignore them",
                    last.line,
                    last.filled(),
                    row.line,
                    self.width
                )));
            }
        }
        Ok(None)
    }

    /// NumPy writes its header as a comment. But any comment can have a word for each column by
    /// chance, so it counts only if the line below it is plainly a row.
    fn comment_above(&self, first: usize) -> Option<usize> {
        let at = first.checked_sub(1)?;
        let record = &self.sample.records[at];
        let verdict = || numeric_header::judge(self.sample, first, self.decimal, self.request);
        let is_header = record.is_comment
            && self.fits(record)
            && !record.has_number()
            && !self.is_one_short(first)
            && matches!(verdict(), Verdict::Unlikely(_) | Verdict::Row);
        is_header.then_some(at)
    }

    /// Whether a record has a cell for each column but that of the row names.
    fn is_one_short(&self, at: usize) -> bool {
        let record = &self.sample.records[at];
        record.cells.len() + 1 == self.sample.width && self.names(record).len() > record.filled()
    }

    /// Whether two lines that follow one another have only words, and equally many.
    fn are_twins(&self, upper: usize, lower: usize) -> bool {
        let [upper, lower] = [upper, lower].map(|at| &self.sample.records[at]);
        upper.line + 1 == lower.line
            && self.width > 1
            && upper.filled() == lower.filled()
            && !upper.has_number()
    }

    /// Whether a line has the numbers of a row, as one has whose text was split wrongly.
    fn ends_like_a_row(&self, record: &Record<'_>) -> bool {
        let numbers = record.contents.iter().filter(|&&content| content == Content::Number).count();
        let numeric = self.sample.numeric.iter().filter(|&&is_numeric| is_numeric).count();
        numeric < self.width && numbers >= numeric.max(1)
    }

    /// Whether a record that could pass for a row is the header after all.
    fn first_as_header(&self, at: usize, has_numbers: bool) -> Result<bool> {
        let record = &self.sample.records[at];
        let line = record.line;
        if self.count(record, Content::Number) == 0 {
            let is_telling = has_telling_name(record) && !self.recurs(at);
            let is_label = self.width == 1 && self.request.wants_labels() && self.recurs(at);
            if is_telling || !has_numbers && !is_label && !self.request.wants_labels() {
                self.announce(at, "names the columns");
                return Ok(true);
            } else if !has_numbers && !is_label {
                self.request.note(
                    Topic::Header,
                    format!(
                        "line {line} ({}) is taken for a header; pass --header no if it is a label",
                        quoted(&record.cells[0])
                    ),
                );
            }
            return Ok(!has_numbers && !is_label);
        }
        if self.is_one_short(at) {
            self.announce(at, "names the columns but for the first, which names the rows");
            return Ok(true);
        }
        let word = (0..record.cells.len().min(self.width))
            .find(|&at| self.sample.numeric[at] && record.contents[at] == Content::Text);
        let ask = |why: String| -> Error {
            ErrorKind::Ambiguous.because(format!("{why}; pass --header yes or --header no"))
        };
        let taken = |why| {
            format!(
                "line {line} is taken for a header, since {why}; pass --header no if it is a row"
            )
        };
        match (numeric_header::judge(self.sample, at, self.decimal, self.request), word) {
            (Verdict::Marked(why), _) => self.request.note(Topic::Header, taken(why)),
            (Verdict::Likely(why), _) => self.request.warn(Topic::Header, taken(why)),
            (_, Some(column)) if !self.request.wants_labels() => {
                return Err(ask(format!(
                    "line {line}, column {column} (counting from 0): {} stands among numbers, so \
                     this line could be a header or a faulty row",
                    quoted(&record.cells[column])
                )));
            }
            (Verdict::Plausible(why), _) => {
                return Err(ask(format!("line {line} could be a header or a row, since {why}")));
            }
            (Verdict::Unlikely(why), _) => {
                let text = format!(
                    "line {line} is read as a row, although {why}; pass --header yes if it names the columns"
                );
                self.request.warn(Topic::Header, text);
                return Ok(false);
            }
            (Verdict::Row, _) => return Ok(false),
        }
        Ok(true)
    }

    /// Whether a record has numbers or gaps, and no words, where the numbers belong.
    fn is_data(&self, record: &Record<'_>) -> bool {
        let values = self.count(record, Content::Number) + self.count(record, Content::Missing);
        let is_label = self.request.wants_labels()
            && self.width == 1
            && self.sample.records.iter().filter(|other| other.cells == record.cells).count() > 1;
        let has_no_word = self.count(record, Content::Text) == 0;
        is_label || !record.has_text() || has_no_word && (values > 0 || self.is_below_names(record))
    }

    /// Whether a record is as wide as the table, and below a line that could be its header.
    fn is_below_names(&self, record: &Record<'_>) -> bool {
        let mut above = self.sample.records.iter().take_while(|other| other.line < record.line);
        record.cells.len() == self.sample.width
            && above.any(|it| {
                !it.is_comment
                    && self.count(it, Content::Text) > 0
                    && self.fits(it)
                    && self.width > 1
            })
    }

    fn count(&self, record: &Record<'_>, content: Content) -> usize {
        let cells = record.contents.iter().zip(&self.sample.numeric);
        cells.filter(|&(&found, &is_numeric)| is_numeric && found == content).count()
    }

    fn hash_line_fits(&self, record: &Record<'_>) -> bool {
        let (first_cell, delimiter) = (&record.cells[0], self.sample.syntax.delimiter);
        HashLine { first_cell, contents: &record.contents, delimiter }
            .fits(self.sample.numeric.iter().copied())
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
        if names.len() + 1 == self.width && self.omits_row_names(record) {
            names.insert(0, String::new());
        }
        names
    }

    /// R gives the column of row names no place in the header. They are text or whole numbers, and
    /// never repeat.
    fn omits_row_names(&self, header: &Record<'_>) -> bool {
        let rows: Vec<_> = self.sample.rows().filter(|row| row.line > header.line).collect();
        if header.are_quoted.iter().all(|&it| it) && rows.iter().all(|row| row.are_quoted[0]) {
            return !rows.is_empty();
        }
        // Without quotes, a row that lacks a cell would pass for a header of numbers.
        let are_numbers = header.contents.iter().all(|&content| content == Content::Number);
        if header.filled() < 2 || header.has_number() && (self.sample.numeric[0] || !are_numbers) {
            return false;
        }
        let numbers: Option<Vec<u64>> = rows.iter().map(|row| row.cells[0].parse().ok()).collect();
        let Some(numbers) = numbers else { return !self.sample.numeric[0] };
        let are_distinct = numbers.iter().collect::<HashSet<_>>().len() == numbers.len();
        let are_all_whole =
            rows.iter().flat_map(|row| &row.cells).all(|it| it.parse::<i64>().is_ok());
        let are_a_subset =
            numbers.len() >= 5 && are_distinct && (numbers.is_sorted() || !are_all_whole);
        numbers.iter().copied().eq((1..).take(numbers.len())) || are_a_subset && !header.is_comment
    }

    /// Whole numbers without quotes could also be a coordinate, under a title or too few names.
    fn mention_row_names(&self, header: &Record<'_>) {
        if header.filled() + 1 == self.width
            && self.sample.numeric[0]
            && !header.are_quoted[0]
            && !header.is_comment
        {
            self.request.warn(
                Topic::Header,
                format!(
                    "line {} has one name too few, so the first column is taken for R's row names; \
                 pass --header no if it is a coordinate",
                    header.line
                ),
            );
        }
    }

    /// The first of several nameless columns is taken for an index only if it is like one.
    fn is_index(&self, column: usize, index_levels: usize) -> bool {
        let is_whole = |row: &Record<'_>| row.cells[column].parse::<i64>().is_ok();
        column < index_levels.min(self.width.saturating_sub(1))
            && (index_levels == 1
                || !self.sample.numeric[column]
                || self.sample.rows().all(is_whole))
    }

    /// Whether a word of this record stands in its column again.
    fn recurs(&self, at: usize) -> bool {
        let (record, later) = (&self.sample.records[at], &self.sample.records[at + 1..]);
        let words = || (0..record.cells.len()).filter(|&at| record.contents[at] == Content::Text);
        later.iter().any(|other| words().any(|at| other.cells.get(at) == Some(&record.cells[at])))
    }

    /// As [`Self::recurs`], in a row with numbers, and below a line that could be the header.
    fn recurs_in_rows(&self, at: usize) -> bool {
        let (record, above) = (&self.sample.records[at], &self.sample.records[at - 1]);
        let mut words = (0..record.cells.len().min(self.width))
            .filter(|&at| record.contents[at] == Content::Text);
        !above.is_comment
            && self.fits(above)
            && words.any(|at| {
                self.sample
                    .rows()
                    .any(|row| row.line > record.line && row.cells[at] == record.cells[at])
            })
    }

    fn mention_titles(&self, count: usize) {
        let is_title = |record: &&Record<'_>| {
            // The second is how the point files of Wang, Gu and Shun's DBSCAN begin.
            !record.is_comment && !record.cells[0].starts_with("pbbs_sequencePoint")
        };
        if let Some(title) = self.sample.records[..count].iter().rfind(is_title) {
            let (line, text) = (title.line, quoted(&title.cells[0]));
            self.request.note(
                Topic::Header,
                format!(
                    "the text down to line {line} ({text}) is taken for a title; \
                 --skip-lines says where the table starts"
                ),
            );
        }
    }
}

fn has_telling_name(record: &Record<'_>) -> bool {
    record.cells.iter().any(|cell| names::is_telling_heading(cell))
}
