//! Cluster data sets under many settings, score the labels, and rank the settings.
//!
//! ```
//! use sweep::{Data, Grid, PointBuf, Score, ScoreSet, Sweep};
//!
//! let points = PointBuf::new(vec![0.0, 1.0, 2.0, 10.0, 11.0, 12.0], 1)?;
//! let data = Data::new("line", points).with_truth(vec![0, 0, 0, 1, 1, 1].into())?;
//! let grid = Grid::new("dbscan")?.axis("eps", [1.0, 9.0])?.axis("min_samples", [2])?;
//!
//! let results = Sweep::new(ScoreSet::new([Score::Ari])).data(data).grid(grid).run()?;
//! assert_eq!(results.rows()[0].scores(), [Some(1.0)]);
//! assert_eq!(results.rows()[1].n_clusters(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Sweep`] is planned into units, each the settings that share one costly preparation. Units
//! are what shards divide and threads take. An [`Algorithm`] fits a unit, a [`Judge`] scores the
//! labels, and the rows go to the [`Store`] as they finish. A [`Ranking`] puts them in order.
//! Implement either trait to sweep a clusterer or a score of your own.
//!
//! | feature | adds |
//! |---|---|
//! | `baselines` | k-means, Gaussian mixtures and OPTICS to the [built-in algorithms](algorithm_names) |
//! | `formats` | `Error::File`; the store then writes through `formats::write_file` |
//! | `plots` | `Error::Plot` and `Standings::heatmap` |

#![forbid(unsafe_code)]

mod algorithm;
mod algorithms;
mod data;
mod dispatch;
mod error;
mod grid;
mod group;
mod judge;
mod key;
mod plan;
mod profile;
mod ranking;
mod results;
mod schedule;
mod setting;
mod shard;
pub mod spacing;
mod store;
mod sweep;
mod unit;
mod work;

pub use algorithm::Algorithm;
pub use algorithms::algorithm_names;
pub use data::Data;
pub use dispatch::{Dispatch, run_unit};
pub use error::Error;
pub use grid::{Grid, MAX_SWEEP_ROWS};
pub use group::group_by;
pub use judge::{Judge, Judging, ScoreSet};
pub use key::{Key, revised};
#[doc(no_inline)]
pub use metrics::{Noise, Score};
pub use profile::Profile;
pub use ranking::{Criterion, Entry, Penalty, Ranking, Standings, mean_ranks};
pub use results::{Results, Row};
pub use setting::{Parameter, SEED, Setting, Value};
pub use shard::{ParseShardError, Shard};
pub use store::Store;
pub use sweep::Sweep;
#[doc(no_inline)]
pub use types::{Labels, Metric, Monitor, PointBuf, Points};
pub use work::{FitError, Work};
