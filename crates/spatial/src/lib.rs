//! Exact distances, neighbour searches and spanning trees, for clustering.
//!
//! ```
//! use spatial::{Index, Space};
//! use types::{Metric, Monitor, Points};
//!
//! let points = Points::new(&[0.0, 0.0, 3.0, 4.0, 3.0, 5.0], 2)?;
//! let index = Index::new(Space::new(points, Metric::Euclidean)?);
//!
//! let nearest = index.neighbours(1, &Monitor::new())?;
//! assert_eq!((nearest.rows(0), nearest.distances(0)), (&[1][..], &[5.0][..]));
//!
//! let tree = index.spanning_tree(0, 1.0, &Monitor::new())?;
//! assert_eq!(tree.edges().iter().map(|edge| edge.weight()).sum::<f64>(), 6.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # One definition of distance
//!
//! [`Space::distance`] widens to `f64`, subtracts, squares and adds from left to right, with no
//! fused multiply-add. Every other path gives the very same bits, on any CPU and any number of
//! threads: the kernels vectorise across points, never across axes, and faster arithmetic only
//! rules pairs out, under a proven bound.
//!
//! Searches compare *reduced* distances, which order pairs as distances do but leave out the last
//! step, such as the square root.

#![forbid(unsafe_code)]

mod aligned;
mod boruvka;
mod boxes;
mod error;
mod filter;
mod forest;
mod grid;
mod index;
mod kernel;
mod mask;
mod method;
mod nearest;
mod neighbours;
mod norm;
mod packet;
mod pairwise;
mod panel;
mod partition;
mod ruler;
#[doc(hidden)]
pub mod search;
mod sketch;
mod space;
mod spanning_tree;
mod tree;
mod wide;

pub use error::Error;
pub use index::Index;
#[doc(hidden)]
pub use kernel::vectorized;
pub use neighbours::Neighbours;
pub use pairwise::Pairwise;
pub use space::Space;
pub use spanning_tree::{Edge, SpanningTree};

/// The fewest points for which a light pass over them is worth handing to another thread.
const MIN_TASK: usize = 4096;
