use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Align {
    Left,
    Right,
}

/// A table of text that prints in aligned columns, and can go into a report.
///
/// ```
/// let mut table = views::TextTable::new().left(["algorithm"]).right(["ari"]);
/// table.push(["dbscan", "0.95"]);
/// assert_eq!(table.to_string(), "algorithm   ari\ndbscan     0.95\n");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TextTable {
    columns: Vec<(String, Align)>,
    rows: Vec<Vec<String>>,
    group_starts: Vec<usize>,
    highlights_first: bool,
    footnote: Option<String>,
}

impl TextTable {
    /// A table without columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds columns that are aligned to the left.
    pub fn left(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with_columns(Align::Left, names)
    }

    /// Adds columns that are aligned to the right.
    pub fn right(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with_columns(Align::Right, names)
    }

    /// Makes the first row stand out in a report.
    pub fn highlight_first(self) -> Self {
        Self { highlights_first: true, ..self }
    }

    /// Adds a row. Cells that it lacks are empty, and those beyond the last column are dropped.
    pub fn push(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        let mut row: Vec<_> = cells.into_iter().map(Into::into).collect();
        row.resize(self.columns.len(), String::new());
        self.rows.push(row);
    }

    /// Makes the next row begin a group, which prints after a blank line.
    pub fn start_group(&mut self) {
        self.group_starts.push(self.rows.len());
    }

    /// Sets the line under the table, such as what a mark in the cells means.
    pub fn set_footnote(&mut self, footnote: impl Into<String>) {
        self.footnote = Some(footnote.into());
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Puts the table at the end of `report`.
    pub fn add_to(self, report: &mut plots::Report) {
        let headers = self.columns.into_iter().map(|(name, _)| name.trim_end().to_owned());
        let table = self.rows.into_iter().fold(plots::Table::new(headers), plots::Table::row);
        report.table(if self.highlights_first { table.highlight(0) } else { table });
        if let Some(footnote) = self.footnote {
            report.text(footnote);
        }
    }

    fn with_columns(
        mut self,
        align: Align,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.columns.extend(names.into_iter().map(|name| (name.into(), align)));
        for row in &mut self.rows {
            row.resize(self.columns.len(), String::new());
        }
        self
    }
}

impl fmt::Display for TextTable {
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
                // Names come from users, and must not steer the terminal.
                let cell = cell.replace(char::is_control, "\u{fffd}");
                match align {
                    Align::Left => format!("{cell:<width$}"),
                    Align::Right => format!("{cell:>width$}"),
                }
            });
            writeln!(f, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        self.footnote.as_ref().map_or(Ok(()), |footnote| writeln!(f, "\n{footnote}"))
    }
}
