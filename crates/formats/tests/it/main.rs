//! Every format and dialect, on small files that the tests make themselves.

mod support;
mod text;
