mod dbscan;
mod druhg;
mod gmm;
mod hdbscan;
mod kmeans;
mod optics;

use std::ffi::OsString;

use anyhow::Result;
use types::Monitor;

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

/// Turns the single-dash flags of Wang's DBSCAN executable into ours.
pub(crate) fn respell(argument: OsString) -> OsString {
    match argument.to_str() {
        Some("-eps") => "--eps".into(),
        Some("-minpts") => "--min-samples".into(),
        _ => argument,
    }
}
