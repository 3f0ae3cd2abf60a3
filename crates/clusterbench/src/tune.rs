use anyhow::{Context, Result, bail};
use formats::Sheet;
use pipeline::{Data, Tune};
use types::Monitor;
use views::View;

use crate::bench::FolderArgs;
use crate::input::{self, Loaded};
use crate::picture;

const LABELS: &str = "labels.csv";

/// A few hundred points from one uniform or normal distribution in the plane reach this by chance.
const CHANCE: f64 = 0.04;

/// Find an algorithm and its parameters for a file of points, without any true labels
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  clusterbench tune points.csv\n  \
    clusterbench tune points.npy --algorithms hdbscan --standardize -o tuned --pdf")]
pub(crate) struct Args {
    /// Try these of dbscan, hdbscan, druhg, optics, kmeans and gmm [default: the first three]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    algorithms: Vec<String>,

    #[command(flatten)]
    input: input::Args,

    #[command(flatten)]
    folder: FolderArgs,

    /// Put the input's columns after the labels
    #[arg(long, help_heading = "Output")]
    keep_columns: bool,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let mut tune = Tune::new().algorithms(&self.algorithms).monitor(monitor.clone());
        let loaded =
            self.input.load_with(monitor, |reader| reader.keep_columns(self.keep_columns))?;
        let data = self.data(&loaded)?;
        if let Some(store) = self.folder.open()? {
            tune = tune.store(store);
        }
        let path = self.folder.path().join(LABELS);
        formats::check_output(&path, &[self.input.path()])?;

        let leaderboard = tune.run(data)?;
        let Some(winner) = leaderboard.winners().next().cloned() else {
            leaderboard.write_tables(self.folder.path())?;
            bail!(
                "no setting finds two clusters in these {} points, so there is no winner; \
                 check --columns and --metric, and see {}",
                loaded.data.len(),
                self.folder.path().join("results.csv").display()
            );
        };
        if winner.composite() < Some(CHANCE) {
            log::warn!(
                "the best validity is under {CHANCE}, which data without clusters reaches too; \
                 look at the picture, and consider --standardize or --umap"
            );
        }
        let labels = leaderboard.results().labels(winner.row())?;
        Sheet::labels(&labels)
            .rows_of(&loaded.data)
            .keep_columns(self.keep_columns)
            .write(&path)?;

        let command = winner.command(&self.input.path().to_string_lossy(), &self.input.flags());
        let plane = picture::plane(&View::Usual, &loaded)?;
        let leaderboard = leaderboard.with_command(&command).with_plane(plane);
        let top = leaderboard.top(self.folder.top.get());
        let summary = format_args!("{top}\nThis gives the winner's labels:\n{command}\n");
        self.folder.conclude(&leaderboard, LABELS, summary)
    }

    fn data(&self, loaded: &Loaded) -> Result<Data> {
        let points = loaded.points().context(
            "tune needs coordinates; give the points, or use `cluster hdbscan` on the distances",
        )?;
        let name = Some(picture::short_name(self.input.path())).filter(|name| !name.is_empty());
        let name = name.unwrap_or("standard input".to_owned());
        let data = Data::new(name, points.to_buf()).with_metric(loaded.metric);
        // The truth is only for show, so a column that cannot be one is no reason to stop.
        let truth = loaded.data.truth().inspect_err(|why| log::warn!("no ARI is shown: {why}"));
        match truth {
            Ok(Some(truth)) => Ok(data.with_truth(truth)?),
            _ => Ok(data),
        }
    }
}
