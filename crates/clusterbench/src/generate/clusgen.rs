use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clusgen::{Clusgen, Layout, Sample};
use formats::OutputFile;
use types::Monitor;

use super::destination::write_points;

const SPOILING: &str = "Outliers, errors and scaling";

/// Truncated normal clusters in boxes, with outliers, errors and noise to order (Milligan)
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  clusterbench generate clusgen -c -C 4 -P 200 -D 3 -o 0.1 \
                  --output points.csv"
)]
pub(crate) struct Args {
    /// Clusters [default: 2]
    #[arg(short = 'C', long = "number-of-clusters", value_name = "N")]
    clusters: Option<usize>,

    /// Members of all clusters, outliers not counted [default: 10]
    #[arg(short = 'P', long = "number-of-points", value_name = "N")]
    n: Option<usize>,

    /// Axes that one cluster spreads over [default: 2]
    #[arg(short = 'D', long = "number-of-data-dimensions", value_name = "N")]
    dim: Option<usize>,

    /// Axes that each cluster picks its own from [default: -D]
    #[arg(short = 'S', long = "number-of-space-dimensions", value_name = "N")]
    space_dim: Option<usize>,

    /// Further columns without structure [default: 0]
    #[arg(short = 'N', long = "number-of-noise-dimensions", value_name = "N")]
    noise_dim: Option<usize>,

    /// Equal sizes, or 10 % or 60 % of the members in the first cluster [default: 1]
    #[arg(short, long, value_name = "1|2|3")]
    density_level: Option<u8>,

    /// Let members leave their cluster's box
    #[arg(short = 'u', long)]
    no_cluster_truncation: bool,

    /// Changes no point, as truncation already takes linear time
    #[arg(short, long)]
    fast: bool,

    /// Give the same points every time, as --seed 0 does
    #[arg(short, long)]
    calvin_mode: bool,

    /// The same seed gives the same points [default: a new one, unless -c is given]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Each cluster's outliers, as a fraction of its members from 0 to 1 [default: 0]
    #[arg(short, long = "percentage-outliers", value_name = "SHARE", help_heading = SPOILING)]
    #[arg(value_parser = outlier_share)]
    outliers: Option<f64>,

    /// The factor on the outliers' variances [default: 9]
    #[arg(short = 'm', long = "multiply-variances-for-outliers-by", value_name = "F")]
    #[arg(help_heading = SPOILING)]
    outlier_variance: Option<f64>,

    /// Add F times a standard normal number to every coordinate [default: 0]
    #[arg(short, long = "error-perturbation", value_name = "F", help_heading = SPOILING)]
    error: Option<f64>,

    /// Add a uniform amount from 0 to F to every column [default: 0]
    #[arg(short = 'n', long, value_name = "F", help_heading = SPOILING)]
    random_noise: Option<f64>,

    /// Give each column mean 0 and variance 1
    #[arg(short = 'z', long, help_heading = SPOILING)]
    standardize_dimensions: bool,

    /// Add F to every coordinate [default: 0]
    #[arg(short, long = "translate-clusters-by", value_name = "F", help_heading = SPOILING)]
    translate: Option<f64>,

    /// Multiply each point by a random factor from 0.1 to 10
    #[arg(short = 'l', long, help_heading = SPOILING)]
    randomize_vector_lengths: bool,

    /// A table's extension, such as .csv, for points with labels; .xml; any other for raw
    /// [default: standard output]
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// What to write [default: as the name of --output says, or else raw]
    #[arg(short = 'O', long, value_name = "FORMAT", ignore_case = true, help_heading = "Output")]
    output_format: Option<Format>,

    /// Write raw output as lines of point, axis and value
    #[arg(short, long, help_heading = "Output")]
    vertical_output_format: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A point on each line, with no header or label
    Raw,
    /// The parameters, then each cluster's box and points
    Xml,
    /// Both, to NAME.raw and NAME.xml for --output NAME
    All,
    /// Points with labels, as the other generators write them
    Table,
}

/// Everywhere else `-o` names the output, so a file name here is a likely slip.
fn outlier_share(text: &str) -> Result<f64, &'static str> {
    text.parse().map_err(|_| "expected a number from 0 to 1; the file is named by --output")
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        let path = self.output.as_deref().unwrap_or("-".as_ref());
        let raw = if self.vertical_output_format { Layout::Vertical } else { Layout::Raw };
        let files = match self.format()? {
            Format::Table => return write_points(&self.sample(monitor)?, path),
            Format::Raw => vec![(raw, path.to_owned())],
            Format::Xml => vec![(Layout::Xml, path.to_owned())],
            Format::All => vec![
                (raw, path.with_added_extension("raw")),
                (Layout::Xml, path.with_added_extension("xml")),
            ],
        };
        let sample = self.sample(monitor)?;
        let draft = |(layout, path)| {
            let mut file = OutputFile::create(path)?;
            sample.write(layout, &mut file)?;
            Ok(file)
        };
        let drafts: Vec<_> = files.into_iter().map(draft).collect::<Result<_>>()?;
        Ok(drafts.into_iter().try_for_each(OutputFile::commit)?)
    }

    /// What `-O` asks for, or else the output's name.
    fn format(&self) -> Result<Format> {
        let path = self.output.as_deref().filter(|&path| path != "-");
        let extension = path.and_then(Path::extension).unwrap_or_default().to_string_lossy();
        let (by_name, holds_text) = match path.and_then(formats::Format::of) {
            _ if extension.eq_ignore_ascii_case("xml") => (Format::Xml, true),
            _ if extension.eq_ignore_ascii_case("gz") => (Format::Table, false),
            Some(table) if !table.is_text() => (Format::Table, false),
            Some(_) if !self.vertical_output_format => (Format::Table, true),
            _ => (Format::Raw, true),
        };
        let format = self.output_format.unwrap_or(by_name);
        match format {
            Format::All if path.is_none() => {
                bail!("-O all writes NAME.raw and NAME.xml; give the name with --output NAME")
            }
            Format::Raw | Format::Xml => ensure!(
                holds_text,
                "raw and XML output are plain text; leave out -O, or name a .raw or .xml file"
            ),
            Format::Table => ensure!(
                !self.vertical_output_format,
                "only raw output can be vertical; leave out -v, or name a .raw file"
            ),
            Format::All => {}
        }
        Ok(format)
    }

    fn sample(&self, monitor: &Monitor) -> Result<Sample> {
        let parameters = Clusgen::new()
            .truncate(!self.no_cluster_truncation)
            .fast(self.fast)
            .standardize(self.standardize_dimensions)
            .random_lengths(self.randomize_vector_lengths)
            .monitor(monitor.clone());
        let parameters = apply!(self => parameters;
            clusters, n, dim, space_dim, noise_dim, density_level, outliers, outlier_variance,
            error, random_noise, translate,
        );
        parameters.check()?;
        let seed = self.seed.or(self.calvin_mode.then_some(0)).unwrap_or_else(|| {
            let seed = RandomState::new().hash_one(()) >> 32;
            log::info!("--seed {seed} gives these points again");
            seed
        });
        Ok(parameters.seed(seed).sample()?)
    }
}
