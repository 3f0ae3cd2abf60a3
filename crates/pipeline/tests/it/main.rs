//! Tests of the `pipeline` crate through its public interface.

mod baselines;
mod dispatch;
mod leaderboard;
mod ranking;
mod song;
mod store;
mod suite;
mod support;
mod sweep;
