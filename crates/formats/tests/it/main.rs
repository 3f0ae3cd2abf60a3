//! Every format and dialect, on small files that the tests make themselves.

mod hdf5;
mod support;
mod text;
