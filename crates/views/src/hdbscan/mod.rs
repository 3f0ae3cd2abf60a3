//! An HDBSCAN fit as files and pictures: its trees, its members, and its saved model.
//!
//! The method itself is the crate `hdbscan-tree`.

mod exports;
mod inspection;
mod pictures;
mod saved;
mod stored_umap;

pub use exports::{Export, write_membership};
pub use inspection::{Inspection, Picks, default_center};
pub use pictures::{condensed_tree, mark_members, spanning_tree};
pub use saved::SavedModel;
