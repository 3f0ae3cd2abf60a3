//! Stage D on the reference embeddings and label files, under the upstream rules.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use birdsong::{Bird, Embedding, Label, LabelFile, Project, Table};

use super::{SCORES, flawless, upstream};

/// The reference keeps the label files of this embedding alone.
const KEPT: &str = "euclidean_30neighbors_0.1dist";
const SETTINGS: usize = 6;
/// Relative. The Python tool works its scores out in `f32`.
const TOLERANCE: f64 = 1e-5;

/// Returns the widest relative gap in a raw score.
pub(super) fn check(project: &Project) -> Result<f64> {
    let mut widest: f64 = 0.0;
    for bird in project.birds()? {
        let summary = Table::read(bird.summary_file())?;
        let gap = check_scores(&bird, &summary).with_context(|| bird.name().to_owned())?;
        check_summary(project, &bird, &summary).with_context(|| bird.name().to_owned())?;
        widest = widest.max(gap);
    }
    Ok(widest)
}

/// Our scores of each label file are those in the file, and those in its row of the summary.
fn check_scores(bird: &Bird, summary: &Table) -> Result<f64> {
    let is_kept = |path: &&Path| path.to_string_lossy().contains(KEPT);
    let files = bird.embedding_files()?;
    let embedding = files.iter().map(AsRef::as_ref).find(is_kept).context("no embedding")?;
    let embedding = Embedding::read(embedding)?;

    let (mut widest, mut files): (f64, _) = (0.0, 0);
    for row in 0..summary.len() {
        let path = summary.text(row, "label_path").context("a row has no labels")?;
        if !path.contains(KEPT) {
            continue;
        }
        let file = LabelFile::read(bird.label_file(path))?;
        for (score, ours) in SCORES.into_iter().zip(upstream().score(&embedding, file.labels())?) {
            for theirs in [file.score(score.name()), summary.number(row, score.name())] {
                let gap = ours.zip(theirs).map_or(0.0, |(a, b)| (a / b - 1.0).abs());
                let agrees = ours.is_some() == theirs.is_some() && gap <= TOLERANCE;
                ensure!(agrees, "{path}: {score} is {ours:?}, not {theirs:?}");
                widest = widest.max(gap);
            }
        }
        files += 1;
    }
    ensure!(files == SETTINGS, "there are {files} label files, not {SETTINGS}");
    Ok(widest)
}

/// The stage keeps those files, and writes a summary with the same columns, names and counts.
fn check_summary(project: &Project, bird: &Bird, theirs: &Table) -> Result<()> {
    let outcome = flawless(Label::new().scoring(upstream()).top(0).run(bird)?)?;
    ensure!(outcome.reused() == SETTINGS, "{} label files were kept", outcome.reused());

    let ours = Table::read(bird.summary_file())?;
    ensure!(ours.columns().eq(theirs.columns()), "the columns differ");
    ensure!(ours.len() == theirs.len(), "the summary has {} rows", ours.len());
    for row in 0..theirs.len() {
        let setting = theirs.setting(row);
        let own = (0..ours.len()).find(|&own| ours.setting(own) == setting);
        let own = own.with_context(|| format!("no row has {setting}"))?;
        for column in ["png_path", "label_path"] {
            let expected = theirs.text(row, column).map(|path| project.root().join(path));
            let found = ours.text(own, column).map(Path::new);
            ensure!(found == expected.as_deref(), "{setting}: {column} is {found:?}");
        }
        let is_kept = theirs.text(row, "label_path").is_some_and(|path| path.contains(KEPT));
        for column in ["sample_size"].into_iter().chain(is_kept.then_some("n_syls")) {
            ensure!(ours.text(own, column) == theirs.text(row, column), "{setting}: {column}");
        }
    }
    Ok(())
}
