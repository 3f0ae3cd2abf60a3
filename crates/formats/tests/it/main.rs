//! Every format and dialect, on small files that the tests make themselves.

mod bundles;
mod fuzz;
mod hdf5;
mod monitor;
mod npy;
mod parquet;
mod support;
mod text;
mod write;
