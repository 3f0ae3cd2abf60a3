//! Exact distances, neighbour searches and spanning trees, for clustering.
//!
//! ```
//! use spatial::{Index, Space};
//! use types::{Metric, Monitor, Points};
//!
//! let points = Points::new(&[0.0, 0.0, 3.0, 4.0, 3.0, 5.0], 2)?;
//! let monitor = Monitor::new(); // reports progress, and can cancel each step
//! let index = Index::build(Space::new(points, Metric::Euclidean)?, &monitor)?;
//!
//! let nearest = index.try_neighbours(1, &monitor)?;
//! assert_eq!((nearest.rows(0), nearest.distances(0)), (&[1][..], &[5.0][..]));
//!
//! let tree = index.try_spanning_tree(0, 1.0, &monitor)?;
//! assert_eq!(tree.edges().iter().map(|edge| edge.weight()).sum::<f64>(), 6.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Index::within`] finds all neighbours within a radius. Lists and trees from another library
//! come in through [`Neighbours::new`] and [`SpanningTree::new`].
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
mod approximate;
mod block_bounds;
mod boruvka;
mod boxes;
mod cascade;
mod distance;
mod error;
mod filter;
mod forecast;
mod index;
mod int8;
mod kernel;
mod mask;
mod memory;
mod method;
mod nearest;
mod neighbours;
mod pairwise;
mod panel;
mod partition;
mod prefetch;
mod query_block;
mod reachability;
#[doc(hidden)]
pub mod search;
mod space;
mod spanning_tree;
mod tree;
#[doc(hidden)]
pub mod union_find;
mod untyped;
mod wide;
mod z_order;

pub use approximate::{Approximate, NeighbourGraph};
pub use error::Error;
pub use index::Index;
#[doc(hidden)]
pub use kernel::vectorized;
#[doc(hidden)]
pub use memory::check_memory;
pub use neighbours::Neighbours;
pub use pairwise::Pairwise;
pub use space::Space;
pub use spanning_tree::{Edge, SpanningTree};

/// The fewest points for which a light pass over them is worth handing to another thread.
const MIN_TASK: usize = 4096;
