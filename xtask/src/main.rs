//! Chores for developers, run as `cargo xtask`.

#![forbid(unsafe_code)]

mod bench_peers;
mod conformance;
mod licences;
mod paper_datasets;
mod sample_datasets;
mod tune_quality;

use anyhow::Result;
use clap::Parser;

/// Chores for the developers of clusterbench.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    PaperDatasets(paper_datasets::Args),
    SampleDatasets(sample_datasets::Args),
    Conformance(conformance::Args),
    BenchPeers(bench_peers::Args),
    Licences(licences::Args),
    TuneQuality(tune_quality::Args),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::PaperDatasets(args) => args.run(),
        Task::SampleDatasets(args) => args.run(),
        Task::Conformance(args) => args.run(),
        Task::BenchPeers(args) => args.run(),
        Task::Licences(args) => args.run(),
        Task::TuneQuality(args) => args.run(),
    }
}
