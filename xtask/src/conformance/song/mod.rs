//! The birdsong stages on real Bengalese finches, against what `song_phenotyping` made of them.

mod labelling;
mod quality;
mod tables;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use birdsong::{Bird, Features, Flatten, Outcome, Project, Rules, Scoring};
use metrics::Score;

/// The scores of the reference summaries, in the order in which they were asked for.
const SCORES: [Score; 8] = [
    Score::Silhouette,
    Score::Dbi,
    Score::Ch,
    Score::Dunn,
    Score::Nmi,
    Score::Aic,
    Score::Bic,
    Score::LogLikelihood,
];

const FEATURE_FILES: usize = 6;

pub(super) fn check(reference: &Path) -> Result<String> {
    // The stages write beside their input, so they work on copies.
    let scratch = tempfile::tempdir()?;
    copy_folder(&reference.join("song"), scratch.path())?;
    let [ours, theirs] = ["input", "expected"].map(|it| Project::new(scratch.path().join(it)));

    check_features(&ours, &theirs)?;
    tables::check(&theirs)?;
    let widest = labelling::check(&theirs)?;
    let quality = quality::check(&ours)?;
    Ok(format!(
        "{FEATURE_FILES} feature files bit for bit; raw scores within {widest:.1e}; equal \
         summaries and tables across birds{quality}"
    ))
}

fn upstream() -> Scoring {
    Scoring::new(Rules::Upstream).scores(SCORES)
}

fn check_features(ours: &Project, theirs: &Project) -> Result<()> {
    let mut compared = 0;
    for bird in ours.birds()? {
        let weight = if bird.name() == "extra1" { 1.0 } else { 0.0 };
        flawless(Flatten::new().duration_weight(weight).run(&bird)?)?;
        for path in theirs.bird(bird.name())?.feature_files()? {
            let (made, expected) = (namesake(&bird, &path)?, Features::read(&path)?);
            let bits = |it: &Features| it.values().iter().map(|x| x.to_bits()).collect::<Vec<_>>();
            let is_same = made == expected && bits(&made) == bits(&expected);
            ensure!(is_same, "{} differs", path.display());
            compared += 1;
        }
    }
    ensure!(compared == FEATURE_FILES, "there are {compared} feature files, not {FEATURE_FILES}");
    Ok(())
}

fn namesake(bird: &Bird, path: &Path) -> Result<Features> {
    let own = bird.feature_files()?.into_iter().find(|own| own.file_name() == path.file_name());
    Ok(Features::read(own.with_context(|| format!("nothing is named like {}", path.display()))?)?)
}

fn flawless(outcome: Outcome) -> Result<Outcome> {
    ensure!(outcome.failures().is_empty(), "{}", outcome.failures()[0]);
    Ok(outcome)
}

/// Leaves the permissions behind, since the reference may be read-only.
fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from).with_context(|| format!("cannot list {}", from.display()))? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to)? } else { fs::write(to, fs::read(from)?)? }
    }
    Ok(())
}
