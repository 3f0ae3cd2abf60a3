//! Milligan's test clusters: truncated normal clusters in boxes that do not overlap on the first
//! axis, with outliers, errors and noise to order.
//!
//! The method is from Milligan, *An algorithm for generating artificial test clusters*,
//! Psychometrika 50 (1985). The options are those of Dan Pape's `clusgen`, though the numbers drawn
//! and the bytes written are our own.
//!
//! ```
//! use clusgen::Clusgen;
//!
//! let clusgen = Clusgen::new().clusters(2).n(200).outliers(0.1);
//! let data = clusgen.generate()?;
//! assert_eq!((data.points().len(), data.labels().noise_count()), (220, 20));
//!
//! let mut xml = Vec::new();
//! clusgen.sample()?.write(clusgen::Layout::Xml, &mut xml)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `serde` reads and writes the parameters.

#![forbid(unsafe_code)]

mod cluster;
mod export;
mod params;
mod sample;
mod sampler;

pub use cluster::{Axis, Cluster};
pub use export::{Layout, WriteError};
#[doc(no_inline)]
pub use gen_core::{Cancelled, Dataset, Error, Monitor, Source};
pub use params::Clusgen;
pub use sample::Sample;
