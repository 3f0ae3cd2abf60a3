//! DENSIRED: synthetic data whose clusters are density-connected by construction.
//!
//! A random walk lays out a [`Skeleton`] of balls ("cores") for each cluster, and points are then
//! drawn from the balls. The method is from Jahn, Frey, Beer, Leiber and Seidl, *Data with
//! Density-Based Clusters*, ECML PKDD 2024. A seed gives the same points as their Python package
//! `densired`, in either [`Edition`].
//!
//! ```
//! use gen_core::{Densired, Source};
//!
//! let densired = Densired::new().dim(3).clunum(4).core_num(40).ratio_noise(0.1).n(500);
//! let data = densired.generate()?;
//! assert_eq!((data.points().len(), data.labels().cluster_count()), (500, 4));
//!
//! // More points from the same skeleton, one at a time and in constant memory.
//! let skeleton = densired.skeleton()?;
//! let mut noise = 0;
//! densired.n(10_000).data_seed(1).sample(&skeleton)?.try_for_each(|_point, label| {
//!     noise += usize::from(label == -1);
//!     Ok::<(), gen_core::Error>(())
//! })?;
//! assert!(noise.abs_diff(1000) <= 2);
//! # Ok::<(), gen_core::Error>(())
//! ```
//!
//! The feature `serde` reads and writes the parameters, and skeletons as JSON.

#![forbid(unsafe_code)]

mod build;
mod check;
mod distribution;
mod error;
mod index;
#[doc(hidden)]
pub mod internal;
#[cfg(feature = "serde")]
mod json;
mod noise;
mod params;
mod random;
mod sample;
mod scale;
mod settings;
mod skeleton;
mod source;
mod spelling;
mod vector;

pub use distribution::Distribution;
pub use error::Error;
pub use params::Densired;
pub use random::Random;
pub use sample::Sample;
pub use scale::{Scaled, scale_to_unit};
pub use settings::{Connections, CoreCount, Distributions, Edition, PerGroup, Start};
pub use skeleton::{Group, Skeleton};
pub use source::Source;
pub use spelling::ParseError;
#[doc(no_inline)]
pub use types::{Cancelled, Dataset, Monitor};
