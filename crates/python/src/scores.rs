use metrics::{Noise, Score, Scorer};
use pyo3::prelude::*;
use types::Monitor;

use crate::arrays::{Array, View};
use crate::space::Space;
use crate::work::{self, Outcome};

/// The `Basis` of `_scores.py`: all that labels are scored against.
#[derive(FromPyObject)]
pub(crate) struct Basis {
    space: Option<Space>,
    truth: Option<View<i32>>,
    noise: Option<String>,
    dimension: Option<usize>,
    sample: Option<usize>,
    seed: u64,
}

impl Basis {
    fn with<T>(
        &self,
        monitor: &Monitor,
        work: impl FnOnce(Scorer<'_>) -> Outcome<T>,
    ) -> Outcome<T> {
        let noise = self.noise.as_deref().map(str::parse::<Noise>).transpose()?;
        let mut scorer = Scorer::new().noise(noise).monitor(monitor.clone());
        if let Some(truth) = &self.truth {
            scorer = scorer.truth(truth);
        }
        if let Some(dimension) = self.dimension {
            scorer = scorer.dimension(dimension);
        }
        if let Some(rows) = self.sample {
            scorer = scorer.sample(rows, self.seed);
        }
        match &self.space {
            Some(space) => space.with(|input, metric| work(scorer.input(input).metric(metric))),
            None => work(scorer),
        }
    }
}

/// The scores of these names, or without names all that the basis allows.
#[pyfunction]
pub(crate) fn score(
    py: Python<'_>,
    labels: View<i32>,
    basis: Basis,
    names: Option<Vec<String>>,
    threads: usize,
) -> PyResult<Vec<(&'static str, Option<f64>)>> {
    work::run(py, threads, |monitor| {
        basis.with(monitor, |scorer| {
            let wanted: Vec<Score> = match names {
                Some(names) => names.iter().map(|name| name.parse()).collect::<Result<_, _>>()?,
                None => Score::ALL.iter().copied().filter(|&s| scorer.check(s).is_ok()).collect(),
            };
            let scores = scorer.score(&labels, &wanted)?;
            Ok(scores.iter().map(|(score, value)| (score.name(), value)).collect())
        })
    })
}

#[pyfunction]
pub(crate) fn silhouettes(
    py: Python<'_>,
    labels: View<i32>,
    basis: Basis,
    threads: usize,
) -> PyResult<Array<f64>> {
    work::run(py, threads, |monitor| {
        let values = basis.with(monitor, |scorer| Ok(scorer.silhouettes(&labels)?))?;
        Ok(values.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
    })
}
