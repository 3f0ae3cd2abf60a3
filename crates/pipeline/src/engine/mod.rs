//! The one sweep engine.
//!
//! A [`Sweep`] is planned into units, each the settings that share one costly preparation. Units
//! are what shards divide and threads take. An algorithm fits a unit through [`Work`], a [`Judge`]
//! scores the labels, and the rows go to the [`Store`] as they finish.

mod data;
mod grid;
mod judge;
mod key;
mod plan;
mod remote;
mod results;
mod schedule;
mod setting;
mod shard;
mod store;
mod sweep;
mod unit;
mod work;

pub use data::Data;
pub use grid::{Grid, MAX_SWEEP_ROWS};
pub use judge::{Judge, Judging, ScoreSet};
pub(crate) use key::Key;
pub(crate) use plan::Plan;
pub(crate) use remote::data_message;
pub use remote::run_unit;
pub use results::{Results, Row};
pub(crate) use setting::{Kind, Parameter, SEED};
pub use setting::{Setting, Value};
pub use shard::{ParseShardError, Shard};
pub use store::Store;
pub use sweep::Sweep;
pub(crate) use work::{Halt, Work, group_by};
