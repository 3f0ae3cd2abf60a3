mod dbscan;
mod druhg;
mod gmm;
mod hdbscan;
mod hint;
mod kmeans;
mod optics;

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use formats::{Reader, Sheet};
use plots::Scatter;
use types::{Labels, Monitor};

pub(crate) use self::druhg::{SizeRange, note_separated_groups};
use self::hint::Outcome;
use crate::input::{self, Loaded};
use crate::{output, picture};

/// Cluster a file of points, and write a label for each row
#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    algorithm: Algorithm,
}

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum Algorithm {
    Dbscan(dbscan::Args),
    Hdbscan(hdbscan::Args),
    Druhg(druhg::Args),
    Kmeans(kmeans::Args),
    Gmm(gmm::Args),
    Optics(optics::Args),
}

impl Args {
    pub(crate) fn run(self, monitor: &Monitor) -> Result<()> {
        match self.algorithm {
            Algorithm::Dbscan(args) => args.run(monitor),
            Algorithm::Hdbscan(args) => args.run(monitor),
            Algorithm::Druhg(args) => args.run(monitor),
            Algorithm::Kmeans(args) => args.run(monitor),
            Algorithm::Gmm(args) => args.run(monitor),
            Algorithm::Optics(args) => args.run(monitor),
        }
    }
}

// The flags of every algorithm. A doc comment here would become each one's help.
#[derive(clap::Args)]
struct Common {
    #[command(flatten)]
    input: input::Args,

    #[command(flatten)]
    output: output::LabelArgs,

    #[command(flatten)]
    picture: picture::Args,
}

impl Common {
    /// Where the labels and the picture go.
    fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.output.path()].into_iter().chain(self.picture.path())
    }

    /// Checks the output, so that no work is wasted, and then reads the input.
    fn load(&self, monitor: &Monitor) -> Result<Loaded> {
        self.load_with(monitor, |reader| reader)
    }

    fn load_with(
        &self,
        monitor: &Monitor,
        adjust: impl FnOnce(Reader) -> Reader,
    ) -> Result<Loaded> {
        self.output.check(&[self.input.path()])?;
        self.picture.check(&[self.input.path()])?;
        let loaded = self.input.load_with(monitor, |reader| adjust(self.output.tell(reader)))?;
        self.picture.check_view(&loaded)?;
        Ok(loaded)
    }

    /// Writes the labels with the further columns that `describe` adds, draws them if asked to,
    /// and sums them up.
    fn write<'a>(
        &self,
        loaded: &'a Loaded,
        labels: &'a Labels,
        describe: impl FnOnce(Sheet<'a>) -> Sheet<'a>,
    ) -> Result<Outcome> {
        self.write_marked(loaded, labels, describe, Ok)
    }

    /// As [`Self::write`], with whatever `mark` adds to the picture.
    fn write_marked<'a>(
        &self,
        loaded: &'a Loaded,
        labels: &'a Labels,
        describe: impl FnOnce(Sheet<'a>) -> Sheet<'a>,
        mark: impl FnOnce(Scatter) -> Result<Scatter>,
    ) -> Result<Outcome> {
        // Neither is lost if the other fails, as the labels do when their reader closes the pipe.
        let written = self.output.write(describe(Sheet::labels(labels)), &loaded.data);
        self.picture.draw(self.input.path(), loaded, labels, mark).and(written)?;
        Ok(Outcome::announce(labels))
    }
}

/// Turns the single-dash flags of Wang's DBSCAN executable into ours.
pub(crate) fn respell(argument: OsString) -> OsString {
    match argument.to_str() {
        Some("-eps") => "--eps".into(),
        Some("-minpts") => "--min-samples".into(),
        _ => argument,
    }
}
