//! The Seed Spreader: a walker that scatters points around itself, and now and then jumps to a
//! new place to start a new cluster.
//!
//! It is the usual data for timing DBSCAN, from Gan and Tao, *DBSCAN Revisited* (SIGMOD 2015) and,
//! with varying density, *On the Hardness and Approximation of Euclidean DBSCAN* (TODS 2017).
//! A seed gives the same points as the Seed Spreader in the Python package `densired` 1.2.0.
//!
//! ```
//! use seed_spreader::SeedSpreader;
//!
//! let data = SeedSpreader::new().n(10_000).dim(3).var_density(true).generate()?;
//! assert_eq!((data.points().len(), data.labels().noise_count()), (10_000, 10));
//! # Ok::<(), seed_spreader::Error>(())
//! ```
//!
//! [`SeedSpreader::sample`] gives the points one at a time instead, in constant memory. The
//! feature `serde` reads and writes the parameters.

#![forbid(unsafe_code)]

mod params;
mod sample;

#[doc(no_inline)]
pub use gen_core::{Cancelled, Dataset, Distribution, Error, Monitor, Source};
pub use params::{NoiseBox, SeedSpreader};
pub use sample::Sample;
