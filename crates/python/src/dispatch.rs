use std::path::PathBuf;

use pipeline::{Bench, Store, Suite};
use pyo3::prelude::*;

use crate::work::{self, exception};

const FINISHED: &str = "the sweep is finished";

/// A suite's work as messages, and the folder that its results go to.
#[pyclass(module = "clusterbench._native")]
pub(crate) struct Dispatch {
    dispatch: Option<pipeline::Dispatch>,
    output: Option<PathBuf>,
}

#[pymethods]
impl Dispatch {
    #[new]
    fn new(
        py: Python<'_>,
        suite: PathBuf,
        algorithms: Vec<String>,
        datasets: Vec<String>,
        output: Option<PathBuf>,
    ) -> PyResult<Self> {
        work::run(py, 0, |monitor| {
            let suite = match Suite::built_in_names().find(|&name| suite.as_os_str() == name) {
                Some(name) => Suite::built_in(name)?,
                None => Suite::read(&suite)?,
            };
            let suite = if datasets.is_empty() { suite } else { suite.only(&datasets)? };
            let mut bench = Bench::new(suite);
            if let Some(folder) = &output {
                bench = bench.store(Store::open(folder.join("store"))?);
            }
            let dispatch = bench.algorithms(algorithms).monitor(monitor.clone()).dispatch()?;
            Ok(Self { dispatch: Some(dispatch), output })
        })
    }

    fn data(&self, py: Python<'_>) -> Vec<Vec<u8>> {
        py.detach(|| self.dispatch.iter().flat_map(pipeline::Dispatch::data).collect())
    }

    fn units(&self) -> Vec<(usize, Vec<u8>)> {
        self.dispatch.iter().flat_map(pipeline::Dispatch::units).collect()
    }

    fn accept(&mut self, py: Python<'_>, reply: &[u8]) -> PyResult<()> {
        let dispatch = self.dispatch.as_mut().ok_or_else(|| exception(FINISHED))?;
        py.detach(|| dispatch.accept(reply)).map_err(exception)
    }

    fn give_up(&mut self, unit: &[u8], reason: &str) -> PyResult<()> {
        let dispatch = self.dispatch.as_mut().ok_or_else(|| exception(FINISHED))?;
        dispatch.give_up(unit, reason).map_err(exception)
    }

    /// Writes the files, and gives the summary and the texts of `results.csv` and `ranking.csv`.
    fn finish(&mut self, py: Python<'_>) -> PyResult<(String, String, String)> {
        work::run(py, 0, |_| {
            let leaderboard = self.dispatch.take().ok_or(FINISHED)?.finish()?;
            if leaderboard.results().rows().is_empty() {
                return Err(
                    "none of the chosen algorithms is for any of the chosen data sets".into()
                );
            }
            if let Some(folder) = &self.output {
                leaderboard.write_tables(folder)?;
                leaderboard.write_best_labels(folder)?;
                leaderboard.write_report(folder)?;
            }
            Ok((leaderboard.to_string(), leaderboard.results_csv(), leaderboard.ranking_csv()))
        })
    }
}

#[pyfunction]
pub(crate) fn run_unit(
    py: Python<'_>,
    data: &[u8],
    unit: &[u8],
    threads: usize,
) -> PyResult<Vec<u8>> {
    work::run(py, threads, |monitor| Ok(pipeline::run_unit(data, unit, monitor)?))
}
