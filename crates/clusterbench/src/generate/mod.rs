/// Calls the builder's setter for each of the flags that was given. They share their names.
macro_rules! apply {
    ($flags:expr => $builder:expr; $($name:ident),+ $(,)?) => {{
        let builder = $builder;
        $(let builder = match Clone::clone(&$flags.$name) {
            Some(value) => builder.$name(value),
            None => builder,
        };)+
        builder
    }};
}

mod clusgen;
mod config;
mod densired;
mod seed_spreader;
pub(crate) mod skeleton;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Arg;
use clap::builder::BoolishValueParser;
use formats::PointWriter;
use gen_core::{Scaled, Source};
use types::Monitor;

/// Make points with known clusters, and write them with their labels
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  clusterbench generate densired --clunum 5 -n 5000 -o points.csv"
)]
pub(crate) struct Args {
    #[command(subcommand)]
    generator: Generator,
}

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum Generator {
    Densired(densired::Args),
    SeedSpreader(seed_spreader::Args),
    Clusgen(clusgen::Args),
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        match self.generator {
            Generator::Densired(args) => args.run(monitor),
            Generator::SeedSpreader(args) => args.run(monitor),
            Generator::Clusgen(args) => args.run(monitor),
        }
    }
}

// Where the points go.
#[derive(clap::Args)]
struct Destination {
    /// .csv, .tsv, .txt, .npy, .npz, .h5 or .parquet, and .gz on text; the label is the last column
    /// [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Shift and shrink the points into the unit cube, as in the DENSIRED paper's files
    #[arg(long, help_heading = "Output")]
    scaled: bool,
}

impl Destination {
    fn path(&self) -> &Path {
        self.output.as_deref().unwrap_or("-".as_ref())
    }

    fn write(&self, source: impl Source) -> Result<()> {
        if self.scaled {
            write_points(&Scaled::new(source)?, self.path())
        } else {
            write_points(&source, self.path())
        }
    }
}

fn write_points(source: &impl Source, path: &Path) -> Result<()> {
    let mut writer = PointWriter::create(path, source.dim())?;
    source.try_for_each(|point, label| anyhow::Ok(writer.write(point, label)?))?;
    writer.finish()?;
    log::debug!("wrote {} points of {} coordinates", source.rows(), source.dim());
    Ok(())
}

/// A flag that is on when it stands alone, and takes `no` to overrule a `--config` file.
trait Switch {
    fn switch(self) -> Self;
}

impl Switch for Arg {
    fn switch(self) -> Self {
        self.num_args(0..=1)
            .default_missing_value("yes")
            .value_name("yes|no")
            .value_parser(BoolishValueParser::new())
            .hide_possible_values(true)
    }
}
