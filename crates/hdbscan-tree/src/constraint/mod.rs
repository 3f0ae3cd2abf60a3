//! Selection by what must not be merged (Malzer and Baum, Sensors 21(10):3410, 2021).
//!
//! A [`Constraint`] says when two sibling clusters must stay apart. A split with such a pair is
//! *violated*, and the selection takes the largest clusters that hide no violated split.
//!
//! ```
//! use hdbscan_tree::constraint::{Agreement, Order};
//! use hdbscan_tree::{Hdbscan, Limits, Points};
//!
//! let places = Points::new(&[0.0, 1.0, 4.0, 5.0, 11.0, 12.0], 1)?;
//! let speeds = [9.0, 9.5, 10.0, 9.0, 2.0, 2.5];
//! let tree = Hdbscan::new().min_samples(1).tree(places)?.condense(2)?;
//!
//! let similar_speed = Agreement::new(speeds.len()).max_gap(&speeds, 4.0)?;
//! let flat = tree.violations(&similar_speed)?.select(Order::ConstraintFirst, Limits::new())?;
//! assert_eq!(**flat.labels(), [0, 0, 0, 0, 1, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod agreement;
mod profile;
mod radar;
mod violations;

pub use agreement::Agreement;
pub use profile::Profile;
pub use radar::Radar;
pub use violations::{Order, Violations};

/// A rule about which clusters must stay apart, over attributes of the points.
///
/// Each row is summarised once and each summary is merged once, so a whole tree costs linear time.
/// For the result not to depend on the order of the rows, the summaries must not depend on it.
pub trait Constraint {
    /// What is known about a set of points.
    type Summary;

    /// The number of rows that there are attributes for.
    fn rows(&self) -> usize;

    /// Summarises one row.
    fn summarise(&self, row: usize) -> Self::Summary;

    /// Adds the points of `other` to `summary`.
    fn merge(&self, summary: &mut Self::Summary, other: Self::Summary);

    /// Whether two sibling clusters must stay apart.
    fn conflict(&self, a: &Self::Summary, b: &Self::Summary) -> bool;

    /// Whether any two of the siblings conflict. The default tries every pair; override it if
    /// there is a quicker way, since on gridded data one split can have thousands of children.
    fn any_conflict(&self, siblings: &[Self::Summary]) -> bool {
        let conflicts = |(at, a)| siblings[..at].iter().any(|b| self.conflict(a, b));
        siblings.iter().enumerate().any(conflicts)
    }
}
