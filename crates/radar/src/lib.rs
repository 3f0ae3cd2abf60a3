//! Compares HDBSCAN's selections on labelled radar frames (Malzer and Baum, Sensors 21(10):3410).
//!
//! A frame is a table of detections with the columns `x`, `y`, `velocity`, `motion` and `label`,
//! and a scene is a folder of frames. An [`Evaluation`] clusters each frame by each [`Method`] and
//! scores it by the adjusted Rand index, with every noise point as a class of its own.
//!
//! ```
//! use radar::{Constraints, Evaluation, Method, Scene};
//!
//! let root = tempfile::tempdir()?;
//! let street = root.path().join("street");
//! std::fs::create_dir(&street)?;
//! let two_cars = "x,y,velocity,motion,label\n\
//!     10,0,5,0,0\n10.5,0,5,0,0\n11,0,5,0,0\n40,6,-9,0,1\n40.5,6,-9,0,1\n41,6,-9,0,1\n";
//! std::fs::write(street.join("frame_1.csv"), two_cars)?;
//!
//! let scenes = Scene::read_all(root.path(), &Constraints::radar())?;
//! let method: Method = "constraint".parse()?;
//! let scores = Evaluation::new().run(&scenes, &[method])?;
//! assert_eq!(scores.mean("street", method), Some(1.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Constraints`] are the paper's rules, or others of their kind, over the named columns of any
//! table.

#![forbid(unsafe_code)]

mod constraints;
mod error;
mod evaluation;
mod frame;
mod method;
mod picture;
mod scores;

pub use constraints::{Attributes, Constraints};
pub use error::Error;
pub use evaluation::{Evaluation, Labelling};
pub use frame::{Frame, Scene};
pub use method::Method;
pub use scores::Scores;
