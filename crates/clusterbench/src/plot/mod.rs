mod data;
mod k_distance;
mod skeleton;
mod stream;

use std::path::{Path, PathBuf};

use anyhow::Result;
use gen_core::Skeleton;
use plots::{Figure, Plane};
use types::{Metric, Monitor, Points};
use views::{Cores, View, pair_planes};

use crate::picture;

/// Draw points, a skeleton, a stream, or the curve that suggests DBSCAN's eps
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench plot data points.csv -o points.png")]
pub(crate) struct Args {
    #[command(subcommand)]
    subject: Subject,
}

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum Subject {
    Data(data::Args),
    Skeleton(skeleton::Args),
    Stream(stream::Args),
    KDistance(k_distance::Args),
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        match self.subject {
            Subject::Data(args) => args.run(monitor),
            Subject::Skeleton(args) => args.run(monitor),
            Subject::Stream(args) => args.run(monitor),
            Subject::KDistance(args) => args.run(monitor),
        }
    }
}

// The picture's file.
#[derive(clap::Args)]
struct Canvas {
    /// The picture: .png, .svg, .jpg or .pdf
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// The line of text above it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
}

impl Canvas {
    fn check(&self, inputs: &[&Path]) -> Result<()> {
        picture::check(&self.output, inputs)
    }

    fn save(&self, figure: Figure, usual_title: String) -> Result<()> {
        picture::save(&figure.title(self.title.clone().unwrap_or(usual_title)), &self.output)
    }
}

// The one plane to draw on, and how cores look there.
#[derive(clap::Args)]
struct Look {
    /// The two coordinates to draw, by name or position from 0 [default: pca above 2-D]
    #[arg(long, value_name = "A,B|pca")]
    axes: Option<View>,

    /// Draw only the centres of the cores
    #[arg(long)]
    no_radii: bool,
}

impl Look {
    fn view(&self) -> View {
        self.axes.clone().unwrap_or_default()
    }

    fn cores(&self, skeleton: &Skeleton) -> Cores {
        let cores = Cores::of(skeleton);
        if self.no_radii { cores.without_radii() } else { cores }
    }

    fn plane_for_cores(&self, centres: Points<'_>) -> Result<Plane> {
        Ok(self.view().plane(centres, Metric::Euclidean, &[])?)
    }
}

// Many planes in the place of one.
#[derive(clap::Args)]
struct Pairs {
    /// Draw every pair of the N most spread coordinates, from 2 to 10
    #[arg(long, value_name = "N", conflicts_with = "axes")]
    #[arg(value_parser = clap::value_parser!(u8).range(2..=10))]
    pairs: Option<u8>,
}

impl Pairs {
    fn planes(&self, points: Points<'_>) -> Option<Vec<Plane>> {
        self.pairs.map(|count| pair_planes(points, count.into()))
    }
}

/// Such as "1 core" or "2 cores".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A title that starts with the name of the input, if it has one.
fn about(input: &Path, summary: &str) -> String {
    let name = picture::short_name(input);
    if name.is_empty() { summary.to_owned() } else { format!("{name}: {summary}") }
}
