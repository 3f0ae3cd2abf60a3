//! Tests of the `pipeline` crate through its public interface.

mod dispatch;
mod leaderboard;
mod store;
mod suite;
mod support;
