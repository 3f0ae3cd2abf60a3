//! Sweeps: cluster data sets under many settings, score the labels, and rank the settings.
//!
//! ```
//! use metrics::Score;
//! use pipeline::{Data, Grid, ScoreSet, Sweep};
//! use types::PointBuf;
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
//! [`Sweep`] is the one engine. [`Bench`] feeds it from a [`Suite`] in TOML, and [`Tune`] from the
//! data alone. Both give a [`Leaderboard`], which prints and makes the tables and reports.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod baselines;
#[doc(hidden)]
pub mod hdbscan;
#[doc(hidden)]
pub mod radar;
#[doc(hidden)]
pub mod scenes;
pub mod song;

mod algorithms;
mod bench;
mod dispatch;
mod engine;
mod error;
mod explore;
mod files;
mod k_distances;
mod leaderboard;
mod ranking;
mod scaling;
mod shell;
mod suite;
mod tune;
mod view;

pub use algorithms::algorithm_names;
pub use bench::Bench;
#[doc(hidden)]
pub use dispatch::Dispatch;
#[doc(hidden)]
pub use engine::run_unit;
pub use engine::{
    Data, Grid, Judge, Judging, MAX_SWEEP_ROWS, ParseShardError, Results, Row, ScoreSet, Setting,
    Shard, Store, Sweep, Value,
};
pub use error::Error;
#[doc(hidden)]
pub use explore::Explorer;
#[doc(hidden)]
pub use k_distances::KDistances;
pub use leaderboard::{Candidate, Leaderboard};
pub use ranking::{Criterion, Entry, Penalty, Ranking, Standings};
pub use scaling::Scaling;
pub use suite::{Source, Suite};
pub use tune::Tune;
#[doc(hidden)]
pub use view::{View, ViewError, cluster_figure};
