//! The suite file, and the checks that make a [`Suite`] of it.

use std::collections::{BTreeMap, HashSet};
use std::num::NonZeroUsize;
use std::path::Path;

use metrics::{Noise, Score};
use serde::Deserialize;
use toml::Table;

use super::source::{self, MAX_SOURCES};
use super::{Source, Suite, SuiteGrid, axis};
use crate::{Error, Grid, Judge, MAX_SWEEP_ROWS, Penalty, Ranking, ScoreSet};

const VERSION: u32 = 1;

/// Read first and alone, since a newer file may not fit [`SuiteFile`] at all.
#[derive(Deserialize)]
struct Header {
    version: Option<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SuiteFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    name: Option<String>,
    #[serde(default)]
    description: String,
    seeds: Option<Vec<u64>>,
    scores: Option<Vec<Score>>,
    noise: Option<Noise>,
    sample: Option<NonZeroUsize>,
    side_by_side: Option<bool>,
    #[serde(default)]
    ranking: RankingEntry,
    #[serde(default)]
    dataset: Vec<source::Entry>,
    #[serde(default)]
    algorithm: Vec<AlgorithmEntry>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct RankingEntry {
    #[serde(default)]
    weights: BTreeMap<String, f64>,
    normalize: Option<bool>,
    penalty: Option<PenaltyEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PenaltyEntry {
    target: usize,
    rate: Option<f64>,
}

#[derive(Deserialize)]
struct AlgorithmEntry {
    name: String,
    #[serde(default)]
    auto: bool,
    #[serde(default)]
    datasets: Vec<String>,
    #[serde(flatten)]
    axes: Table,
}

pub(super) fn parse(text: &str, path: &Path) -> Result<Suite, Error> {
    let refuse = |problem: String| Error::Suite { path: path.to_owned(), problem };
    let unreadable = |error: toml::de::Error| refuse(error.to_string().trim_end().to_owned());
    let header: Header = toml::from_str(text).map_err(unreadable)?;
    if let Some(found) = header.version.filter(|&version| version > VERSION) {
        let what = format!("the suite {}", path.display());
        return Err(Error::NewerVersion { what, found, supported: VERSION });
    }
    toml::from_str::<SuiteFile>(text).map_err(unreadable)?.checked(path).map_err(refuse)
}

impl SuiteFile {
    fn checked(self, path: &Path) -> Result<Suite, String> {
        let sources = sources(&self.dataset, path.parent().unwrap_or(Path::new("")))?;
        let grids = grids(self.algorithm, &sources)?;
        let seeds = self.seeds.unwrap_or(vec![0]);
        if seeds.is_empty() {
            return Err("`seeds` is empty; give at least one, or leave it out".to_owned());
        }
        let wanted = self.scores.unwrap_or(vec![Score::Ari, Score::Nmi]);
        if wanted.is_empty() || (1..wanted.len()).any(|at| wanted[..at].contains(&wanted[at])) {
            return Err("`scores` must name at least one score, and none twice".to_owned());
        }
        let scores = ScoreSet::new(wanted.iter().copied()).noise(self.noise);
        let scores = scores.sample(self.sample.map(usize::from));
        let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Suite {
            name: self.name.unwrap_or_else(stem),
            description: self.description,
            sources,
            grids,
            seeds,
            ranking: self.ranking.checked(&wanted, &scores)?,
            scores,
            side_by_side: self.side_by_side.unwrap_or(true),
        })
    }
}

fn sources(entries: &[source::Entry], folder: &Path) -> Result<Vec<Source>, String> {
    let mut sources = Vec::new();
    for entry in entries {
        let blame = |problem| format!("data set `{}`: {problem}", entry.name());
        sources.extend(entry.expand(folder).map_err(blame)?);
        if sources.len() > MAX_SOURCES {
            return Err(format!("there are more than {MAX_SOURCES} data sets; split the suite"));
        }
    }
    if !sources.iter().any(|source| source.is_swept) {
        return Err("there is no data to sweep; add a [[dataset]] table".to_owned());
    }
    let mut names = HashSet::new();
    match sources.iter().map(Source::name).find(|name| !names.insert(*name)) {
        Some(name) => Err(format!("two data sets are called `{name}`; give each its own `name`")),
        None => Ok(sources),
    }
}

fn grids(entries: Vec<AlgorithmEntry>, sources: &[Source]) -> Result<Vec<SuiteGrid>, String> {
    if entries.is_empty() {
        let grids = crate::tune::DEFAULT_ALGORITHMS.iter().map(|name| SuiteGrid::auto(name));
        return grids.collect::<Result<_, _>>().map_err(|error| error.to_string());
    }
    let mut settings = 0;
    let entry = |AlgorithmEntry { name, auto, datasets, axes }| {
        let mut grid = Grid::new(&name).map_err(|error| error.to_string())?;
        for (parameter, written) in axes {
            let values =
                axis::values(written).map_err(|why| format!("{name}.{parameter}: {why}"))?;
            grid = grid.axis(&parameter, values).map_err(|error| error.to_string())?;
        }
        settings += grid.size();
        if settings > MAX_SWEEP_ROWS {
            return Err(Error::TooManyRows.to_string());
        }
        let is_known = |wanted: &&String| sources.iter().any(|source| source.answers_to(wanted));
        match datasets.iter().find(|wanted| !is_known(wanted)) {
            Some(wanted) => {
                Err(format!("{name}.datasets names `{wanted}`, but no data set is called so"))
            }
            None => Ok(SuiteGrid { grid, auto, datasets }),
        }
    };
    entries.into_iter().map(entry).collect()
}

impl RankingEntry {
    fn checked(mut self, wanted: &[Score], scores: &ScoreSet) -> Result<Ranking, String> {
        let criteria: Vec<_> = (scores.criteria().into_iter())
            .map(|criterion| {
                let weight = self.weights.remove(criterion.name());
                criterion.weight(weight.unwrap_or(1.0))
            })
            .collect();
        if let Some(name) = self.weights.keys().next() {
            return Err(format!("ranking.weights names `{name}`; add it to `scores`, or drop it"));
        }
        let is_bounded =
            |score: Score| score.needs_truth() || matches!(score, Score::Silhouette | Score::Dbcv);
        let share_a_scale = (wanted.iter().zip(&criteria))
            .all(|(&score, criterion)| is_bounded(score) || !criterion.counts());

        let mut ranking =
            Ranking::new(criteria).normalize(self.normalize.unwrap_or(!share_a_scale));
        if let Some(PenaltyEntry { target, rate }) = self.penalty {
            ranking = ranking.penalty(Penalty::Gentle { target, rate: rate.unwrap_or(0.1) });
        }
        ranking.check().map(|()| ranking).map_err(|error| error.to_string())
    }
}
