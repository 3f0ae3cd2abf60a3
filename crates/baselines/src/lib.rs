//! Well-known algorithms to compare with, from the `linfa-clustering` crate: k-means, Gaussian
//! mixtures and OPTICS.
//!
//! For a given seed, each gives the same labels on any number of threads. Clusters are numbered by
//! their lowest rows.
//!
//! ```
//! use baselines::{KMeans, Points};
//!
//! let points = Points::new(&[0.0, 9.0, 0.1, 9.1], 1)?;
//! assert_eq!(*KMeans::new(2).seed(7).fit(points)?, [0, 1, 0, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod gmm;
mod kmeans;
mod optics;
mod xi;

pub use gmm::GaussianMixture;
pub use kmeans::KMeans;
use ndarray::{Array1, Array2, Axis};
pub use optics::Optics;
use types::Cancelled;
#[doc(no_inline)]
pub use types::{Labels, Metric, Monitor, Points};
pub use xi::Reachability;

/// Why a baseline gave no labels.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{name} is {value}, but must be {expected}")]
    Parameter { name: &'static str, value: f64, expected: &'static str },
    #[error("k is {k}, but there are only {rows} points; ask for fewer clusters")]
    TooFewPoints { k: usize, rows: usize },
    #[error(
        "{k} Gaussians over {rows} points in {dim} dimensions need too much memory; \
         lower k, or reduce the dimensions first"
    )]
    TooLarge { k: usize, rows: usize, dim: usize },
    #[error("the mixture did not converge in {0} steps; raise max_iter, or try another seed or k")]
    NotConverged(usize),
    #[error("the fit broke down; try a smaller k or another seed (the cause was: {0})")]
    Degenerate(String),
    #[error(transparent)]
    Space(spatial::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl From<spatial::Error> for Error {
    fn from(error: spatial::Error) -> Self {
        match error {
            spatial::Error::Cancelled(cancelled) => Self::Cancelled(cancelled),
            other => Self::Space(other),
        }
    }
}

fn at_least_one(name: &'static str, value: usize) -> Result<(), Error> {
    let error = Error::Parameter { name, value: 0.0, expected: "at least 1" };
    if value == 0 { Err(error) } else { Ok(()) }
}

fn check_k(k: usize, points: Points<'_>) -> Result<(), Error> {
    at_least_one("k", k)?;
    let rows = points.len();
    if k > rows { Err(Error::TooFewPoints { k, rows }) } else { Ok(()) }
}

/// The points, centred, and scaled alike on all axes to a mean variance of 1. linfa's tolerances
/// are absolute, and this makes them hold in any unit; it also rules out overflow.
fn normalized(points: Points<'_>) -> Array2<f64> {
    fn divide(table: &mut Array2<f64>, divisor: f64) {
        if divisor > 0.0 {
            *table /= divisor;
        }
    }
    let largest = |table: &Array2<f64>| table.fold(0.0, |most, x| x.abs().max(most));

    let shape = (points.len(), points.dim());
    let mut table = Array2::from_shape_fn(shape, |(row, axis)| points.row(row).get(axis));
    let size = largest(&table);
    divide(&mut table, size);
    if let Some(centre) = table.mean_axis(Axis(0)) {
        table -= &centre;
    }
    let spread = (table.fold(0.0, |sum, x| sum + x * x) / table.len() as f64).sqrt();
    divide(&mut table, spread);
    table
}

fn labels_of(memberships: &Array1<usize>) -> Labels {
    memberships.iter().map(|&cluster| cluster as i32).collect::<Labels>().renumbered()
}
