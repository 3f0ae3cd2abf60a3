//! The algorithms that a sweep can run. To add one, write a file here and a line in [`REGISTRY`].

mod dbscan;
mod druhg;
mod gmm;
mod hdbscan;
mod imported;
mod kmeans;
mod optics;
mod profile;

use std::fmt::Debug;
use std::sync::{Arc, LazyLock};

pub(crate) use imported::Imported;
pub(crate) use profile::{Profile, geometric, significant};
use types::{Metric, Points};

use crate::engine::{Halt, Parameter, Work};
use crate::{Data, Error, Grid, Setting};

static REGISTRY: LazyLock<Vec<Arc<dyn Algorithm>>> = LazyLock::new(|| {
    vec![
        Arc::new(dbscan::Dbscan),
        Arc::new(hdbscan::Hdbscan),
        Arc::new(druhg::Druhg),
        Arc::new(kmeans::KMeans),
        Arc::new(gmm::Gmm),
        Arc::new(optics::Optics),
    ]
});

/// An algorithm, as the engine sees it.
pub(crate) trait Algorithm: Debug + Send + Sync {
    /// Its name in suites, in tables and after `clusterbench cluster`.
    fn name(&self) -> &str;

    /// In the order of the columns. The first varies slowest in a grid.
    fn parameters(&self) -> &'static [Parameter];

    /// Settings for which this is equal share their costly part, and reach [`Algorithm::fit`]
    /// together. By default nothing is shared.
    fn shared_part(&self, setting: &Setting) -> String {
        setting.to_string()
    }

    /// Gives every setting of `work` the labels that a fit on its own would.
    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), Halt>;

    /// Fills an empty grid with values that suit the data.
    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error>;

    /// Text that differs whenever the labels for the same data and setting could.
    fn identity(&self) -> String {
        self.name().to_owned()
    }

    /// The time to report for labels that took `measured` seconds here.
    fn reported_seconds(&self, measured: f64) -> Option<f64> {
        Some(measured)
    }
}

/// The names of the algorithms that a [`Grid`] can be made for.
pub fn algorithm_names() -> Vec<&'static str> {
    REGISTRY.iter().map(|algorithm| algorithm.name()).collect()
}

pub(crate) fn find(name: &str) -> Result<Arc<dyn Algorithm>, Error> {
    let found = REGISTRY.iter().find(|algorithm| algorithm.name().eq_ignore_ascii_case(name));
    found.cloned().ok_or_else(|| Error::UnknownAlgorithm {
        name: name.to_owned(),
        known: algorithm_names().join(", "),
    })
}

/// The points, for an algorithm that takes means of them.
fn euclidean_points(data: &Data) -> Result<Points<'_>, Halt> {
    match data.metric() {
        Metric::Euclidean => Ok(data.points()),
        other => {
            Err(Halt::Failed(format!("this algorithm needs the euclidean metric, not {other}")))
        }
    }
}
