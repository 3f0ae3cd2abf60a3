//! The keys of a `[[dataset]]` that say how to read its file. They are the command's flags.

use std::path::PathBuf;

use formats::Reader;
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FileOptions {
    #[serde(default)]
    columns: Vec<String>,
    truth_column: Option<String>,
    pub truth: Option<PathBuf>,
    transpose: Option<bool>,
    max_unpacked: Option<u64>,
    delimiter: Option<String>,
    decimal: Option<String>,
    header: Option<bool>,
    comments: Option<bool>,
    backslash_escapes: Option<bool>,
    encoding: Option<String>,
    #[serde(default)]
    skip_lines: usize,
}

impl FileOptions {
    pub(super) fn reader(&self) -> Result<Reader, formats::Error> {
        let mut reader = Reader::new().columns(&self.columns).skip_lines(self.skip_lines);
        if let Some(truth_column) = &self.truth_column {
            reader = reader.truth_column(truth_column);
        }
        if let Some(transpose) = self.transpose {
            reader = reader.transpose(transpose);
        }
        if let Some(max_unpacked) = self.max_unpacked {
            reader = reader.max_unpacked(max_unpacked);
        }
        if let Some(delimiter) = &self.delimiter {
            reader = reader.delimiter(delimiter.parse()?);
        }
        if let Some(decimal) = &self.decimal {
            reader = reader.decimal(decimal.parse()?);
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
        Ok(reader)
    }
}
