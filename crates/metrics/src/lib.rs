//! Scores of one clustering, against true labels or from the data alone.
//!
//! Every score is exact, takes memory linear in the number of rows, and is the same number on any
//! thread count and CPU. A score that is undefined for a clustering is `None`, never 0.
//!
//! ```
//! use metrics::{Points, Score, Scorer};
//!
//! let points = Points::new(&[0.0, 1.0, 10.0, 11.0, 500.0], 1)?;
//! let scorer = Scorer::new().input(points).truth(&[3, 3, 7, 7, -1]);
//!
//! let scores = scorer.score(&[0, 0, 1, 1, -1], &[Score::Ari, Score::Dunn])?;
//! assert_eq!(scores.get(Score::Ari), Some(1.0));
//! assert_eq!(scores.get(Score::Dunn), Some(9.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `serde` serialises [`Score`] and [`Noise`] by name.

#![forbid(unsafe_code)]

mod centroids;
mod contingency;
mod dbcv;
mod dunn;
mod error;
mod expected_mi;
mod groups;
mod lanes;
mod members;
mod mixture;
mod noise;
mod revision;
mod score;
mod scorer;
mod silhouette;
mod tiles;

pub use error::Error;
pub use noise::Noise;
pub use score::{Score, Scores};
pub use scorer::Scorer;
#[doc(no_inline)]
pub use types::{DenseDistances, Input, Metric, Monitor, Points, SparseDistances};
