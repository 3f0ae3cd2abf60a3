//! Every search against a plain version written from its definition.

mod cases;
mod neighbours;
mod space;
mod spanning_tree;
mod wide;
