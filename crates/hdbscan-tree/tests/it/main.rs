//! The crate as its users see it.

mod constraints;
mod data;
mod exact;
mod exports;
mod given;
mod hard_cases;
mod model;
mod plain;
mod representatives;
mod selector;
mod stored;
