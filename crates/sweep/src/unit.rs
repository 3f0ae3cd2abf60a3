//! The unit of work: settings that share their costly part, and so run together in one place.

use std::sync::Arc;
use std::time::{Duration, Instant};

use types::{Labels, Monitor, Stage};

use crate::algorithm::Clusterer;
use crate::results::{Measured, Outcome};
use crate::work::{self, Fitted};
use crate::{Criterion, Data, Error, Judging, Key, Row, Setting, Store};

/// About the most finished work that a killed process loses, for each thread.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(2);

/// An algorithm on a data set.
#[derive(Debug)]
pub(crate) struct Subject {
    pub(crate) data: Arc<Data>,
    /// The data set's position in the sweep.
    pub(crate) data_index: usize,
    pub(crate) algorithm: Arc<Clusterer>,
    pub(crate) key: Key,
}

/// It holds all its input, and depends on no other unit.
#[derive(Debug)]
pub(crate) struct Unit {
    pub(crate) subject: Arc<Subject>,
    /// Each with its position in the whole table.
    pub(crate) settings: Vec<(usize, Setting)>,
}

/// What all the units of a sweep have in common.
pub(crate) struct Context<'a> {
    /// One for each data set.
    pub(crate) judges: &'a [Judging<'a>],
    pub(crate) criteria: &'a [Criterion],
    pub(crate) store: Option<&'a Store>,
    pub(crate) keep_labels: bool,
    pub(crate) monitor: &'a Monitor,
    pub(crate) stage: &'a Stage<'a>,
}

impl Unit {
    /// Fits and scores the settings, and gives each one's position and row.
    pub(crate) fn run(&self, context: &Context<'_>) -> Result<Vec<(usize, Row)>, Error> {
        let mut recorder = Recorder {
            unit: self,
            context,
            rows: Vec::new(),
            saved: 0,
            saved_at: Instant::now(),
            previous: None,
            best: None,
        };
        let waiting = self.settings.iter().map(|(_, setting)| setting).enumerate().collect();
        let ended = work::fit(&self.subject, waiting, context.monitor, &mut |index, fitted| {
            recorder.record(index, fitted)
        });
        // What was finished before a cancellation is worth keeping too.
        ended.and(recorder.finish())?;
        let Subject { data, algorithm, .. } = &*self.subject;
        if recorder.rows.len() < self.settings.len() {
            let reason = "it stopped without passing on an error from its `Work`".to_owned();
            return Err(Error::Failed { setting: algorithm.name().to_owned(), reason });
        }
        log::debug!("{}: {} rows of {}", data.name(), self.settings.len(), algorithm.name());
        Ok(recorder.rows)
    }
}

/// Scores labels as they come, and saves the rows every so often.
struct Recorder<'a> {
    unit: &'a Unit,
    context: &'a Context<'a>,
    rows: Vec<(usize, Row)>,
    saved: usize,
    saved_at: Instant,
    /// Neighbouring settings often give the same labels, which need no second scoring.
    previous: Option<(Labels, Measured)>,
    /// The merit, row and labels of the likeliest winner. Keeping these usually saves a refit.
    best: Option<(f64, usize, Labels)>,
}

impl Recorder<'_> {
    fn record(&mut self, index: usize, fitted: Result<Fitted, String>) -> Result<(), Error> {
        let measured = fitted.and_then(|fitted| Ok((self.measure(&fitted)?, fitted.labels)));
        self.context.monitor.check()?;
        let (outcome, labels) = match measured {
            Ok((measured, labels)) => (Outcome::Ok(measured), Some(labels)),
            Err(reason) => (Outcome::Failed(reason), None),
        };
        let (position, setting) = self.unit.settings[index].clone();
        let row = Row { subject: self.unit.subject.clone(), setting, outcome, labels: None };
        let merit = merit(self.context.criteria, row.scores());
        let at = self.rows.len();
        self.rows.push((position, row));

        if let Some(labels) = labels {
            if self.context.keep_labels {
                self.keep(at, labels)?;
            } else if self.best.as_ref().is_none_or(|best| merit > best.0) {
                self.best = Some((merit, at, labels));
            }
        }
        if self.saved_at.elapsed() >= CHECKPOINT_INTERVAL {
            self.save()?;
        }
        Ok(self.context.stage.advance(1)?)
    }

    fn measure(&mut self, fitted: &Fitted) -> Result<Measured, String> {
        let Subject { data_index, algorithm, .. } = &*self.unit.subject;
        let Fitted { ref labels, seconds, time_is_shared } = *fitted;
        let seconds = algorithm.reported_seconds(seconds);
        if let Some((_, measured)) = self.previous.as_ref().filter(|(other, _)| other == labels) {
            return Ok(Measured { seconds, time_is_shared, ..measured.clone() });
        }
        let mut scores = self.context.judges[*data_index](labels)?;
        scores.iter_mut().for_each(|score| *score = score.filter(|score| score.is_finite()));
        scores.resize(self.context.criteria.len(), None);
        let (n_clusters, noise_share) = (labels.cluster_count(), labels.noise_share());
        let measured = Measured { n_clusters, noise_share, scores, seconds, time_is_shared };
        self.previous = Some((labels.clone(), measured.clone()));
        Ok(measured)
    }

    fn keep(&mut self, at: usize, labels: Labels) -> Result<(), Error> {
        let (_, row) = &mut self.rows[at];
        match self.context.store {
            Some(store) => store.add_labels(row.subject.key, &row.setting, &labels)?,
            None => row.labels = Some(labels),
        }
        Ok(())
    }

    fn save(&mut self) -> Result<(), Error> {
        if let Some(store) = self.context.store {
            store.add_rows(self.rows[self.saved..].iter().map(|(_, row)| row))?;
        }
        (self.saved, self.saved_at) = (self.rows.len(), Instant::now());
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.save()?;
        self.best.take().map_or(Ok(()), |(_, at, labels)| self.keep(at, labels))
    }
}

/// A guess at how a row will rank, which needs no other row.
fn merit(criteria: &[Criterion], scores: &[Option<f64>]) -> f64 {
    let terms = criteria.iter().zip(scores).filter(|(criterion, _)| criterion.counts());
    terms.map(|(criterion, score)| score.map_or(f64::MIN, |score| criterion.merit(score))).sum()
}
