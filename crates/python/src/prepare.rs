use embed::{Preparation, Umap};
use pyo3::prelude::*;
use types::Values;

use crate::arrays::Array;
use crate::space::Space;
use crate::work;

/// The `Embedding` of `_prepare.py`.
#[derive(FromPyObject)]
pub(crate) struct Embedding {
    n_components: usize,
    n_neighbors: Option<usize>,
    min_dist: Option<f64>,
    epochs: Option<usize>,
    seed: Option<u64>,
}

impl Embedding {
    fn umap(self) -> Umap {
        let mut umap = Umap::new().n_components(self.n_components).epochs(self.epochs);
        if let Some(n_neighbors) = self.n_neighbors {
            umap = umap.n_neighbors(n_neighbors);
        }
        if let Some(min_dist) = self.min_dist {
            umap = umap.min_dist(min_dist);
        }
        if let Some(seed) = self.seed {
            umap = umap.seed(seed);
        }
        umap
    }
}

#[derive(IntoPyObject)]
pub(crate) enum Coordinates {
    F32(Array<f32>),
    F64(Array<f64>),
}

/// The coordinates of the points, and the input row of each if some rows have none.
#[pyfunction]
pub(crate) fn prepare(
    py: Python<'_>,
    space: Space,
    standardize: bool,
    embedding: Option<Embedding>,
    threads: usize,
) -> PyResult<(Coordinates, Option<Array<isize>>)> {
    let preparation =
        Preparation::new().standardize(standardize).umap(embedding.map(Embedding::umap));
    work::run(py, threads, |monitor| {
        let preparation = preparation.monitor(monitor.clone());
        let prepared = space.with(|input, metric| Ok(preparation.metric(metric).run(input)?))?;
        let points = prepared.points().ok_or("there is nothing to do; give standardize or umap")?;
        let coordinates = match points.values() {
            Values::F32(values) => Coordinates::F32(Array(values.to_vec())),
            Values::F64(values) => Coordinates::F64(Array(values.to_vec())),
        };
        Ok((coordinates, prepared.kept_rows().map(|rows| Array::indices(rows.iter().copied()))))
    })
}
