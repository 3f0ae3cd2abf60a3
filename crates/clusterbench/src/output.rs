//! Where results go.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use formats::{Data, Sheet};

// The flags of a command that writes a label for each row of its input.
#[derive(clap::Args)]
pub(crate) struct LabelArgs {
    /// Where the labels go: .csv, .tsv, .txt, .npy, .npz, .h5 or .parquet, and .gz on text
    /// [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Put the input's columns after the labels
    #[arg(long, help_heading = "Output")]
    keep_columns: bool,
}

impl LabelArgs {
    pub(crate) fn path(&self) -> &Path {
        self.output.as_deref().unwrap_or("-".as_ref())
    }

    /// Refuses, before the work, an output that cannot be written or is one of the `inputs`.
    pub(crate) fn check(&self, inputs: &[&Path]) -> Result<()> {
        Ok(Sheet::labels(&[]).keep_columns(self.keep_columns).check(self.path(), inputs)?)
    }

    /// Writes a sheet that has a row for each point of `data`.
    pub(crate) fn write<'a>(&self, sheet: Sheet<'a>, data: &'a Data) -> Result<()> {
        Ok(sheet.rows_of(data).keep_columns(self.keep_columns).write(self.path())?)
    }
}

/// Writes to standard output. Unlike `println!`, it does not panic when the reader has gone.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Ok(formats::write_file("-", |stdout| write(stdout))?)
}
