//! Pictures and reports of clusterings, with the font built in and no system library.
//!
//! A chart ([`Scatter`], [`Lines`], [`Heatmap`], [`CondensedTree`], [`Timeline`]) is a plain record
//! of what to draw. A [`Figure`] holds one chart or a grid of them and renders to bytes. A
//! [`Report`] sets figures among text and tables, as HTML or PDF.
//!
//! ```
//! use plots::{Figure, Format, Points, Scatter};
//!
//! let points = Points::new(&[0.0, 0.0, 0.2, 0.1, 5.0, 5.0, 5.1, 4.9, 9.0, 0.0], 2)?;
//! let scatter = Scatter::new(points).labels(&[0, 0, 1, 1, -1]);
//! let svg = Figure::new(scatter).title("Two pairs").render(Format::Svg)?;
//! assert!(String::from_utf8(svg)?.contains(">Two pairs</text>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Builders never fail: a record is checked when it is drawn. Text is always shown as text, never
//! read as markup. Where a chart has thousands of marks, SVG and PDF hold them as one bitmap under
//! vector axes and text, so the size of a file does not grow with the data.
//!
//! The charts are built on [`plotters`] 0.3, and [`Figure::draw_on`] draws one on a `DrawingArea`
//! of your own, with any back end.

#![forbid(unsafe_code)]

mod axes;
mod canvas;
mod charts;
mod colour;
mod error;
mod figure;
mod font;
mod legend;
mod marker;
mod markup;
mod pca;
mod plane;
mod render;
mod report;
mod scale;
mod scene;
mod ticks;

pub use charts::{Branch, Chart, CondensedTree, Heatmap, Lines, Scatter, Timeline};
pub use colour::label_colour;
pub use error::Error;
pub use figure::Figure;
pub use plane::{Plane, widest_axes};
pub use render::Format;
pub use report::{Report, Table};
#[doc(no_inline)]
pub use types::Points;
