use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use druhg::Druhg;
use hdbscan_tree::Hdbscan;
use types::Monitor;
use views::{Explorer, View};

use crate::cluster::SizeRange;
use crate::input::{self, Loaded};
use crate::picture;

const DRUHG: &str = "DRUHG";
const HDBSCAN: &str = "HDBSCAN";

/// Make a page on which sliders choose the clusters; it needs no network
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    clusterbench explore points.csv --algorithm hdbscan --min-samples 10 -o points.html")]
pub(crate) struct Args {
    /// Whose hierarchy to explore
    #[arg(long, value_enum, default_value_t = Algorithm::Druhg)]
    algorithm: Algorithm,

    /// Where the page goes
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,

    /// The two coordinates to draw, by name or position from 0 [default: pca above 2-D]
    #[arg(long, value_name = "A,B|pca")]
    axes: Option<View>,

    /// Columns to show beside the row's number when the pointer is on a point
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    hover: Vec<String>,

    /// How many neighbours each point ranks [default: 24]
    #[arg(long, value_name = "N", help_heading = DRUHG)]
    max_ranking: Option<usize>,

    /// Join groups that lie out of each other's reach, so that they can be clusters too
    #[arg(long, help_heading = DRUHG)]
    connect: bool,

    /// Where the sliders for the size start
    #[arg(long, value_name = "LO,HI", allow_hyphen_values = true, help_heading = DRUHG)]
    size_range: Option<SizeRange>,

    /// Where the slider for the size starts [default: 5]
    #[arg(long, value_name = "N", help_heading = HDBSCAN)]
    min_cluster_size: Option<usize>,

    /// The other points within a core distance [default: the first minimum cluster size]
    #[arg(long, value_name = "N", help_heading = HDBSCAN)]
    min_samples: Option<usize>,

    /// Count the point itself among its samples, as scikit-learn does
    #[arg(long, help_heading = HDBSCAN)]
    count_self: bool,

    /// Divide distances, but not core distances, by this [default: 1]
    #[arg(long, allow_negative_numbers = true, help_heading = HDBSCAN)]
    alpha: Option<f64>,

    #[command(flatten)]
    input: input::Args,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Algorithm {
    Druhg,
    Hdbscan,
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        self.check()?;
        let loaded = self.input.load(monitor)?;
        let (plane, points) = (
            picture::plane(&self.axes.clone().unwrap_or_default(), &loaded)?,
            picture::coordinates(&loaded)?,
        );
        ensure!(points.len() >= 2, "there is no hierarchy to explore in fewer than 2 points");
        self.hover.iter().try_for_each(|name| loaded.data.table().column(name).map(drop))?;

        let (druhg, hdbscan);
        let explorer = match self.algorithm {
            Algorithm::Druhg => {
                let start = self.size_range.map(SizeRange::selection).unwrap_or_default();
                let (low, high) = start.sizes(points.len())?.into_inner();
                let mut fit = Druhg::new().connect(self.connect).metric(loaded.metric);
                if let Some(max_ranking) = self.max_ranking {
                    fit = fit.max_ranking(max_ranking);
                }
                druhg = fit.monitor(monitor.clone()).tree(points)?;
                crate::cluster::note_separated_groups(&druhg, self.connect);
                let ranking = self.max_ranking.map(|ranking| format!("--max-ranking {ranking}"));
                let flags = [ranking, self.connect.then(|| "--connect".into())];
                Explorer::druhg(&druhg, low, high).command(self.command("druhg", &flags))
            }
            Algorithm::Hdbscan => {
                let size = self.min_cluster_size.unwrap_or(5);
                let samples = self.min_samples.unwrap_or(size);
                let mut fit = Hdbscan::new()
                    .min_cluster_size(size)
                    .min_samples(samples)
                    .count_self(self.count_self)
                    .metric(loaded.metric);
                if let Some(alpha) = self.alpha {
                    fit = fit.alpha(alpha);
                }
                hdbscan = fit.monitor(monitor.clone()).tree(points)?;
                let flags = [
                    Some(format!("--min-samples {samples}")),
                    self.count_self.then(|| "--count-self".into()),
                    self.alpha.map(|alpha| format!("--alpha {alpha}")),
                ];
                Explorer::hdbscan(&hdbscan, size).command(self.command("hdbscan", &flags))
            }
        };
        let html = self.describe_rows(explorer, &loaded)?.html(&plane, points)?;
        formats::write_file(&self.output, |out| out.write_all(html.as_bytes()))?;
        Ok(())
    }

    /// Refuses the other algorithm's flags, and an output that cannot be written.
    fn check(&self) -> Result<()> {
        let given = [
            ("--max-ranking", self.max_ranking.is_some(), Algorithm::Druhg),
            ("--connect", self.connect, Algorithm::Druhg),
            ("--size-range", self.size_range.is_some(), Algorithm::Druhg),
            ("--min-cluster-size", self.min_cluster_size.is_some(), Algorithm::Hdbscan),
            ("--min-samples", self.min_samples.is_some(), Algorithm::Hdbscan),
            ("--count-self", self.count_self, Algorithm::Hdbscan),
            ("--alpha", self.alpha.is_some(), Algorithm::Hdbscan),
        ];
        for (flag, is_given, owner) in given {
            if is_given && owner != self.algorithm {
                let owner = if owner == Algorithm::Druhg { "druhg" } else { "hdbscan" };
                bail!("{flag} belongs to --algorithm {owner}; choose that, or leave the flag out");
            }
        }
        let extension = self.output.extension().map(|it| it.to_ascii_lowercase());
        ensure!(
            extension.is_none_or(|it| it == "html" || it == "htm"),
            "`{}` is not a page's name; end it with .html",
            self.output.display()
        );
        Ok(formats::check_output(&self.output, &[self.input.path()])?)
    }

    /// The words of the `cluster` command that builds the same tree.
    fn command(&self, algorithm: &str, flags: &[Option<String>]) -> Vec<String> {
        let input = self.input.path().display().to_string();
        let start = ["clusterbench", "cluster", algorithm, &input];
        let flags = flags.iter().flatten().flat_map(|flag| flag.split(' '));
        start.into_iter().chain(flags).map(String::from).chain(self.input.flags()).collect()
    }

    fn describe_rows<'a>(&self, explorer: Explorer<'a>, loaded: &Loaded) -> Result<Explorer<'a>> {
        let (data, table) = (&loaded.data, loaded.data.table());
        let rows = || (0..data.len()).map(|point| data.input_row(point));
        let mut explorer = match picture::short_name(self.input.path()) {
            name if name.is_empty() => explorer,
            name => explorer.name(name),
        };
        if data.len() < table.len() {
            explorer = explorer.rows(rows(), table.len());
        }
        for name in &self.hover {
            let column = table.column(name)?;
            explorer = explorer.column(column.name(), rows().map(|row| column.text(row)));
        }
        Ok(explorer)
    }
}
