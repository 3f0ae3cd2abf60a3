//! Which lines of a text table are rows. None that could be one is passed over in silence.

use super::{Purpose, Request, Topic};
use crate::Result;
use crate::names::{self, Names};
use crate::text::{
    HashLine, HashLines, Heading, Irregular, Layout, Occurrences, Plan, Record, Sample,
};

pub(super) fn hash_lines(columns: &[Heading], request: &Request<'_>) -> HashLines {
    match request.options.comments {
        Some(true) => HashLines::Comments,
        Some(false) => HashLines::Rows,
        None => HashLines::of(columns),
    }
}

/// Takes the lines of a sample that start with `#` for rows, where they fit a table whose first
/// column is text.
pub(super) fn admit_hash_rows(sample: &mut Sample<'_>, request: &Request<'_>) {
    match request.options.comments {
        Some(true) => return,
        Some(false) => sample.records.iter_mut().for_each(|record| record.is_comment = false),
        None => {
            let top = first_possible_row(&sample.records);
            let has_plain_rows = sample.rows().any(Record::has_number);
            let is_row = |record: &Record<'_>| {
                let line = HashLine {
                    first_cell: &record.cells[0],
                    contents: &record.contents,
                    delimiter: sample.syntax.delimiter,
                };
                match has_plain_rows {
                    true => !sample.numeric[0] && line.fits(sample.numeric.iter().copied()),
                    // Every row may start so, and then only a header can tell the width.
                    false => {
                        let width = if top > 0 { sample.width } else { record.cells.len() };
                        (top > 0 || record.has_number())
                            && line.fits(vec![false; width].into_iter())
                    }
                }
            };
            let records = sample.records.iter().enumerate().skip(top);
            let rows = records.filter(|(_, record)| record.is_comment && is_row(record));
            for at in rows.map(|(at, _)| at).collect::<Vec<_>>() {
                sample.records[at].is_comment = false;
            }
        }
    }
    sample.measure();
}

/// What starts with `#` above a line of names is a comment, however well it fits.
fn first_possible_row(records: &[Record<'_>]) -> usize {
    let is_plain_row = |record: &Record<'_>| !record.is_comment && record.has_number();
    let is_plain = |record: &Record<'_>| !record.is_comment;
    let names = match records.iter().position(is_plain_row) {
        Some(first) => records[..first].iter().rposition(is_plain),
        None => records.iter().position(is_plain),
    };
    names.map_or(0, |at| at + 1)
}

/// Columns that may end up as coordinates are parsed as they are read, into one block that need not
/// be copied. Asking for them by name here also fails before a long pass.
pub(crate) fn plan<'a>(layout: &'a Layout, request: &'a Request<'_>) -> Result<Plan<'a>> {
    let columns = &layout.columns;
    crate::limits::check_shape(0, columns.len())?;
    let is_plain = |column: &Heading| {
        let is_named_otherwise = |name| names::means_label(name) || names::means_identifier(name);
        column.declared.is_none() && !column.name.as_deref().is_some_and(is_named_otherwise)
    };
    let mut possible = vec![false; columns.len()];
    if let Purpose::Points | Purpose::Distances = request.purpose {
        let names = Names::new(columns.iter().map(|column| column.name.as_deref()));
        let set_aside = request.set_aside(&names)?;
        match request.chosen(&names) {
            Ok(Some(chosen)) => chosen.into_iter().for_each(|at| possible[at] = true),
            Err(error) if !request.options.columns_may_be_nameless => return Err(error),
            _ => {
                possible = columns.iter().map(is_plain).collect();
                set_aside.into_iter().for_each(|at| possible[at] = false);
            }
        }
    }
    let is_parsed =
        |&at: &usize| possible[at] && columns[at].is_numeric && !columns[at].has_long_integers;
    Ok(Plan {
        layout,
        context: &request.context,
        number_columns: (0..columns.len()).filter(is_parsed).collect(),
        keeps_spelling: request.options.keep_columns,
        keeps_invalid_rows: request.skips_invalid(),
        remedy: if request.wants_points() {
            ", or pass --skip-invalid to leave such rows out"
        } else {
            ""
        },
    })
}

/// Says what became of the lines that were not plain rows.
pub(crate) fn report(irregular: &Irregular, request: &Request<'_>) {
    let found = |&Occurrences { count, first_line }| match count {
        0 => None,
        1 => Some(format!("first on line {first_line}")),
        _ => Some(format!("first on line {first_line} ({count} in all)")),
    };
    let is_settled = request.options.comments.is_some();
    let say = |is_worth_it: bool, text: String| match is_worth_it {
        true => request.note(Topic::Rows, text),
        false => request.state(Topic::Rows, text),
    };
    if let Some(found) = found(&irregular.hash_rows) {
        let text = format!(
            "lines that start with #, {found}, are read as rows; pass --comments yes if they are none"
        );
        say(!is_settled, text);
    }
    if let Some(found) = found(&irregular.fitting_comments) {
        let text = format!(
            "lines that start with #, {found}, are taken for comments, although they fit the table; \
             pass --comments no if they are rows"
        );
        if is_settled { say(false, text) } else { request.warn(Topic::Rows, text) }
    }
    if let Some(found) = found(&irregular.comments) {
        let text =
            format!("comments, {found}, are passed over; pass --comments no if they are rows");
        say(!is_settled && irregular.comments.first_line < irregular.end, text);
    }
    for (lines, is_said_at_the_end) in
        [(&irregular.empty_rows, true), (&irregular.blank_lines, false)]
    {
        let Some(found) = found(lines) else { continue };
        let text = format!(
            "rows of empty cells, {found}, are taken for blank lines; \
             with --skip-invalid they count as rows and are labelled -1"
        );
        if lines.first_line < irregular.end {
            request.warn(Topic::Rows, text);
        } else if is_said_at_the_end {
            request.note(Topic::Rows, text);
        }
    }
    if let Some(found) = found(&irregular.weights) {
        request.warn(
            Topic::Rows,
            format!("the weights in braces, {found}, are not used; give them a column"),
        );
    }
    let flag = "pass --encoding to name another code page";
    match (irregular.legacy_text, &request.options.encoding) {
        (Occurrences { count: 1.., first_line }, _) => request.note(
            Topic::Encoding,
            format!("line {first_line} is not UTF-8, so text is read as Windows-1252; {flag}"),
        ),
        (_, Some(name)) => {
            request.state(Topic::Encoding, format!("text is read as {name}, as given"))
        }
        (_, None) => request.state(Topic::Encoding, format!("text is read as Unicode; {flag}")),
    }
}
