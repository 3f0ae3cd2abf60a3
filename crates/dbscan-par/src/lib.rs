//! Exact, parallel DBSCAN, in any dimension and in memory linear in the number of points.
//!
//! ```
//! use dbscan_par::{Dbscan, Points};
//!
//! let values = [0.0, 0.0, 0.2, 0.0, 0.4, 0.0, 9.0, 9.0];
//! let fit = Dbscan::new(0.3).min_samples(3).fit(Points::new(&values, 2)?)?;
//!
//! assert_eq!(**fit.labels(), [0, 0, 0, -1]);
//! assert_eq!(fit.core_mask(), [false, true, false, false]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A point is *core* if at least `min_samples` points, itself included, are at most `eps` away.
//! Core points within `eps` of each other share a cluster, and clusters are numbered by their
//! lowest core row. With the default [`Border`] rule the labels are those of scikit-learn. They
//! are the same on any CPU and any number of threads; the work runs on the current rayon pool.
//!
//! To try many settings on one input, use a [`Grid`].
//!
//! DBSCAN is by Ester, Kriegel, Sander and Xu (KDD 1996). The parallel method follows Wang, Gu and
//! Shun (SIGMOD 2020): dense cells are core outright, counting stops at `min_samples`, and two
//! groups are only compared while a concurrent union-find still has them apart.

#![forbid(unsafe_code)]

mod border;
mod components;
mod core_points;
mod dense_cells;
mod error;
mod fit;
mod grid;
mod labelling;
mod params;
mod weights;

pub use border::{Border, ParseBorderError};
pub use error::Error;
pub use fit::Fit;
pub use grid::{Grid, Slice};
pub use params::Dbscan;
#[doc(no_inline)]
pub use types::{DenseDistances, Input, Labels, Metric, Monitor, Points, SparseDistances};

/// No position.
const NONE: u32 = u32::MAX;

/// The fewest points for which a light pass over them is worth handing to another thread.
const MIN_TASK: usize = 4096;
