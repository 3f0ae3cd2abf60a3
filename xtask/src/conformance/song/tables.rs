//! All that follows from the raw columns of the reference summaries.

use std::fs;

use anyhow::{Context, Result, ensure};
use birdsong::{Compare, Project, Table};
use serde_json::Value;

use super::{flawless, upstream};

const TOLERANCE: f64 = 1e-12;

pub(super) fn check(project: &Project) -> Result<()> {
    let birds = project.birds()?;
    for bird in &birds {
        let theirs = Table::read(bird.summary_file())?;
        let is_raw = |name: &&str| !name.starts_with("normalized_") && *name != "composite_score";
        let ours = theirs.project(theirs.columns().filter(is_raw)).scored(&upstream())?;
        check_equal(&ours.best("nmi", usize::MAX)?.in_summary_order(), &theirs)
            .with_context(|| format!("the summary of {}", bird.name()))?;
    }

    let compare = Compare::new().scoring(upstream());
    let [pooled, bins, _] = compare.files(project);
    let compare = compare.prefix("ours");
    flawless(compare.run(project, &birds)?)?;
    let [our_pooled, our_bins, our_advice] = compare.files(project).map(Table::read);
    check_equal(&our_pooled?, &Table::read(pooled)?).context("the pooled rows")?;
    check_equal(&our_bins?, &Table::read(bins)?).context("the size bins")?;
    let advice = fs::read(project.root().join("cross_bird_recommendations.json"))?;
    check_advice(&our_advice?, &serde_json::from_slice(&advice)?).context("the recommendations")
}

/// Rows with equal composites may be in either order, so a row is found by its label file.
fn check_equal(ours: &Table, theirs: &Table) -> Result<()> {
    let columns: Vec<_> = ours.columns().collect();
    ensure!(theirs.columns().eq(columns.iter().copied()), "the columns are {columns:?}");
    ensure!(ours.len() == theirs.len(), "there are {} rows, not {}", ours.len(), theirs.len());
    let check_cell = |own, row, column| {
        let (found, expected) = (ours.text(own, column), theirs.text(row, column));
        let agrees =
            found == expected || is_close(ours.number(own, column), theirs.number(row, column));
        ensure!(agrees, "row {row}: {column} is {found:?}, not {expected:?}");
        Ok(())
    };
    for row in 0..theirs.len() {
        check_cell(row, row, "composite_score")?;
        let own = match theirs.text(row, "label_path") {
            None => row,
            path => (0..ours.len())
                .find(|&own| ours.text(own, "label_path") == path)
                .with_context(|| format!("row {row} is missing"))?,
        };
        columns.iter().try_for_each(|column| check_cell(own, row, column))?;
    }
    Ok(())
}

fn check_advice(ours: &Table, theirs: &Value) -> Result<()> {
    let entries = |value: &Value| value.as_object().cloned().context("the JSON has another form");
    ensure!(ours.len() == entries(theirs)?.len(), "there are {} bins", ours.len());
    for row in 0..ours.len() {
        let name = ours.text(row, "sample_size_bin").context("a bin has no name")?;
        let mut expected = entries(&theirs[name]["sample_info"])?;
        expected.extend(entries(&theirs[name]["recommended_parameters"])?);
        for (score, spread) in entries(&theirs[name]["expected_performance"])? {
            let named = |(figure, value)| (format!("{score}_{figure}"), value);
            expected.extend(entries(&spread)?.into_iter().map(named));
        }
        for (column, value) in expected {
            let found = ours.number(row, &column);
            ensure!(is_close(found, value.as_f64()), "{name}: {column} is {found:?}, not {value}");
        }
    }
    Ok(())
}

fn is_close(ours: Option<f64>, theirs: Option<f64>) -> bool {
    ours.zip(theirs).is_some_and(|(a, b)| (a - b).abs() <= TOLERANCE * b.abs().max(1.0))
}
