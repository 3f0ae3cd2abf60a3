use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use formats::Reader;
use plots::Scatter;
use types::{Labels, Monitor};
use views::{Cores, planes_figure};

use super::{Canvas, Look, Pairs, counted};
use crate::generate::skeleton;
use crate::input::{self, Loaded};
use crate::picture;

/// Points in the colours of their labels, with noise in grey
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench plot data points.csv --pairs 3 -o points.png")]
pub(crate) struct Args {
    #[command(flatten)]
    canvas: Canvas,

    /// Colour by these labels [default: the input's own, if it has any]
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,

    /// Add the centres and radii of the cores that `generate densired --save-skeleton` wrote
    #[arg(long, value_name = "FILE.json", conflicts_with_all = ["standardize", "umap"])]
    skeleton: Option<PathBuf>,

    #[command(flatten)]
    look: Look,

    #[command(flatten)]
    pairs: Pairs,

    #[command(flatten)]
    input: input::Args,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let inputs = [Some(self.input.path()), self.labels.as_deref(), self.skeleton.as_deref()];
        self.canvas.check(&Vec::from_iter(inputs.into_iter().flatten()))?;
        let loaded = self.input.load(monitor)?;
        let (points, labels) = (picture::coordinates(&loaded)?, self.labels(&loaded)?);
        let cores =
            self.skeleton.as_ref().map(|path| self.cores(path, points.dim())).transpose()?;

        let planes = match self.pairs.planes(points) {
            Some(planes) => {
                let names = loaded.coordinate_names();
                planes.into_iter().map(|plane| plane.named(&names)).collect()
            }
            None => vec![picture::plane(&self.look.view(), &loaded)?],
        };
        let figure = planes_figure(&planes, |plane| {
            let mut scatter = Scatter::on(plane, points);
            if let Some(labels) = &labels {
                scatter = scatter.labels(labels);
            }
            if let Some(cores) = &cores {
                scatter = cores.added_to(scatter);
            }
            scatter
        });
        let summary = format!("{} in {}-D", counted(points.len(), "point"), points.dim());
        self.canvas.save(figure, super::about(self.input.path(), &summary))
    }

    fn labels(&self, loaded: &Loaded) -> Result<Option<Labels>> {
        let Some(path) = &self.labels else { return Ok(loaded.data.truth()?) };
        let kept = loaded.data.keep(&Reader::new().read_labels(path)?);
        Ok(Some(kept.with_context(|| format!("cannot use {}", path.display()))?.into()))
    }

    fn cores(&self, path: &Path, dim: usize) -> Result<Cores> {
        let skeleton = skeleton::read(path)?;
        ensure!(
            skeleton.dim() == dim,
            "the points have {dim} coordinates, but the skeleton has {}; pick them with --columns, \
             or set a column of labels aside with --truth-column last",
            skeleton.dim()
        );
        Ok(self.look.cores(&skeleton))
    }
}
