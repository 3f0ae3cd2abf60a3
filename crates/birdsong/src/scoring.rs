use std::fmt;
use std::str::FromStr;

use metrics::{Noise, Score, Scorer};
use sweep::{Criterion, Data, Judge, Judging, Penalty, Ranking, ScoreSet, revised};
use types::{Labels, Monitor};

use crate::{Embedding, Error, Result, distinct, upstream};

/// Raise it with every change to the values that is made here or in `upstream`, so that old label
/// files are scored again. The scores of `metrics` have their own.
const REVISION: u32 = 1;

const DEFAULT_SCORES: [Score; 2] = [Score::Silhouette, Score::Dbi];

/// Whose definitions a [`Scoring`] follows. Its text form is its name in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rules {
    /// Noise is no cluster: scores leave it out, and the ranking charges for its share, twice
    /// where it lies at a cluster's edge. The likelihood is that of a Gaussian mixture.
    #[default]
    Corrected,
    /// Exactly those of the Python tool `song_phenotyping`, for comparing with its runs.
    Upstream,
}

/// Which scores a clustering of syllables gets, and how they make its composite.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Scoring {
    rules: Rules,
    /// Empty where the choice is left to the stage.
    scores: Vec<Score>,
    weights: Vec<(Score, f64)>,
    penalty: Option<(usize, f64)>,
}

impl Scoring {
    /// The silhouette and the Davies-Bouldin index, with equal weights and no penalty.
    pub fn new(rules: Rules) -> Self {
        Self { rules, ..Self::default() }
    }

    /// Picks the scores. Those that need true labels compare with the manual ones.
    pub fn scores(self, scores: impl IntoIterator<Item = Score>) -> Self {
        Self { scores: distinct(scores), ..self }
    }

    /// Sets one score's weight in the composite, which is otherwise 1.
    pub fn weight(mut self, score: Score, weight: f64) -> Self {
        self.weights.retain(|other| other.0 != score);
        self.weights.push((score, weight));
        self
    }

    /// Sets the weight of each of the scores that have been picked, in their order.
    pub fn weights(self, weights: &[f64]) -> Result<Self> {
        let (scores, count) = (self.picked().to_vec(), weights.len());
        if scores.len() != count {
            let problem = format!("{count} weights do not match the scores {}", listed(&scores));
            return Err(Error::Parameter(problem));
        }
        Ok(Self { weights: scores.iter().copied().zip(weights.to_vec()).collect(), scores, ..self })
    }

    /// Multiplies the composite of more than `target` clusters by exp(−`rate` · excess) or, under
    /// the upstream rules, by 0.8 · exp(−excess / `rate`).
    pub fn penalty(self, target: usize, rate: f64) -> Self {
        Self { penalty: Some((target, rate)), ..self }
    }

    /// Fails if the scores, the weights and the rules do not go together.
    pub fn check(&self) -> Result<()> {
        let is_foreign = |score: &&Score| self.is_upstream() && !upstream::SCORES.contains(score);
        if let Some(score) = self.picked().iter().find(is_foreign) {
            let known = listed(&upstream::SCORES);
            return Err(Error::Parameter(format!("upstream scoring has no {score}; use {known}")));
        }
        if let Some((score, _)) = self.weights.iter().find(|(s, _)| !self.picked().contains(s)) {
            return Err(Error::Parameter(format!("{score} has a weight; add it to --metrics")));
        }
        Ok(self.ranking().check()?)
    }

    /// Scores one clustering of an embedding, in the order picked. An undefined score is absent.
    pub fn score(&self, embedding: &Embedding, labels: &Labels) -> Result<Vec<Option<f64>>> {
        self.check()?;
        let data = self.data(String::new(), embedding);
        data.check_labels(labels).map_err(sweep::Error::from)?;
        self.prepare(&data, &Monitor::new())(labels).map_err(Error::Parameter)
    }

