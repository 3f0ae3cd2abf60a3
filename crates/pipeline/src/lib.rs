//! Benchmarks and tuning: sweeps that are set up for you, with their tables and reports.
//!
//! ```
//! use pipeline::{Bench, Suite};
//!
//! let text = "dataset = [{ generator = 'clusgen', n = 200 }]
//!             algorithm = [{ name = 'hdbscan', min_cluster_size = [5, 10] }]";
//! let leaderboard = Bench::new(Suite::parse(text, "tiny")?).run()?;
//! assert_eq!(leaderboard.ranked("clusgen").count(), 2);
//! println!("{leaderboard}");
//! # Ok::<(), pipeline::Error>(())
//! ```
//!
//! [`Sweep`] is the one engine. [`Bench`] feeds it from a [`Suite`] in TOML, and [`Tune`] from the
//! data alone. Both give a [`Leaderboard`], which prints and makes the tables and reports.
//!
//! The engine's types are those of the crate `clusterbench-sweep`, and [`song`] is
//! `clusterbench-birdsong`. Either builds much less when it is used alone.

#![forbid(unsafe_code)]

mod bench;
mod dispatch;
mod leaderboard;
mod scaling;
mod suite;
mod tune;

// Release 1 had them here, though hidden.
#[doc(hidden)]
pub use baselines;
pub use bench::Bench;
pub use birdsong as song;
pub use dispatch::Dispatch;
pub use leaderboard::{Candidate, Leaderboard};
pub use scaling::Scaling;
pub use suite::{Source, Suite};
pub use sweep::{
    Criterion, Data, Entry, Error, Grid, Judge, Judging, MAX_SWEEP_ROWS, ParseShardError, Penalty,
    Ranking, Results, Row, ScoreSet, Setting, Shard, Standings, Store, Sweep, Value,
    algorithm_names, run_unit,
};
pub use tune::Tune;

/// Blames a problem on the data set of this name.
fn in_data<E: std::fmt::Display>(name: &str) -> impl FnOnce(E) -> Error {
    |problem| Error::Data { name: name.to_owned(), problem: problem.to_string() }
}
