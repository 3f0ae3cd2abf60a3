//! `clusterbench._native`, the compiled part of the Python package.
//!
//! It only carries arrays to the other crates and back. The peers' names and conventions live in
//! `package/clusterbench`, where `_native.pyi` has this module's types.

#![cfg(feature = "extension")]

mod approximate;
mod arrays;
mod dbscan;
mod dispatch;
mod druhg;
mod generators;
mod hdbscan;
mod prepare;
mod scores;
mod space;
mod work;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        dbscan::dbscan,
        dispatch::{Dispatch, run_unit},
        druhg::DruhgTree,
        generators::{Skeleton, Stream, spread_seeds},
        hdbscan::{Alternatives, Clustering, Model},
        prepare::prepare,
        scores::{score, silhouettes},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::work::catch_warnings();
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
