//! What a clustering looks like: figures, tables, and a page with sliders.
//!
//! `plots` draws plain records. This crate makes those records from data, generators and fits.
//!
//! ```
//! use plots::{Format, Scatter};
//! use types::{Metric, Points};
//! use views::{View, cluster_figure};
//!
//! let points = Points::new(&[0.0, 0.0, 0.1, 0.2, 5.0, 5.0, 5.1, 4.9], 2)?;
//! let fit = hdbscan_tree::Hdbscan::new().min_cluster_size(2).min_samples(1).fit(points)?;
//!
//! let plane = View::Usual.plane(points, Metric::Euclidean, &[])?;
//! let figure = cluster_figure("pairs", Scatter::on(&plane, points), fit.labels());
//! let svg = String::from_utf8(figure.render(Format::Svg)?)?;
//! assert!(svg.contains("pairs: 2 clusters, no noise"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to show | use |
//! |---|---|
//! | labels | [`cluster_figure`], on the plane of a [`View`] |
//! | the trees, members and saved model of an HDBSCAN fit | [`hdbscan`] |
//! | a hierarchy, with sliders | [`Explorer`] |
//! | which eps suits DBSCAN | [`KDistances`] |
//! | many dimensions | [`pair_planes`] and [`planes_figure`] |
//! | what a generator draws from | [`Cores`] and [`stream_figure`] |
//! | figures in a terminal or a report | [`TextTable`] |

#![forbid(unsafe_code)]

mod error;
mod explore;
pub mod hdbscan;
mod k_distances;
mod planes;
mod shell;
mod skeleton;
mod stream;
mod text_table;
mod view;

pub use error::Error;
pub use explore::Explorer;
pub use k_distances::KDistances;
pub use planes::{pair_planes, planes_figure};
pub use shell::command_line;
pub use skeleton::Cores;
pub use stream::stream_figure;
pub use text_table::TextTable;
#[doc(hidden)]
pub use view::embedding_names;
pub use view::{View, ViewError, cluster_figure};
