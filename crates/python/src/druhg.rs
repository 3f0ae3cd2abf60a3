use druhg::{Druhg, Edge, Selection, Tree};
use pyo3::prelude::*;

use crate::approximate::Approximation;
use crate::arrays::{Array, View};
use crate::space::Space;
use crate::work::{self, exception};

/// Each edge's two ends, side by side, and each edge's weight.
pub(crate) type Edges = (Array<isize>, Array<f64>);

pub(crate) fn edge_arrays(edges: &[Edge]) -> Edges {
    let ends = edges.iter().flat_map(|edge| <[usize; 2]>::from(edge.ends()));
    (Array::indices(ends), edges.iter().map(|edge| edge.weight()).collect())
}

#[pyclass(frozen, module = "clusterbench._native")]
pub(crate) struct DruhgTree(Tree);

#[pymethods]
impl DruhgTree {
    #[staticmethod]
    fn fit(
        py: Python<'_>,
        space: Space,
        max_ranking: usize,
        connect: bool,
        approximation: Option<Approximation>,
        threads: usize,
    ) -> PyResult<Self> {
        work::run(py, threads, |monitor| {
            let druhg = Druhg::new().max_ranking(max_ranking).connect(connect);
            let druhg = druhg.approximate(approximation.map(Into::into)).monitor(monitor.clone());
            space.with(|input, metric| Ok(Self(druhg.metric(metric).tree(input)?)))
        })
    }

    #[staticmethod]
    fn from_edges(len: usize, ends: View<usize>, weights: View<f64>) -> PyResult<Self> {
        let edges = ends.as_chunks().0.iter().zip(&*weights);
        let edges = edges.map(|(&[a, b], &weight)| Edge::new(a, b, weight));
        Tree::new(len, edges.collect()).map(Self).map_err(exception)
    }

    fn recall(&self) -> Option<f64> {
        self.0.recall()
    }

    fn edges(&self) -> Edges {
        edge_arrays(self.0.edges())
    }

    /// The labels from 0, and the node number of each label.
    fn relabel(
        &self,
        py: Python<'_>,
        sizes: (Option<f64>, Option<f64>),
        exclude: Vec<usize>,
        edge: Option<usize>,
        fix_outliers: bool,
    ) -> PyResult<(Array<i32>, Array<isize>)> {
        let mut selection = Selection::new().exclude(exclude).fix_outliers(fix_outliers);
        if let Some(min_size) = sizes.0 {
            selection = selection.min_size(min_size);
        }
        if let Some(max_size) = sizes.1 {
            selection = selection.max_size(max_size);
        }
        if let Some(edge) = edge {
            selection = selection.edge(edge);
        }
        let clustering = py.detach(|| self.0.relabel(&selection)).map_err(exception)?;
        let nodes = Array::indices(clustering.nodes().iter().copied());
        Ok((Array(clustering.into_labels().into_vec()), nodes))
    }
}
