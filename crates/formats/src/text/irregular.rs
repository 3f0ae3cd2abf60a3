//! What the pass over a text table met besides plain rows.

#[derive(Debug, Default)]
pub(crate) struct Irregular {
    pub comments: Occurrences,
    /// Comments that would fit the table, which are not counted among the others.
    pub fitting_comments: Occurrences,
    /// Rows that start with `#`.
    pub hash_rows: Occurrences,
    /// Rows of empty cells that were passed over.
    pub empty_rows: Occurrences,
    /// Blank lines that were passed over in a table of one column, where they may be empty cells.
    pub blank_lines: Occurrences,
    /// Rows that end in an ARFF weight.
    pub weights: Occurrences,
    /// Rows that are not UTF-8.
    pub legacy_text: Occurrences,
    /// The line after the last row.
    pub end: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Occurrences {
    pub count: usize,
    pub first_line: u64,
}

impl Occurrences {
    pub(super) fn record(&mut self, line: u64) {
        self.add(Self { count: 1, first_line: 0 }, line);
    }

    fn add(&mut self, later: Self, offset: u64) {
        if self.count == 0 {
            self.first_line = offset + later.first_line;
        }
        self.count += later.count;
    }
}

impl Irregular {
    /// Moves in what was found in a later part, whose lines were counted from `line`.
    pub(super) fn append(&mut self, part: &mut Self, line: u64) {
        for (seen, more) in self.all().into_iter().zip(part.all()) {
            seen.add(std::mem::take(more), line);
        }
    }

    fn all(&mut self) -> [&mut Occurrences; 7] {
        [
            &mut self.comments,
            &mut self.fitting_comments,
            &mut self.hash_rows,
            &mut self.empty_rows,
            &mut self.blank_lines,
            &mut self.weights,
            &mut self.legacy_text,
        ]
    }
}
