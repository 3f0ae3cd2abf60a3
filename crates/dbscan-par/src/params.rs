use spatial::{Index, Space};
use types::{Input, Metric, Monitor};

use crate::fit::{self, Job};
use crate::weights::Weights;
use crate::{Border, Error, Fit};

/// The parameters of DBSCAN. They are checked when they are used.
#[derive(Clone, Debug)]
#[must_use]
pub struct Dbscan {
    eps: f64,
    min_samples: usize,
    metric: Metric,
    border: Border,
    monitor: Monitor,
}

impl Dbscan {
    /// Points at most `eps` apart are neighbours.
    pub fn new(eps: f64) -> Self {
        Self {
            eps,
            min_samples: 5,
            metric: Metric::default(),
            border: Border::default(),
            monitor: Monitor::new(),
        }
    }

    /// The neighbours that make a point core, itself included. The default is 5.
    pub fn min_samples(self, min_samples: usize) -> Self {
        Self { min_samples, ..self }
    }

    /// How coordinates are measured. The default is Euclidean.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// What becomes of border points. The default is [`Border::First`].
    pub fn border(self, border: Border) -> Self {
        Self { border, ..self }
    }

    /// Reports progress to `monitor`, which can also cancel the fit.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Clusters points or precomputed distances. No rows give no labels, and fewer rows than
    /// `min_samples` are all noise.
    pub fn fit<'a>(&self, input: impl Into<Input<'a>>) -> Result<Fit, Error> {
        self.run(input.into(), None)
    }

    /// As [`Self::fit`], with each row counting as its weight in points.
    ///
    /// Fractional weights add up to the same total in any order: each is first rounded up to a
    /// multiple of a tiny unit, so ten weights of 0.1 reach 1.
    pub fn fit_weighted<'a>(
        &self,
        input: impl Into<Input<'a>>,
        weights: &[f64],
    ) -> Result<Fit, Error> {
        self.run(input.into(), Some(weights))
    }

    fn run(&self, input: Input<'_>, weights: Option<&[f64]>) -> Result<Fit, Error> {
        check_eps(self.eps)?;
        check_min_samples(self.min_samples)?;
        weights.map_or(Ok(()), |weights| check_weights(weights, input.len()))?;

        let index = Index::build(Space::new(input, self.metric)?, &self.monitor)?;
        let weights = Weights::new(weights, self.min_samples, index.tree());
        let job = Job::new(&index, index.space().reduce(self.eps), &weights, &self.monitor);
        Ok(fit::run(job, self.border)?)
    }
}

pub(crate) fn check_eps(eps: f64) -> Result<(), Error> {
    if eps > 0.0 && eps.is_finite() { Ok(()) } else { Err(Error::Eps { eps }) }
}

pub(crate) fn check_min_samples(min_samples: usize) -> Result<(), Error> {
    if min_samples > 0 { Ok(()) } else { Err(Error::MinSamples) }
}

fn check_weights(weights: &[f64], rows: usize) -> Result<(), Error> {
    if weights.len() != rows {
        return Err(Error::WeightCount { weights: weights.len(), rows });
    }
    match weights.iter().position(|weight| !(0.0..f64::INFINITY).contains(weight)) {
        Some(row) => Err(Error::Weight { row, weight: weights[row] }),
        None => Ok(()),
    }
}