    /// The rule that makes the composite.
    pub fn ranking(&self) -> Ranking {
        let ranking = Ranking::new(self.criteria()).lenient_on_absent(self.is_upstream());
        match self.penalty {
            None => ranking,
            Some((target, decay)) if self.is_upstream() => {
                ranking.penalty(Penalty::Steep { target, decay })
            }
            Some((target, rate)) => ranking.penalty(Penalty::Gentle { target, rate }),
        }
    }

    pub(crate) fn is_upstream(&self) -> bool {
        self.rules == Rules::Upstream
    }

    pub(crate) fn picked(&self) -> &[Score] {
        if self.scores.is_empty() { &DEFAULT_SCORES } else { &self.scores }
    }

    /// With these scores, unless some have been picked.
    pub(crate) fn or_scores(&self, scores: Vec<Score>) -> Self {
        if self.scores.is_empty() { self.clone().scores(scores) } else { self.clone() }
    }

    /// What [`Judge::prepare`] takes. To the Python tool, an empty label is a class like any other.
    pub(crate) fn data(&self, name: String, embedding: &Embedding) -> Data {
        embedding.to_data(name, if self.is_upstream() { &["-"] } else { &["-", ""] })
    }

    /// The summary's `n_syls`.
    pub(crate) fn syllable_types(&self, labels: &Labels) -> usize {
        if self.is_upstream() { upstream::group_count(labels) } else { labels.cluster_count() }
    }
}

impl Judge for Scoring {
    fn criteria(&self) -> Vec<Criterion> {
        let noise = if self.is_upstream() { Noise::Label } else { Noise::Drop };
        let criteria = ScoreSet::new(self.picked().iter().copied()).noise(noise).criteria();
        let weight = |score| self.weights.iter().find(|w| w.0 == score).map_or(1.0, |w| w.1);
        criteria.into_iter().zip(self.picked()).map(|(it, &s)| it.weight(weight(s))).collect()
    }

    fn identity(&self) -> String {
        let scores = self.picked().iter().map(|score| revised(score, score.revision()));
        format!("{}: {}", revised(self.rules, REVISION), Vec::from_iter(scores).join(", "))
    }

    fn prepare<'a>(&'a self, data: &'a Data, monitor: &Monitor) -> Judging<'a> {
        let monitor = monitor.clone();
        let scorer = Scorer::new().input(data.points()).monitor(monitor.clone());
        let mut geometric = self.picked().to_vec();
        geometric.retain(|score| !score.needs_truth() && !self.is_upstream());
        Box::new(move |labels| {
            let measured = scorer.score(labels, &geometric).map_err(|error| error.to_string())?;
            let value = |&score: &Score| match self.rules {
                Rules::Upstream => upstream::score(data, labels, score, &monitor),
                _ if score.needs_truth() => against_manual_labels(data, labels, score, Noise::Drop),
                _ => Ok(measured.get(score)),
            };
            self.picked().iter().map(value).collect()
        })
    }
}

/// A score over the syllables that have a manual label, if any has.
pub(crate) fn against_manual_labels(
    data: &Data,
    labels: &Labels,
    score: Score,
    noise: Noise,
) -> Result<Option<f64>, String> {
    let pairs = data.truth().into_iter().flat_map(|truth| truth.iter().zip(labels.iter()));
    let (truth, labels): (Vec<i32>, Vec<i32>) = pairs.filter(|p| *p.0 != Labels::NOISE).unzip();
    if truth.is_empty() {
        return Ok(None);
    }
    let scores = Scorer::new().truth(&truth).noise(noise).score(&labels, &[score]);
    Ok(scores.map_err(|error| error.to_string())?.get(score))
}

fn listed(scores: &[Score]) -> String {
    scores.iter().map(|score| score.name()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Corrected => "corrected",
            Self::Upstream => "upstream",
        })
    }
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_named = |rules: &Self| rules.to_string().eq_ignore_ascii_case(text.trim());
        let unknown =
            || Error::Parameter(format!("`{text}` is no scoring; use corrected or upstream"));
        [Self::Corrected, Self::Upstream].into_iter().find(is_named).ok_or_else(unknown)
    }
}
