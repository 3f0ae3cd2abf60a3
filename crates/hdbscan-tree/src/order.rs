use std::cmp::Ordering;

use types::Points;

/// Orders two rows by their coordinates, to break a tie without looking at the rows' numbers.
pub(crate) fn by_coordinates(points: Points<'_>, a: usize, b: usize) -> Ordering {
    points.row(a).iter().partial_cmp(points.row(b).iter()).unwrap_or(Ordering::Equal)
}
