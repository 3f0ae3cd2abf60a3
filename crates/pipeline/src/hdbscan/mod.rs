//! HDBSCAN on files: constraints over named columns, saved models, tree exports and pictures.
//!
//! The method itself is the crate `hdbscan-tree`.

mod constraints;
mod error;
mod exports;
mod inspection;
mod pictures;
mod saved;

pub use constraints::{Attributes, Constraints};
pub use error::Error;
pub use exports::{Export, write_membership};
pub use inspection::{Inspection, Picks, default_center};
pub use pictures::{condensed_tree, mark_members, spanning_tree};
pub use saved::SavedModel;
