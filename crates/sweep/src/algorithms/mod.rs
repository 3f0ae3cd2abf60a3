//! The built-in algorithms, each in a file of its own. [`BUILT_IN`] lists them.

mod approximate;
mod dbscan;
mod druhg;
#[cfg(feature = "baselines")]
mod gmm;
mod hdbscan;
mod imported;
#[cfg(feature = "baselines")]
mod kmeans;
#[cfg(feature = "baselines")]
mod optics;

use std::sync::{Arc, LazyLock};

pub(crate) use imported::Imported;

use crate::algorithm::{Clusterer, Origin};
use crate::{Algorithm, Error};

static BUILT_IN: LazyLock<Vec<Arc<Clusterer>>> = LazyLock::new(|| {
    vec![
        built_in(dbscan::Dbscan),
        built_in(hdbscan::Hdbscan),
        built_in(druhg::Druhg),
        #[cfg(feature = "baselines")]
        built_in(kmeans::KMeans),
        #[cfg(feature = "baselines")]
        built_in(gmm::Gmm),
        #[cfg(feature = "baselines")]
        built_in(optics::Optics),
    ]
});

fn built_in(algorithm: impl Algorithm + 'static) -> Arc<Clusterer> {
    Arc::new(Clusterer::new(Box::new(algorithm), Origin::BuiltIn))
}

/// The names of the built-in algorithms, which [`Grid::new`](crate::Grid::new) takes.
pub fn algorithm_names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|algorithm| algorithm.name()).collect()
}

pub(crate) fn find(name: &str) -> Result<Arc<Clusterer>, Error> {
    let found = BUILT_IN.iter().find(|algorithm| algorithm.name().eq_ignore_ascii_case(name));
    found.cloned().ok_or_else(|| Error::UnknownAlgorithm {
        name: name.to_owned(),
        known: algorithm_names().join(", "),
    })
}
