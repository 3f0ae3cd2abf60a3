use hdbscan_tree::Approximate;
use pyo3::prelude::*;

/// The `Approximation` of `_arguments.py`.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Approximation {
    recall: Option<f64>,
    seed: u64,
}

impl From<Approximation> for Approximate {
    fn from(Approximation { recall, seed }: Approximation) -> Self {
        Self::new().recall(recall).seed(seed)
    }
}
