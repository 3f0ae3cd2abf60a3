//! A table of text that can go to a terminal or into a report.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Align {
    Left,
    Right,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    pub(super) columns: Vec<(String, Align)>,
    pub(super) rows: Vec<Vec<String>>,
    /// What a mark in the cells means.
    pub(super) footnote: Option<&'static str>,
}

impl Table {
    pub(super) fn add_columns<'a>(
        &mut self,
        align: Align,
        names: impl IntoIterator<Item = &'a str>,
    ) {
        self.columns.extend(names.into_iter().map(|name| (name.to_owned(), align)));
    }

    pub(super) fn add_to(self, report: &mut plots::Report) {
        let headers = self.columns.into_iter().map(|(name, _)| name);
        report.table(self.rows.into_iter().fold(plots::Table::new(headers), plots::Table::row));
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
        for line in lines {
            let cells = line.iter().zip(&self.columns).zip(&widths);
            let cells = cells.map(|((cell, (_, align)), &width)| {
                // Names come from users, and must not steer the terminal.
                let cell = cell.replace(char::is_control, "\u{fffd}");
                match align {
                    Align::Left => format!("{cell:<width$}"),
                    Align::Right => format!("{cell:>width$}"),
                }
            });
            writeln!(f, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        self.footnote.map_or(Ok(()), |footnote| writeln!(f, "{footnote}"))
    }
}
