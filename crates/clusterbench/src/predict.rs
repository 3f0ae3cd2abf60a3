use std::path::{Path, PathBuf};

use anyhow::Result;
use formats::Sheet;
use types::Monitor;
use views::hdbscan::{SavedModel, write_membership};

use crate::input::FileArgs;
use crate::output::{self, LabelArgs};

const EXAMPLE: &str = "Example:
  clusterbench cluster hdbscan points.csv --save-model fit.model -o labels.csv
  clusterbench predict fit.model new.csv -o new-labels.csv";

/// Place new points in the clusters of a saved HDBSCAN model
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub(crate) struct Args {
    /// From `cluster hdbscan --save-model`
    model: PathBuf,

    /// The new points, or - for standard input. Named columns are matched to the model's by name
    input: PathBuf,

    #[command(flatten)]
    file: FileArgs,

    #[command(flatten)]
    output: LabelArgs,

    /// Write each row's share in each cluster and in the noise, as a table
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    membership: Option<PathBuf>,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let inputs = [self.model.as_path(), &self.input];
        self.output.check(&inputs)?;
        if let Some(path) = &self.membership {
            output::check_distinct([self.output.path(), path])?;
            formats::check_table_output(path, &inputs)?;
        }

        let (saved, reader) =
            (load_model(&self.model)?, self.output.tell(self.file.reader(monitor)));
        let reader = reader.standardized(saved.is_scaled());
        let data = match self.file.has_columns() {
            true => reader.metric(saved.metric()).read(&self.input)?,
            false => saved.read_points(&reader, &self.input)?,
        };
        let (model, points) = (saved.model(), saved.prepare_with(&data, monitor)?);
        if let Some(path) = &self.membership {
            write_membership(&model.membership(points.view(), monitor)?, &data, path)?;
        }
        let prediction = model.predict(points.view(), monitor)?;
        let sheet = Sheet::labels(prediction.labels())
            .numbers("probability", prediction.probabilities())
            .numbers("outlier_score", prediction.outlier_scores());
        self.output.write(sheet, &data)
    }
}

/// Opens a model, and says so if it is approximate.
pub(crate) fn load_model(path: &Path) -> Result<SavedModel> {
    let saved = SavedModel::load(path)?;
    if let Some(recall) = saved.model().clustering().tree().hierarchy().recall() {
        log::info!("the model was fitted on approximate neighbours, with a recall of {recall:.3}");
    } else if saved.is_approximate() {
        log::info!("the model's embedding was fitted with --approximate");
    }
    Ok(saved)
}
