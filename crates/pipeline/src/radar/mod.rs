//! Compares HDBSCAN's selections on labelled radar frames (Malzer and Baum, Sensors 21(10):3410).
//!
//! A frame is a table of detections with the columns `x`, `y`, `velocity`, `motion` and `label`,
//! and a scene is a folder of frames. An [`Evaluation`] clusters each frame by each [`Method`] and
//! scores it by the adjusted Rand index, with every noise point as a class of its own.

mod error;
mod evaluation;
mod frame;
mod method;
mod picture;
mod scores;

pub use error::Error;
pub use evaluation::{Evaluation, Labelling};
pub use frame::{Frame, Scene};
pub use method::Method;
pub use scores::Scores;
