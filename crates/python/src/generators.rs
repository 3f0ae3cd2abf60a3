//! Parameters arrive as JSON, under the names and spellings of a suite's `[[dataset]]`.

use std::sync::Arc;

use gen_core::{Densired, Source};
use gen_stream::{Block, Part, Schedule};
use pyo3::prelude::*;
use seed_spreader::SeedSpreader;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use types::Cancelled;

use crate::arrays::{self, Array};
use crate::work::{self, Outcome, exception};

fn parse<T: DeserializeOwned>(json: &str) -> Outcome<T> {
    let parameters: Map<String, Value> = serde_json::from_str(json)?;
    // One at a time first, since serde's errors do not say which field they are about.
    for (name, value) in &parameters {
        let alone = Value::from_iter([(name, value.clone())]);
        T::deserialize(alone).map_err(|error| format!("{name}: {error}"))?;
    }
    Ok(T::deserialize(Value::Object(parameters))?)
}

/// The points, each with its label as a last coordinate.
fn matrix<'py>(py: Python<'py>, source: &(impl Source + Sync)) -> PyResult<Bound<'py, PyAny>> {
    let dim = source.dim();
    arrays::filled(py, &[source.rows(), dim + 1], |values: &mut [f64]| {
        work::run(py, 1, |monitor| {
            let mut rows = values.chunks_exact_mut(dim + 1);
            Ok(source.try_for_each::<Cancelled>(|point, label| {
                let row = rows.next().expect("a source knows its number of rows");
                row[..dim].copy_from_slice(point);
                row[dim] = label.into();
                monitor.check()
            })?)
        })
    })
}

#[pyfunction]
pub(crate) fn spread_seeds<'py>(py: Python<'py>, parameters: &str) -> PyResult<Bound<'py, PyAny>> {
    let spreader: SeedSpreader = parse(parameters).map_err(exception)?;
    matrix(py, &spreader.sample().map_err(exception)?)
}

#[pyclass(frozen, module = "clusterbench._native")]
pub(crate) struct Skeleton(Arc<gen_core::Skeleton>);

#[pymethods]
impl Skeleton {
    #[new]
    fn new(py: Python<'_>, parameters: &str) -> PyResult<Self> {
        work::run(py, 1, |monitor| {
            let densired = parse::<Densired>(parameters)?.monitor(monitor.clone());
            Ok(Self(Arc::new(densired.skeleton()?)))
        })
    }

    /// The label, the radius and the centres of each cluster and connection.
    fn groups(&self) -> Vec<(i32, f64, Array<f64>)> {
        let groups = self.0.groups().iter();
        groups
            .map(|of| (of.label(), of.radius(), of.centres().flatten().copied().collect()))
            .collect()
    }

    fn sample<'py>(&self, py: Python<'py>, parameters: &str) -> PyResult<Bound<'py, PyAny>> {
        // The sample keeps this monitor, but `matrix` stops by its own.
        let sample = work::run(py, 1, |monitor| {
            Ok(parse::<Densired>(parameters)?.monitor(monitor.clone()).sample(&self.0)?)
        })?;
        matrix(py, &sample)
    }

    fn stream(&self, schedule: &str, default_duration: u64) -> PyResult<Stream> {
        let schedule = Schedule::parse(schedule).map_err(exception)?;
        let schedule = schedule.default_duration(default_duration);
        gen_stream::Stream::new(self.0.clone(), &schedule).map(Stream).map_err(exception)
    }
}

/// The label of each cluster or connection in a block, with the numbers of its cores there.
type ActiveCores = Vec<(i32, Vec<usize>)>;

#[pyclass(module = "clusterbench._native")]
pub(crate) struct Stream(gen_stream::Stream<Arc<gen_core::Skeleton>>);

#[pymethods]
impl Stream {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<Vec<f64>> {
        self.0.next().map(|point| [point.coordinates(), &[point.label().into()]].concat())
    }

    /// The text and the cores of each block.
    fn blocks(&self) -> Vec<(String, ActiveCores)> {
        let groups = self.0.skeleton().groups();
        let cores = |part: &Part| (groups[part.group()].label(), part.cores().collect());
        let block = |of: &Block| (of.text().to_owned(), of.parts().iter().map(cores).collect());
        self.0.blocks().iter().map(block).collect()
    }
}
