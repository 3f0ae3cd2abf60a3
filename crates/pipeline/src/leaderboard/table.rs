//! A table of text that can go to a terminal or into a report.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Align {
    Left,
    Right,
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub(crate) columns: Vec<(String, Align)>,
    pub(crate) rows: Vec<Vec<String>>,
    /// The rows that begin a group, which a terminal shows after a blank line.
    pub(crate) group_starts: Vec<usize>,
    /// Whether a report makes the first row stand out.
    pub(crate) first_wins: bool,
    /// What a mark in the cells means.
    pub(crate) footnote: Option<&'static str>,
}

impl Table {
    pub(crate) fn add_columns<'a>(
        &mut self,
        align: Align,
        names: impl IntoIterator<Item = &'a str>,
    ) {
        self.columns.extend(names.into_iter().map(|name| (name.to_owned(), align)));
    }

    pub(crate) fn add_to(self, report: &mut plots::Report) {
        let headers = self.columns.into_iter().map(|(name, _)| name.trim_end().to_owned());
        let table = self.rows.into_iter().fold(plots::Table::new(headers), plots::Table::row);
        report.table(if self.first_wins { table.highlight(0) } else { table });
        if let Some(footnote) = self.footnote {
            report.text(footnote);
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headers: Vec<_> = self.columns.iter().map(|(name, _)| name.clone()).collect();
        let lines = [&headers].into_iter().chain(&self.rows);
        let width = |column: usize| lines.clone().map(|line| line[column].chars().count()).max();
        let widths: Vec<_> = (0..headers.len()).map(|at| width(at).unwrap_or(0).min(200)).collect();
        for (number, line) in lines.enumerate() {
            if number > 1 && self.group_starts.binary_search(&(number - 1)).is_ok() {
                writeln!(f)?;
            }
            let cells = line.iter().zip(&self.columns).zip(&widths);
            let cells = cells.map(|((cell, (_, align)), &width)| {
                let cell = printable(cell);
                match align {
                    Align::Left => format!("{cell:<width$}"),
                    Align::Right => format!("{cell:>width$}"),
                }
            });
            writeln!(f, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        self.footnote.map_or(Ok(()), |footnote| writeln!(f, "\n{footnote}"))
    }
}

/// Names come from users, and must not steer the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
