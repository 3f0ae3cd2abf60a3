mod exports;
mod selection;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use clap::builder::Resettable;
use formats::Sheet;
use hdbscan_tree::{Center, Clustering, Hdbscan};
use plots::Scatter;
use types::{Labels, Monitor};
use views::hdbscan::{Picks, default_center, mark_members};

use super::Common;
use super::hint::Outcome;
use crate::input::Loaded;
use crate::output;

const EXAMPLES: &str = "Examples:
  clusterbench cluster hdbscan points.csv --min-cluster-size 15 -o labels.csv --plot clusters.png
  clusterbench cluster hdbscan points.npy --save-model fit.model --condensed-tree tree.svg
  clusterbench cluster hdbscan frame.csv --selection constraint --constraints radar";

const MARKS: &str = "Marks on --plot";

/// Clusters of any density, chosen from a hierarchy
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = ArgGroup::new("scatter").args(["plot", "spanning_tree"]).multiple(true))]
#[command(mut_arg("plot_axes", |axes| axes.requires(Resettable::Reset).requires("scatter")))]
pub(crate) struct Args {
    /// The fewest points that make a cluster
    #[arg(long, default_value_t = 5, value_name = "N")]
    min_cluster_size: usize,

    /// A point's core distance reaches this many others; more makes more noise
    /// [default: the minimum cluster size]
    #[arg(long, value_name = "N")]
    min_samples: Option<usize>,

    /// Count the point itself among --min-samples, as scikit-learn does
    #[arg(long)]
    count_self: bool,

    /// Divide distances, but not core distances, by this
    #[arg(long, default_value_t = 1.0, allow_negative_numbers = true)]
    alpha: f64,

    #[command(flatten)]
    selection: selection::Args,

    #[command(flatten)]
    common: Common,

    #[command(flatten)]
    exports: exports::Args,

    /// Draw each cluster's N closest points to its center as stars
    #[arg(long, value_name = "N", requires = "plot", help_heading = MARKS)]
    closest: Option<usize>,

    /// Draw its N furthest as crosses
    #[arg(long, value_name = "N", requires = "plot", help_heading = MARKS)]
    furthest: Option<usize>,

    /// What they are measured from [default: centroid if the metric is euclidean, else medoid]
    #[arg(long, value_name = "centroid|medoid", requires = "plot", help_heading = MARKS)]
    center: Option<Center>,
}

impl Args {
    pub(crate) fn run(mut self, monitor: &Monitor) -> Result<()> {
        let approximate = self.common.input.take_approximate()?;
        let hdbscan = self.hdbscan().approximate(approximate).monitor(monitor.clone());
        hdbscan.check()?;
        let plan = self.selection.plan(self.exports.draws_condensed_tree())?;
        self.check_outputs()?;

        let has_columns = self.common.input.has_columns();
        let loaded = self.common.load_with(monitor, |reader| plan.adjust(reader, has_columns))?;
        self.exports.check_input(&loaded)?;
        self.center.iter().try_for_each(|center| center.check(loaded.metric))?;
        let selector = plan.for_input(&loaded.data)?;

        let hierarchy = hdbscan.metric(loaded.metric).tree(loaded.input())?;
        log::debug!("built the hierarchy");
        let (clustering, violations) =
            selector.select(&hierarchy.condense(self.min_cluster_size)?)?;
        log::debug!("selected among {} candidates", clustering.tree().nodes().len());

        // Neither is lost if the other fails, as the labels do when their reader closes the pipe.
        let outcome = self.write_labels(&loaded, &clustering, monitor);
        let view = self.common.picture.view();
        self.exports.write(&loaded, &clustering, violations.as_ref(), &view, monitor)?;
        let (all_noise, one_cluster) = self.selection.advice();
        outcome?.hint(all_noise, one_cluster);
        Ok(())
    }

    fn hdbscan(&self) -> Hdbscan {
        Hdbscan::new()
            .min_cluster_size(self.min_cluster_size)
            .min_samples(self.min_samples.unwrap_or(self.min_cluster_size))
            .count_self(self.count_self)
            .alpha(self.alpha)
            .limits(self.selection.limits())
    }

    fn check_outputs(&self) -> Result<()> {
        ensure!(
            self.selection.alternatives() == 0 || !self.writes_labels_alone(),
            "this format holds labels alone; for --alternatives write .csv or .parquet"
        );
        ensure!(
            !(self.exports.saves_model() && self.common.input.is_precomputed()),
            "--save-model needs coordinates, not precomputed distances; give the points"
        );
        let inputs: Vec<_> =
            self.selection.file().into_iter().chain([self.common.input.path()]).collect();
        self.common.output.check(&inputs)?;
        self.exports.check(&inputs)?;
        output::check_distinct(self.common.paths().chain(self.exports.paths()))
    }

    fn writes_labels_alone(&self) -> bool {
        Sheet::holds_labels_alone(self.common.output.path())
    }

    fn write_labels(
        &self,
        loaded: &Loaded,
        clustering: &Clustering,
        monitor: &Monitor,
    ) -> Result<Outcome> {
        let (labels, mark) =
            (clustering.labels(), |scatter| self.mark(scatter, loaded, clustering, monitor));
        if self.writes_labels_alone() {
            return self.common.write_marked(loaded, labels, |sheet| sheet, mark);
        }
        let (probabilities, outlier_scores) =
            rayon::join(|| clustering.probabilities(), || clustering.tree().outlier_scores());
        let alternatives = first_alternatives(clustering, self.selection.alternatives());
        let describe = |sheet| {
            let sheet = Sheet::numbers(sheet, "probability", &probabilities)
                .numbers("outlier_score", &outlier_scores);
            (1..).zip(&alternatives).fold(sheet, |sheet, (number, labels)| {
                sheet.integers(format!("alternative_{number}"), labels)
            })
        };
        self.common.write_marked(loaded, labels, describe, mark)
    }

    fn mark(
        &self,
        scatter: Scatter,
        loaded: &Loaded,
        clustering: &Clustering,
        monitor: &Monitor,
    ) -> Result<Scatter> {
        let picks =
            Picks::new().closest(self.closest.unwrap_or(0)).furthest(self.furthest.unwrap_or(0));
        if picks == Picks::new() {
            return Ok(scatter);
        }
        let center = self.center.unwrap_or(default_center(loaded.metric));
        let rankings = clustering.rank_members(loaded.input(), loaded.metric, center, monitor)?;
        Ok(mark_members(scatter, &rankings, picks))
    }
}

fn first_alternatives(clustering: &Clustering, wanted: usize) -> Vec<Labels> {
    let found: Vec<_> =
        clustering.alternatives().take(wanted).map(Clustering::into_labels).collect();
    if found.len() < wanted {
        log::info!("--alternatives asks for {wanted}, but the clusters have {}", found.len());
    }
    found
}
