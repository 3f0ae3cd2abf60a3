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
mod destination;
mod seed_spreader;
pub(crate) mod skeleton;

use anyhow::Result;
use clap::Arg;
use clap::builder::BoolishValueParser;
use types::Monitor;

use self::destination::Destination;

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
