use types::{Input, Metric, Monitor};

use crate::contingency::Contingency;
use crate::groups::Groups;
use crate::{Error, Noise, Score, Scores};

/// Scores any number of clusterings of one data set. Threads may share it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Scorer<'a> {
    input: Option<Input<'a>>,
    truth: Option<&'a [i32]>,
    metric: Metric,
    noise: Option<Noise>,
    monitor: Monitor,
}

impl<'a> Scorer<'a> {
    /// A scorer that still needs [true labels](Self::truth), [the data](Self::input) or both.
    pub fn new() -> Self {
        Self::default()
    }

    /// The points or distances that were clustered, for the scores that need no truth.
    pub fn input(self, input: impl Into<Input<'a>>) -> Self {
        Self { input: Some(input.into()), ..self }
    }

    /// The true label of each row, -1 being noise.
    pub fn truth(self, truth: &'a [i32]) -> Self {
        Self { truth: Some(truth), ..self }
    }

    /// The distance of the silhouette, Dunn's index and DBCV. The default is Euclidean.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// One policy for all scores, in place of [each one's default](Score::default_noise).
    pub fn noise(self, noise: impl Into<Option<Noise>>) -> Self {
        Self { noise: noise.into(), ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fails if `score` needs something that this scorer was not given.
    pub fn check(&self, score: Score) -> Result<(), Error> {
        match self.input {
            _ if score.needs_truth() => self.truth.map(drop).ok_or(Error::NeedsTruth(score)),
            None => Err(Error::NeedsInput(score)),
            Some(input) if score.needs_coordinates() && input.points().is_none() => {
                Err(Error::NeedsCoordinates(score))
            }
            Some(_) => Ok(()),
        }
    }

    /// Scores one clustering. Scores that are asked for together share their work.
    pub fn score(&self, labels: &[i32], wanted: &[Score]) -> Result<Scores, Error> {
        wanted.iter().try_for_each(|&score| self.check(score))?;
        self.check_lengths(labels.len())?;
        self.monitor.check()?;
        let _ = self.metric;

        let table = self.truth.and_then(|truth| self.contingency(truth, labels));
        let value = |score| match score {
            Score::Ari => table.as_ref().map(Contingency::adjusted_rand_index),
            Score::Nmi | Score::VMeasure => {
                table.as_ref().map(Contingency::normalized_mutual_information)
            }
            Score::Ami => table.as_ref().map(Contingency::adjusted_mutual_information),
            Score::Fmi => table.as_ref().map(Contingency::fowlkes_mallows),
            Score::B3f => table.as_ref().map(Contingency::b_cubed_f),
            _ => None,
        };
        Ok(Scores(wanted.iter().map(|&score| (score, value(score))).collect()))
    }

    fn check_lengths(&self, labels: usize) -> Result<(), Error> {
        match (self.input.map(Input::len), self.truth.map(<[i32]>::len)) {
            (Some(rows), _) if rows != labels => Err(Error::LabelCount { labels, rows }),
            (_, Some(truth)) if truth != labels => Err(Error::TruthCount { labels, truth }),
            _ => Ok(()),
        }
    }

    fn contingency(&self, truth: &[i32], labels: &[i32]) -> Option<Contingency> {
        let noise = self.noise.unwrap_or(Noise::Label);
        let true_noise = if noise == Noise::Drop { Noise::Label } else { noise };
        Contingency::new(&Groups::new(truth, true_noise), &Groups::new(labels, noise))
    }
}
