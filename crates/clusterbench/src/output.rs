//! Where results go.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use formats::{Data, Format, Reader, Sheet};

// The flags of a command that writes a label for each row of its input.
#[derive(clap::Args)]
pub(crate) struct LabelArgs {
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    #[arg(help = table_help("Where the labels go"))]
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

    /// The reader, keeping what the output will need of the input.
    pub(crate) fn tell(&self, reader: Reader) -> Reader {
        reader.keep_columns(self.keep_columns)
    }

    /// Writes a sheet that has a row for each point of `data`.
    pub(crate) fn write<'a>(&self, sheet: Sheet<'a>, data: &'a Data) -> Result<()> {
        Ok(sheet.rows_of(data).keep_columns(self.keep_columns).write(self.path())?)
    }
}

/// The help of a flag that names a table to write.
pub(crate) fn table_help(what: &str) -> String {
    let extensions = Format::written_extensions();
    format!("{what}: {extensions}, and .gz on text [default: CSV on standard output]")
}

/// Writes to standard output. Unlike `println!`, it does not panic when the reader has gone.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Ok(formats::write_file("-", |stdout| write(stdout))?)
}

/// Refuses outputs of which one would replace another.
pub(crate) fn check_distinct<'a>(outputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let mut places = Vec::new();
    for path in outputs {
        // The file need not exist yet, but its folder must.
        let whole = std::path::absolute(path).unwrap_or_default();
        let folder = whole.parent().and_then(|folder| folder.canonicalize().ok());
        let within = || Some(folder?.join(whole.file_name()?));
        let place = whole.canonicalize().ok().or_else(within).unwrap_or_else(|| whole.clone());
        ensure!(
            !places.contains(&place) || place == Path::new("/dev/null"),
            "two outputs would go to {}; give each a file of its own",
            path.display()
        );
        places.push(place);
    }
    Ok(())
}
