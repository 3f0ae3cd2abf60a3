//! The command, run as a user runs it.

mod approximate;
mod baselines;
mod bench;
mod constraints;
mod dbscan;
mod druhg;
mod explore;
mod files;
mod fuzz;
mod generate;
mod hard_cases;
mod hdbscan;
mod limits;
mod manual;
mod minkowski;
mod names;
mod pictures;
mod plot;
mod radar;
mod robustness;
mod sandbox;
mod score;
mod song;
mod tune;
mod umap;
