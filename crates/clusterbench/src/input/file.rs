use clap::builder::BoolishValueParser;
use formats::{Decimal, Delimiter, Reader};
use types::Monitor;

/// Which columns and rows to take, and what cannot be told from a text file itself.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct FileArgs {
    /// The coordinates: names, positions from 0, or ranges such as 2-5 [default: all but text,
    /// labels, identifiers and row numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Input")]
    columns: Vec<String>,

    /// The column of true labels, which is then no coordinate
    #[arg(long, value_name = "NAME|last", help_heading = "Input")]
    truth_column: Option<String>,

    /// Leave out rows that are ragged or lack a finite number; their label is -1
    #[arg(long, help_heading = "Input")]
    skip_invalid: bool,

    /// Whether each column of an array is a point [default: only in MATLAB's files]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new())]
    #[arg(hide_possible_values = true, help_heading = "Input")]
    transpose: Option<bool>,

    /// How much a file may unpack to, if that is over 200 times its size [default: 512]
    #[arg(long, value_name = "MIB", help_heading = "Input")]
    max_unpacked: Option<u64>,

    /// comma, semicolon, tab, pipe or space
    #[arg(long, help_heading = TEXT)]
    delimiter: Option<Delimiter>,

    /// point or comma
    #[arg(long, value_name = "MARK", help_heading = TEXT)]
    decimal: Option<Decimal>,

    /// Whether a line names the columns
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new())]
    #[arg(hide_possible_values = true, help_heading = TEXT)]
    header: Option<bool>,

    /// Whether the lines that start with # are comments
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new())]
    #[arg(hide_possible_values = true, help_heading = TEXT)]
    comments: Option<bool>,

    /// Whether a quote within quotes is written \" and not doubled
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new())]
    #[arg(hide_possible_values = true, help_heading = TEXT)]
    backslash_escapes: Option<bool>,

    /// Such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = TEXT)]
    encoding: Option<String>,

    /// Lines to ignore at the top
    #[arg(long, value_name = "N", help_heading = TEXT)]
    skip_lines: Option<usize>,
}

const TEXT: &str = "Text input (found out, unless given)";

impl FileArgs {
    pub(crate) fn reader(&self, monitor: &Monitor) -> Reader {
        let mut reader = Reader::new()
            .columns(&self.columns)
            .skip_invalid(self.skip_invalid)
            .skip_lines(self.skip_lines.unwrap_or(0))
            .monitor(monitor.clone());
        if let Some(truth_column) = &self.truth_column {
            reader = reader.truth_column(truth_column);
        }
        if let Some(transpose) = self.transpose {
            reader = reader.transpose(transpose);
        }
        if let Some(max_unpacked) = self.max_unpacked {
            reader = reader.max_unpacked(max_unpacked);
        }
        if let Some(delimiter) = self.delimiter {
            reader = reader.delimiter(delimiter);
        }
        if let Some(decimal) = self.decimal {
            reader = reader.decimal(decimal);
        }
        if let Some(header) = self.header {
            reader = reader.header(header);
        }
        if let Some(comments) = self.comments {
            reader = reader.comments(comments);
        }
        if let Some(backslash_escapes) = self.backslash_escapes {
            reader = reader.backslash_escapes(backslash_escapes);
        }
        if let Some(encoding) = &self.encoding {
            reader = reader.encoding(encoding);
        }
        reader
    }

    /// Whether `--columns` was given.
    pub(crate) fn has_columns(&self) -> bool {
        !self.columns.is_empty()
    }

    /// The flags as they were given.
    pub(super) fn flags(&self) -> Vec<String> {
        let yes_or_no = |answer| if answer { "yes" } else { "no" }.to_owned();
        let values = [
            ("--columns", Some(self.columns.join(",")).filter(|list| !list.is_empty())),
            ("--truth-column", self.truth_column.clone()),
            ("--delimiter", self.delimiter.map(|delimiter| delimiter.to_string())),
            ("--decimal", self.decimal.map(|decimal| decimal.to_string())),
            ("--transpose", self.transpose.map(yes_or_no)),
            ("--max-unpacked", self.max_unpacked.map(|mib| mib.to_string())),
            ("--header", self.header.map(yes_or_no)),
            ("--comments", self.comments.map(yes_or_no)),
            ("--backslash-escapes", self.backslash_escapes.map(yes_or_no)),
            ("--encoding", self.encoding.clone()),
            ("--skip-lines", self.skip_lines.map(|lines| lines.to_string())),
        ];
        let given = values.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?]));
        given.flatten().chain(self.skip_invalid.then(|| "--skip-invalid".to_owned())).collect()
    }
}
