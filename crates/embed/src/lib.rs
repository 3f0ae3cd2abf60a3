//! UMAP (McInnes, Healy and Melville 2018), from exact neighbours, with the same result for a seed
//! on any thread count and CPU.
//!
//! ```
//! use embed::{Points, Umap};
//!
//! let values: Vec<f64> = (0..300).map(|at| f64::from(at * at % 101)).collect();
//! let points = Points::new(&values, 5)?;
//!
//! let embedding = Umap::new().n_neighbors(10).fit(points)?;
//! assert_eq!((embedding.view().len(), embedding.view().dim()), (60, 2));
//!
//! // A grid of settings needs one search, and one graph for each number of neighbours.
//! let search = Umap::new().n_neighbors(30).search(points)?;
//! let graph = Umap::new().n_neighbors(10).graph(&search)?;
//! assert_eq!(Umap::new().min_dist(0.1).layout(&graph)?, embedding);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Preparation`] chains standardising, by a [`Scaling`], and UMAP. A [`UmapModel`] takes new
//! rows through the same steps. The feature `serde` serialises the scaling.

#![forbid(unsafe_code)]

mod curve;
mod duplicates;
mod edge_sampler;
mod error;
mod gradient;
mod graph;
mod init;
mod layout;
mod model;
mod placement;
mod prepare;
mod regions;
mod scaling;
mod search;
mod snapshot;
mod umap;

pub use error::Error;
pub use graph::Graph;
pub use model::UmapModel;
#[doc(hidden)]
pub use model::UmapSettings;
pub use prepare::{Preparation, PrepareError, Prepared};
pub use scaling::Scaling;
pub use search::Search;
pub use spatial::{Approximate, Neighbours};
#[doc(no_inline)]
pub use types::{DenseDistances, Input, Metric, Monitor, PointBuf, Points, SparseDistances};
pub use umap::Umap;
