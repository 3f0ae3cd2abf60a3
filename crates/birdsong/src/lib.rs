//! The birdsong pipeline: from syllable spectrograms to ranked labels.
//!
//! It reads and writes the project folders of the Python tool `song_phenotyping`, whose stage A
//! makes the spectrograms. [`Flatten`] is stage B, [`Embed`] stage C and [`Label`] stage D.
//! [`Compare`] pools the birds, and a [`Clearing`] removes what stage D made.
//!
//! ```
//! use birdsong::{Embed, Example, Flatten, Label, Project, Table};
//!
//! let root = tempfile::tempdir()?;
//! let bird = Example::new().songs(3).write(&Project::new(root.path()), "robin")?;
//!
//! Flatten::new().run(&bird)?;
//! Embed::new().n_neighbors([15]).min_dist([0.1]).plots(false).run(&bird)?;
//! let outcome = Label::new().plots(false).run(&bird)?;
//! assert_eq!((outcome.written(), outcome.failures().len()), (6, 0));
//!
//! let summary = Table::read(bird.summary_file())?;
//! assert_eq!(summary.number(0, "n_syls"), Some(5.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A stage reuses an output only if it was made from the same input and settings, and replaces one
//! only by a whole new file. One bad file or setting goes into the [`Outcome`], and the rest go on.

#![forbid(unsafe_code)]

mod clear;
mod compare;
mod corpus;
mod embed;
mod error;
mod example;
mod files;
mod flatten;
mod label;
mod names;
mod outcome;
mod pictures;
mod project;
mod scoring;
mod stored;
mod table;
mod upstream;

pub use clear::{Clearing, remove_directory};
pub use compare::Compare;
pub use embed::Embed;
pub use error::Error;
pub use example::Example;
pub use flatten::Flatten;
pub use label::Label;
pub use names::{EmbeddingId, song_id};
pub use outcome::Outcome;
pub use pictures::{report, scatter};
pub use project::{Bird, Layout, Project};
pub use scoring::{Rules, Scoring};
pub use stored::{Embedding, Features, LabelFile, Syllables};
pub use table::Table;

type Result<T, E = Error> = std::result::Result<T, E>;

/// The values in their order, each once.
fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for value in values {
        if !kept.contains(&value) {
            kept.push(value);
        }
    }
    kept
}
