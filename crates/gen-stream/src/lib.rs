//! Endless streams of points from a DENSIRED skeleton, whose clusters come and go on a
//! [`Schedule`].
//!
//! ```
//! use gen_stream::{Densired, Schedule, Stream};
//!
//! let skeleton = Densired::new().clunum(3).skeleton()?;
//! // Cluster 0 for 500 points; then 1 and 2 take turns, 100 points each, for ever.
//! let schedule = Schedule::parse("0|{500}(1|2)")?.default_duration(100);
//! let stream = Stream::new(&skeleton, &schedule)?;
//!
//! let labels: Vec<i32> = stream.step_by(100).take(9).map(|point| point.label()).collect();
//! assert_eq!(labels, [0, 0, 0, 0, 0, 1, 2, 1, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod block;
mod error;
mod parser;
mod schedule;
mod stream;
mod timeline;

pub use block::{Block, Part};
pub use error::{Error, ErrorKind};
#[doc(no_inline)]
pub use gen_core::{Densired, Skeleton};
pub use schedule::Schedule;
pub use stream::{Point, Stream};
pub use timeline::Timeline;
