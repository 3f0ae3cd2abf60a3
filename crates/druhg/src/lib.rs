//! DRUHG, Pavel Artamonov's clustering by dialectical distance, as version 1.7.2 of his Python
//! package `druhg` defines it.
//!
//! Two points are as far apart as their distance, stretched by how differently they rank each
//! other among their neighbours. The spanning forest under that measure is a hierarchy. A subtree
//! is a cluster if the edge that absorbs it is long against the edges within it, so there is no
//! scale to choose, only the sizes that are of interest.
//!
//! ```
//! use druhg::{Druhg, Points, Selection};
//!
//! let points = Points::new(&[0.0, 1.0, 2.0, 3.0, 20.0, 21.0, 22.0, 23.0, 900.0], 1)?;
//! let tree = Druhg::new().tree(points)?; // the costly part, once
//!
//! let groups = tree.relabel(&Selection::new())?;
//! assert_eq!(**groups.labels(), [0, 0, 0, 0, 1, 1, 1, 1, -1]);
//!
//! let broad = tree.relabel(&Selection::new().size_range(5.0, 8.0))?;
//! assert_eq!(**broad.labels(), [0, 0, 0, 0, 0, 0, 0, 0, -1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The result is the same on any number of threads. It does depend on the order of the rows, which
//! settles ties between edges, and distances within 10⁻⁷ of each other count as equal.
//!
//! The feature `serde` serialises [`Selection`] and [`Clustering`].

#![forbid(unsafe_code)]

mod clustering;
mod error;
mod params;
mod ranks;
mod selection;
mod spanning_forest;
mod tree;

pub use clustering::Clustering;
pub use error::Error;
pub use params::Druhg;
pub use selection::Selection;
pub use spatial::{Approximate, Edge};
pub use tree::Tree;
#[doc(no_inline)]
pub use types::{DenseDistances, Input, Labels, Metric, Monitor, Points, SparseDistances};

/// The absolute margin within which the algorithm takes two numbers as equal.
const EPSILON: f64 = 1e-7;
