use std::path::{Path, PathBuf};

use anyhow::Result;
use hdbscan_tree::Center;
use types::{Metric, Monitor};
use views::View;
use views::hdbscan::{Inspection, Picks, default_center};

use crate::input::FileArgs;
use crate::picture;
use crate::predict::load_model;

const EXAMPLES: &str = "Examples:
  clusterbench inspect fit.model --input posts.csv --show text --closest 3 --furthest 1
  clusterbench inspect fit.model --summary";

/// The closest members that are listed when no others are asked for.
const CLOSEST: usize = 5;

/// List the points that stand for each cluster of a saved HDBSCAN model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// From `cluster hdbscan --save-model`
    model: PathBuf,

    /// Show the columns of this file: the fitted one, or another with the same rows
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// The columns of --input to show [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "input")]
    show: Vec<String>,

    /// How the distance to the center is measured [default: as in the fit]
    #[arg(long)]
    metric: Option<Metric>,

    /// The members' weighted mean, or the member that is nearest to the rest [default: centroid
    /// if the metric is euclidean, else medoid]
    #[arg(long, value_name = "centroid|medoid")]
    center: Option<Center>,

    /// List each cluster's N closest members to its center [default: 5, if nothing else is listed]
    #[arg(long, value_name = "N")]
    closest: Option<usize>,

    /// List its N furthest
    #[arg(long, value_name = "N")]
    furthest: Option<usize>,

    /// List its exemplars: the members at the densest spots
    #[arg(long)]
    exemplars: bool,

    /// List the clusters themselves, with their sizes, persistence and centers
    #[arg(long, conflicts_with_all = ["input", "closest", "furthest", "exemplars"])]
    summary: bool,

    /// Where the table goes [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Draw the clusters, with the closest members as stars and the furthest as crosses
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// The two coordinates to draw, by name or position from 0 [default: pca above 2-D]
    #[arg(long, value_name = "A,B|pca", requires = "plot", help_heading = "Output")]
    plot_axes: Option<View>,

    #[command(flatten)]
    file: FileArgs,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let output = self.output.as_deref().unwrap_or("-".as_ref());
        let inputs: Vec<&Path> = self.input.as_deref().into_iter().chain([&*self.model]).collect();
        formats::check_table_output(output, &inputs)?;
        self.plot.iter().try_for_each(|path| picture::check(path, &inputs))?;

        let saved = load_model(&self.model)?;
        let reader = self.file.reader(monitor);
        let table = self.input.as_ref().map(|path| reader.read_table(path)).transpose()?;
        let metric = self.metric.unwrap_or(saved.metric());
        let center = self.center.unwrap_or(default_center(metric));
        let inspection = Inspection::new(&saved, metric, center, monitor)?;

        if let Some(path) = &self.plot {
            let view = self.plot_axes.clone().unwrap_or_default();
            picture::save(&inspection.picture(self.picks(), &view)?, path)?;
        }
        if self.summary {
            return Ok(inspection.write_clusters(output)?);
        }
        let input = table.as_ref().map(|table| (table, &self.show[..]));
        Ok(inspection.write_members(self.picks(), input, output)?)
    }

    fn picks(&self) -> Picks {
        let lists_others = self.furthest.is_some() || self.exemplars;
        Picks::new()
            .closest(self.closest.unwrap_or(if lists_others { 0 } else { CLOSEST }))
            .furthest(self.furthest.unwrap_or(0))
            .exemplars(self.exemplars)
    }
}
