use dbscan_par::Dbscan;
use pyo3::prelude::*;

use crate::arrays::{Array, View};
use crate::space::Space;
use crate::work;

/// The labels and the core mask.
#[pyfunction]
pub(crate) fn dbscan(
    py: Python<'_>,
    space: Space,
    eps: f64,
    min_samples: usize,
    border: &str,
    weights: Option<View<f64>>,
    threads: usize,
) -> PyResult<(Array<i32>, Array<u8>)> {
    work::run(py, threads, |monitor| {
        let dbscan = Dbscan::new(eps).min_samples(min_samples).border(border.parse()?);
        let fit = space.with(|input, metric| {
            let dbscan = dbscan.metric(metric).monitor(monitor.clone());
            Ok(match &weights {
                Some(weights) => dbscan.fit_weighted(input, weights)?,
                None => dbscan.fit(input)?,
            })
        })?;
        let (labels, core_mask) = fit.into_parts();
        Ok((Array(labels.into_vec()), core_mask.into_iter().map(u8::from).collect()))
    })
}
