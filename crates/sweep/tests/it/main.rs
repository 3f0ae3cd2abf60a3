//! Tests of the `sweep` crate through its public interface.

mod ranking;
mod store;
mod support;
mod sweep;
