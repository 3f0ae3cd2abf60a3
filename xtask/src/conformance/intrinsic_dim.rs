use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use crate::paper_datasets::intrinsic_dim::Run;

/// A prime, so that the sample falls on every parameter, size and seed.
const STRIDE: usize = 37;

pub(super) fn check(reference: &Path) -> Result<String> {
    let path = reference.join("densired/results/intrinsic_dim_merged.csv");
    let table = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
    let (runs, lines) = (Run::all(10), Vec::from_iter(table.lines().skip(1)));
    ensure!(runs.len() == lines.len(), "we make {} runs, not {}", runs.len(), lines.len());
    for (run, line) in runs.iter().zip(&lines) {
        ensure!(line.starts_with(&(run.cells() + ",")), "we make {run:?} in the place of {line}");
    }

    let sample = runs.par_iter().zip(&lines).step_by(STRIDE);
    let count = sample.len();
    sample.try_for_each(|(run, &line)| {
        let ours = run.line(run.measure()?);
        ensure!(ours == line, "the published run is {line}, but ours is {ours}");
        Ok(())
    })?;
    Ok(format!("a sample of {count} of the {} published runs is equal", runs.len()))
}
