//! What an algorithm sees of the engine: some settings to fit, and a way to share work among them.

use std::fmt::{self, Display};
use std::time::Instant;

use types::{Labels, Monitor};

use crate::unit::Subject;
use crate::{Data, Error, Setting, group_by};

/// Why an [`Algorithm`](crate::Algorithm) gave up. The settings at hand get failed rows with the
/// reason, and the sweep goes on. Any error converts into it.
#[derive(Debug)]
pub struct FitError(Cause);

#[derive(Debug)]
enum Cause {
    Failed(String),
    /// The engine's own error on its way through the algorithm. It ends the whole sweep.
    Fatal(Error),
}

impl FitError {
    /// A failure for this reason.
    pub fn new(reason: impl Display) -> Self {
        Self(Cause::Failed(reason.to_string()))
    }

    fn fatal(error: Error) -> Self {
        Self(Cause::Fatal(error))
    }
}

impl<E: std::error::Error> From<E> for FitError {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

/// The labels of one setting, and what they cost.
pub(crate) struct Fitted {
    pub(crate) labels: Labels,
    pub(crate) seconds: f64,
    pub(crate) time_is_shared: bool,
}

/// Takes a setting's position, and its labels or the reason why it has none.
pub(crate) type Sink<'a> = dyn FnMut(usize, Result<Fitted, String>) -> Result<(), Error> + 'a;

/// Some settings of one algorithm on one data set, waiting to be fitted.
pub struct Work<'a, 's> {
    data: &'a Data,
    monitor: &'a Monitor,
    waiting: Vec<(usize, &'a Setting)>,
    /// Each waiting setting's share of the preparations so far.
    seconds: f64,
    time_is_shared: bool,
    sink: &'s mut Sink<'a>,
}

impl fmt::Debug for Work<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Work").field("waiting", &self.waiting).finish_non_exhaustive()
    }
}

impl<'a> Work<'a, '_> {
    /// The data set to cluster.
    pub fn data(&self) -> &'a Data {
        self.data
    }

    /// Tells when the sweep is cancelled. A long fit should look at it now and then.
    pub fn monitor(&self) -> &'a Monitor {
        self.monitor
    }

    /// The settings that still wait. They agree in their [shared
    /// part](crate::Algorithm::shared_part).
    pub fn settings(&self) -> impl ExactSizeIterator<Item = &'a Setting> {
        self.waiting.iter().map(|&(_, setting)| setting)
    }

    /// Makes something that all the settings need, and shares its time out among them.
    pub fn prepare<T>(&mut self, make: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let made = make();
        self.seconds += start.elapsed().as_secs_f64() / self.waiting.len() as f64;
        self.time_is_shared |= self.waiting.len() > 1;
        made
    }

    /// Calls `fit` on each group of settings that agree in `parameters`, with one of them as an
    /// example. A group that fails does not stop the others.
    pub fn for_each_group(
        &mut self,
        parameters: &[&str],
        mut fit: impl FnMut(&mut Work<'a, '_>, &'a Setting) -> Result<(), FitError>,
    ) -> Result<(), FitError> {
        let waiting = std::mem::take(&mut self.waiting);
        let key = |(_, setting): &(usize, &Setting)| setting.only(parameters).to_string();
        for waiting in group_by(waiting, key) {
            let example = waiting[0].1;
            let group = Work { waiting, sink: &mut *self.sink, ..*self };
            group.finish(|group| fit(group, example)).map_err(FitError::fatal)?;
        }
        Ok(())
    }

    /// Fits each setting in turn. One that fails, or gives the wrong number of labels, does not
    /// stop the others. Pass its error on: that is the end of the sweep.
    pub fn fit_each(
        &mut self,
        mut fit: impl FnMut(&Setting) -> Result<Labels, FitError>,
    ) -> Result<(), FitError> {
        for (position, setting) in std::mem::take(&mut self.waiting) {
            let start = Instant::now();
            let fitted = fit(setting).and_then(|labels| {
                let seconds = self.seconds + start.elapsed().as_secs_f64();
                self.data.check_labels(&labels)?;
                Ok(Fitted { labels, seconds, time_is_shared: self.time_is_shared })
            });
            let fitted = self.settle(fitted).map_err(FitError::fatal)?;
            (self.sink)(position, fitted).map_err(FitError::fatal)?;
        }
        Ok(())
    }

    /// Runs `fit`, and fails the settings that it leaves waiting.
    fn finish(mut self, fit: impl FnOnce(&mut Self) -> Result<(), FitError>) -> Result<(), Error> {
        let ended = fit(&mut self);
        let unfitted = || "the algorithm did not fit this setting; call `fit_each`".to_owned();
        let reason = self.settle(ended)?.err().unwrap_or_else(unfitted);
        for (position, _) in self.waiting {
            (self.sink)(position, Err(reason.clone()))?;
        }
        Ok(())
    }

    /// Tells a setting's own failure from the end of the sweep. Algorithms report cancellation as
    /// one of their errors, and that must never be recorded.
    fn settle<T>(&self, result: Result<T, FitError>) -> Result<Result<T, String>, Error> {
        self.monitor.check()?;
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(FitError(Cause::Failed(reason))) => Ok(Err(reason)),
            Err(FitError(Cause::Fatal(error))) => Err(error),
        }
    }
}

/// Fits `waiting`, and tells `sink` of each.
pub(crate) fn fit<'a>(
    subject: &'a Subject,
    waiting: Vec<(usize, &'a Setting)>,
    monitor: &'a Monitor,
    sink: &mut Sink<'a>,
) -> Result<(), Error> {
    let data = &subject.data;
    let work = Work { data, monitor, waiting, seconds: 0.0, time_is_shared: false, sink };
    work.finish(|work| subject.algorithm.fit(work))
}

pub(crate) fn fit_alone(
    subject: &Subject,
    setting: &Setting,
    monitor: &Monitor,
) -> Result<Labels, Error> {
    let mut labels = Err(String::new());
    fit(subject, vec![(0, setting)], monitor, &mut |_, fitted| {
        labels = fitted.map(|fitted| fitted.labels);
        Ok(())
    })?;
    let algorithm = subject.algorithm.name();
    labels.map_err(|reason| Error::Failed { setting: format!("{algorithm} {setting}"), reason })
}
