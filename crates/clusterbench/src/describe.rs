use std::path::PathBuf;

use anyhow::Result;
use types::Monitor;

use crate::input::{FileArgs, Measure};
use crate::output;

/// Show how a file is read: its format, rows, columns and arrays, and the flag for each choice
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench describe points.csv")]
pub(crate) struct Args {
    /// Any input of the other commands
    input: PathBuf,

    /// As for `cluster`. haversine orders the coordinates, and precomputed reads distances
    #[arg(long, default_value = "euclidean", help_heading = "Input")]
    metric: Measure,

    /// As for `cluster`. No column is then warned of for its scale
    #[arg(long, help_heading = "Input")]
    standardize: bool,

    #[command(flatten)]
    file: FileArgs,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let reader = self.metric.tell(self.file.reader(monitor)).standardized(self.standardize);
        let description = reader.describe(&self.input);
        output::print(|out| write!(out, "{description}"))?;
        description.error().map_or(Ok(()), |error| Err(error.clone().into()))
    }
}
