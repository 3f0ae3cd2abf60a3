//! The vocabulary that the clusterbench crates share.
//!
//! Input is checked once, where it is made. Whoever receives [`Points`] or a distance matrix may
//! rely on its shape and its values without looking again.
//!
//! ```
//! use types::{Labels, Points};
//!
//! let points = Points::new(&[0.0, 0.0, 0.1, 0.0, 9.0, 9.0], 2)?;
//! assert_eq!((points.len(), points.dim()), (3, 2));
//!
//! let labels = Labels::from(vec![0, 0, Labels::NOISE]);
//! assert_eq!((labels.cluster_count(), labels.noise_count()), (1, 1));
//! # Ok::<(), types::InputError>(())
//! ```
//!
//! The features `ndarray` and `nalgebra` convert those crates' matrices into [`Points`] without a
//! copy, and `serde` serialises [`Labels`] and [`Metric`].

#![forbid(unsafe_code)]

mod dataset;
mod distances;
mod error;
mod input;
#[cfg(any(feature = "nalgebra", feature = "ndarray"))]
mod interop;
mod labels;
mod metric;
mod monitor;
mod points;
mod revision;
mod values;

pub use dataset::Dataset;
#[doc(hidden)]
pub use distances::checked_distance;
pub use distances::{DenseDistances, SparseDistances};
pub use error::InputError;
pub use input::Input;
pub use labels::Labels;
pub use metric::{Metric, ParseMetricError};
pub use monitor::{Cancelled, Monitor, Progress, Stage};
pub use points::{PointBuf, Points};
pub use values::{Scalar, Values};

/// The most rows that any input may have, so that every row number and label fits in an `i32`.
pub const MAX_ROWS: usize = i32::MAX as usize;
