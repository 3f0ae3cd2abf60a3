//! The one place where the reader chooses: dialect, header, rows, array and columns.
//!
//! Every choice follows the same order. An option that the caller gave holds. Next comes what the
//! file says of itself: its metadata, attributes and names. Only then do the values count. Each
//! choice is reported through the [`Request`], with its reason and the flag that changes it. Where
//! two readings are plausible, the error is a question that names that flag.

pub(crate) mod array;
pub(crate) mod columns;
pub(crate) mod dialect;
pub(crate) mod foreign;
pub(crate) mod header;
pub(crate) mod labels;
pub(crate) mod lists;
mod numeric_header;
pub(crate) mod pairs;
mod request;
pub(crate) mod rows;
mod suspicions;

pub(crate) use request::{Decision, Options, Purpose, Request, Topic};
