//! Every format and dialect, on small files that the tests make themselves.

mod bundles;
mod columns;
mod foreign;
mod fuzz;
mod hdf5;
mod headers;
mod layers;
mod monitor;
mod npy;
mod parquet;
mod rows;
mod support;
mod text;
mod write;
