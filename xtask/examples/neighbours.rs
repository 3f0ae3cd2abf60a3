//! Writes each row's approximate nearest neighbours, for `bench-peers` to time and to check.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Parser;
use formats::{Reader, Sheet};
use spatial::{Approximate, Space};
use types::{Metric, Monitor};

#[derive(Parser)]
struct Args {
    input: PathBuf,
    k: usize,
    output: PathBuf,
}

fn main() -> Result<()> {
    let Args { input, k, output } = Args::parse();
    let data = Reader::new().read(input)?;
    let space = Space::new(data.input(), Metric::Euclidean)?;
    let graph = Approximate::new().search(&space, k, &Monitor::new())?;
    let lists = graph.context("this input is searched exactly")?.neighbours();

    let column = |rank| Vec::from_iter((0..lists.len()).map(|row| lists.rows(row)[rank] as i32));
    let columns = Vec::from_iter((0..k).map(column));
    let mut sheet = Sheet::new();
    for (rank, rows) in columns.iter().enumerate() {
        sheet = sheet.integers(rank.to_string(), rows);
    }
    Ok(sheet.write(output)?)
}
