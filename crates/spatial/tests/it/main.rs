//! Every search against a plain version written from its definition.

mod approximate;
mod cases;
mod given;
mod minkowski;
mod monitor;
mod neighbours;
mod radius;
mod space;
mod spanning_tree;
mod wide;
