//! How a sweep scores its labels.

use metrics::{Noise, Score, Scorer};
use serde::{Deserialize, Serialize};
use types::{Labels, Monitor};

use crate::{Criterion, Data, revised};

/// Scores labellings of one data set: a value for each criterion, absent where it is undefined. An
/// error makes a failed row.
pub type Judging<'a> = Box<dyn Fn(&Labels) -> Result<Vec<Option<f64>>, String> + Send + Sync + 'a>;

/// A way to score clusterings. [`ScoreSet`] is the usual one.
pub trait Judge: Send + Sync {
    /// The columns of scores that it makes.
    fn criteria(&self) -> Vec<Criterion>;

    /// Text that differs whenever the scores could. Stored rows are reused only if it is the same.
    fn identity(&self) -> String;

    /// Gets ready to score one data set. Whatever its labellings can share is kept in the result.
    fn prepare<'a>(&'a self, data: &'a Data, monitor: &Monitor) -> Judging<'a>;
}

/// Some of the scores of the `metrics` crate. Those that need true labels are absent on a data set
/// that has none.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct ScoreSet {
    scores: Vec<Score>,
    noise: Option<Noise>,
    sample: Option<usize>,
}

impl ScoreSet {
    /// These scores, in this order, each with its own default for noise.
    pub fn new(scores: impl IntoIterator<Item = Score>) -> Self {
        Self { scores: scores.into_iter().collect(), noise: None, sample: None }
    }

    /// Treats noise alike in all the scores.
    #[must_use]
    pub fn noise(self, noise: impl Into<Option<Noise>>) -> Self {
        Self { noise: noise.into(), ..self }
    }

    /// Computes the scores whose time is quadratic on at most this many rows, which are drawn at
    /// random but are the same for every labelling and in every run.
    #[must_use]
    pub fn sample(self, rows: impl Into<Option<usize>>) -> Self {
        Self { sample: rows.into(), ..self }
    }

    fn criterion(&self, score: Score) -> Criterion {
        let criterion = match score.higher_is_better() {
            true => Criterion::higher(score.name()),
            false => Criterion::lower(score.name()),
        };
        // DBCV leaves noise out too, but pays for it by itself.
        let drops_noise = self.noise.unwrap_or(score.default_noise()) == Noise::Drop;
        if drops_noise && score != Score::Dbcv { criterion.blind_to_noise() } else { criterion }
    }
}

impl Judge for ScoreSet {
    fn criteria(&self) -> Vec<Criterion> {
        self.scores.iter().map(|&score| self.criterion(score)).collect()
    }

    fn identity(&self) -> String {
        let describe = |score: &Score| {
            let noise = self.noise.unwrap_or(score.default_noise());
            format!("{}:{noise}", revised(score, score.revision()))
        };
        let sample = self.sample.map(|rows| format!("sample:{rows}"));
        self.scores.iter().map(describe).chain(sample).collect::<Vec<_>>().join(" ")
    }

    fn prepare<'a>(&'a self, data: &'a Data, monitor: &Monitor) -> Judging<'a> {
        let mut scorer = Scorer::new().input(data.points()).metric(data.metric());
        if let Some(truth) = data.truth() {
            scorer = scorer.truth(truth);
        }
        if let Some(rows) = self.sample.filter(|&rows| rows < data.points().len()) {
            scorer = scorer.sample(rows, 0);
        }
        let scorer = scorer.noise(self.noise).monitor(monitor.clone());
        let mut possible = self.scores.clone();
        possible.retain(|&score| scorer.check(score).is_ok());
        Box::new(move |labels| {
            let scores = scorer.score(labels, &possible).map_err(|error| error.to_string())?;
            Ok(self.scores.iter().map(|&score| scores.get(score)).collect())
        })
    }
}
