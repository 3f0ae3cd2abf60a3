/// Rows of text under a row of headers. Columns of numbers align on the right.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) headers: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
    pub(super) highlighted: Vec<usize>,
}

impl Table {
    /// A table with no rows yet.
    pub fn new(headers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let headers = headers.into_iter().map(Into::into).collect();
        Self { headers, rows: Vec::new(), highlighted: Vec::new() }
    }

    /// Adds a row. Where rows and headers differ in length, empty cells fill the gap.
    #[must_use]
    pub fn row(mut self, cells: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut row: Vec<String> = cells.into_iter().map(Into::into).collect();
        if row.len() > self.headers.len() {
            for shorter in self.rows.iter_mut().chain([&mut self.headers]) {
                shorter.resize(row.len(), String::new());
            }
        }
        row.resize(self.headers.len(), String::new());
        self.rows.push(row);
        self
    }

    /// Makes a row stand out. The first under the headers is 0.
    #[must_use]
    pub fn highlight(mut self, row: usize) -> Self {
        self.highlighted.push(row);
        self
    }

    /// For each column, whether it holds numbers, with or without units, and gaps only.
    pub(super) fn numeric_columns(&self) -> Vec<bool> {
        let is_gap = |cell: &&str| !cell.contains(char::is_alphanumeric);
        let is_number = |cell: &str| {
            let figure =
                cell.split(' ').next().unwrap_or_default().trim_end_matches(['%', '×', '*']);
            figure.replace(',', "").replace('−', "-").parse::<f64>().is_ok()
        };
        let numeric = |column: usize| {
            let cells = self.rows.iter().map(|row| row[column].as_str());
            let mut filled = cells.filter(|cell| !is_gap(cell)).peekable();
            filled.peek().is_some() && filled.all(is_number)
        };
        (0..self.headers.len()).map(numeric).collect()
    }
}
