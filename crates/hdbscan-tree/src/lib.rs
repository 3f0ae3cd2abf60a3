//! Exact HDBSCAN (Campello, Moulavi and Sander, 2013), and what people do after a fit.
//!
//! Edges of equal weight are cut together, so the partition and every number that comes with it
//! are the same in whatever order the rows arrive.
//!
//! ```
//! use hdbscan_tree::{Hdbscan, Points, Selection};
//!
//! let points = Points::new(&[0.0, 1.0, 2.0, 4.0, 6.0, 7.0, 8.0], 1)?;
//! let fit = Hdbscan::new().min_cluster_size(3).min_samples(1).fit(points)?;
//! assert_eq!(**fit.labels(), [0, 0, 0, -1, 1, 1, 1]);
//!
//! // The costly part can be done once and reused.
//! let tree = Hdbscan::new().min_samples(1).tree(points)?;
//! for (size, clusters) in [(2, 2), (3, 2), (4, 0)] {
//!     let flat = tree.condense(size)?.select(Selection::ExcessOfMass);
//!     assert_eq!(flat.cluster_count(), clusters);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | stage | made by | offers |
//! |---|---|---|
//! | [`Hierarchy`] | [`Hdbscan::tree`], [`Hierarchy::from_edges`] | the spanning tree, core distances, SciPy's linkage |
//! | [`CondensedTree`] | [`Hierarchy::condense`] | outlier scores, selections, flat cuts |
//! | [`Clustering`] | [`CondensedTree::select`] | labels, probabilities, representatives |
//! | [`Model`] | [`Model::new`] | prediction, soft membership, a stored form |
//!
//! Clusters can also be chosen by what is known about them: see [`constraint`] and
//! [`CondensedTree::select_prelabelled`]. A [`Selector`] takes any of these ways by name.
//!
//! Heights in the trees are *weights*, that is, mutual reachability distances. The literature's λ
//! is their reciprocal. The feature `serde` serialises the parameter types.

#![forbid(unsafe_code)]

mod alternatives;
mod ancestry;
mod clustering;
mod condensed;
pub mod constraint;
mod dendrogram;
mod error;
mod export;
mod hierarchy;
mod medoid;
mod model;
mod order;
mod params;
mod ranking;
mod scores;
mod select;
mod selector;
mod stored;
mod sum;

pub use alternatives::Alternatives;
pub use clustering::Clustering;
pub use condensed::{CondensedTree, Node};
pub use error::Error;
pub use export::TableRow;
pub use hierarchy::Hierarchy;
pub use model::{Membership, Model, Prediction};
pub use params::Hdbscan;
#[doc(no_inline)]
pub use petgraph;
pub use ranking::{Center, Member, Ranking};
pub use select::{Limits, Selection};
pub use selector::{Method, Selector};
pub use spatial::{Approximate, Edge, SpanningTree};
pub use stored::ReadError;
#[doc(no_inline)]
pub use types::{
    DenseDistances, Input, Labels, Metric, Monitor, PointBuf, Points, SparseDistances,
};
