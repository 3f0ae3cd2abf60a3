//! What an algorithm sees of the engine: some settings to fit, and a way to share work among them.

use std::collections::HashMap;
use std::time::Instant;

use types::{Labels, Monitor};

use super::unit::Subject;
use super::{Data, Setting};
use crate::Error;

/// Why an algorithm gave up. Any error converts into it.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The settings at hand fail, for this reason, and the sweep goes on.
    Failed(String),
    /// The whole sweep ends.
    Fatal(Error),
}

impl<E: std::error::Error> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(error.to_string())
    }
}

/// The labels of one setting, and what they cost.
pub(super) struct Fitted {
    pub(super) labels: Labels,
    pub(super) seconds: f64,
    pub(super) time_is_shared: bool,
}

/// Takes a setting's position, and its labels or the reason why it has none.
pub(super) type Sink<'a> = dyn FnMut(usize, Result<Fitted, String>) -> Result<(), Error> + 'a;

/// Some settings of one algorithm on one data set, waiting to be fitted.
pub(crate) struct Work<'a, 's> {
    data: &'a Data,
    monitor: &'a Monitor,
    waiting: Vec<(usize, &'a Setting)>,
    /// Each waiting setting's share of the preparations so far.
    seconds: f64,
    time_is_shared: bool,
    sink: &'s mut Sink<'a>,
}

impl<'a> Work<'a, '_> {
    pub(crate) fn data(&self) -> &'a Data {
        self.data
    }

    pub(crate) fn monitor(&self) -> &'a Monitor {
        self.monitor
    }

    pub(crate) fn settings(&self) -> impl ExactSizeIterator<Item = &'a Setting> {
        self.waiting.iter().map(|&(_, setting)| setting)
    }

    /// Makes something that all the settings need, and shares its time out among them.
    pub(crate) fn prepare<T>(&mut self, make: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let made = make();
        self.seconds += start.elapsed().as_secs_f64() / self.waiting.len() as f64;
        self.time_is_shared |= self.waiting.len() > 1;
        made
    }

    /// Calls `fit` on each group of settings that agree in `parameters`, with one of them as an
    /// example. A group that fails does not stop the others.
    pub(crate) fn for_each_group(
        &mut self,
        parameters: &[&str],
        mut fit: impl FnMut(&mut Work<'a, '_>, &'a Setting) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let waiting = std::mem::take(&mut self.waiting);
        let key = |(_, setting): &(usize, &Setting)| setting.only(parameters).to_string();
        for waiting in group_by(waiting, key) {
            let example = waiting[0].1;
            let group = Work { waiting, sink: &mut *self.sink, ..*self };
            group.finish(|group| fit(group, example)).map_err(Halt::Fatal)?;
        }
        Ok(())
    }

    /// Fits each setting in turn. One that fails does not stop the others.
    pub(crate) fn fit_each(
        &mut self,
        mut fit: impl FnMut(&Setting) -> Result<Labels, Halt>,
    ) -> Result<(), Halt> {
        for (position, setting) in std::mem::take(&mut self.waiting) {
            let start = Instant::now();
            let fitted = fit(setting).map(|labels| Fitted {
                labels,
                seconds: self.seconds + start.elapsed().as_secs_f64(),
                time_is_shared: self.time_is_shared,
            });
            let fitted = self.settle(fitted).map_err(Halt::Fatal)?;
            (self.sink)(position, fitted).map_err(Halt::Fatal)?;
        }
        Ok(())
    }

    /// Runs `fit`, and if it fails, fails the settings that are still waiting.
    fn finish(mut self, fit: impl FnOnce(&mut Self) -> Result<(), Halt>) -> Result<(), Error> {
        let ended = fit(&mut self);
        if let Err(reason) = self.settle(ended)? {
            for (position, _) in self.waiting {
                (self.sink)(position, Err(reason.clone()))?;
            }
        }
        Ok(())
    }

    /// Tells a setting's own failure from the end of the sweep. Algorithms report cancellation as
    /// one of their errors, and that must never be recorded.
    fn settle<T>(&self, result: Result<T, Halt>) -> Result<Result<T, String>, Error> {
        self.monitor.check()?;
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(Halt::Failed(reason)) => Ok(Err(reason)),
            Err(Halt::Fatal(error)) => Err(error),
        }
    }
}

/// Fits `waiting`, and tells `sink` of each.
pub(super) fn fit<'a>(
    subject: &'a Subject,
    waiting: Vec<(usize, &'a Setting)>,
    monitor: &'a Monitor,
    sink: &mut Sink<'a>,
) -> Result<(), Error> {
    let data = &subject.data;
    let work = Work { data, monitor, waiting, seconds: 0.0, time_is_shared: false, sink };
    work.finish(|work| subject.algorithm.fit(work))
}

pub(super) fn fit_alone(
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

/// Gathers the items that have equal keys. Groups, and the items in them, keep their order.
pub(crate) fn group_by<T, K: Eq + std::hash::Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut positions = HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let position = *positions.entry(key(&item)).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(item);
    }
    groups
}
