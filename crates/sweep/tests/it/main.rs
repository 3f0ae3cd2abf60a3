//! Tests of the `sweep` crate through its public interface.

mod algorithm;
mod ranking;
mod revisions;
mod store;
mod support;
mod sweep;
