use std::cmp::Ordering;

use rayon::prelude::*;
use types::Points;

/// Orders two rows by their coordinates, to break a tie without looking at the rows' numbers.
pub(crate) fn by_coordinates(points: Points<'_>, a: usize, b: usize) -> Ordering {
    points.row(a).iter().partial_cmp(points.row(b).iter()).unwrap_or(Ordering::Equal)
}

/// `rows` in the order of their coordinates, with only the first `copies` of any that are equal.
///
/// A search must look at every point that ties, so many duplicates would make it quadratic.
pub(crate) fn limit_duplicates(
    points: Points<'_>,
    mut rows: Vec<usize>,
    copies: usize,
) -> Vec<usize> {
    rows.par_sort_by(|&a, &b| by_coordinates(points, a, b));
    let runs = rows.chunk_by(|&a, &b| by_coordinates(points, a, b).is_eq());
    runs.flat_map(|run| run.iter().copied().take(copies)).collect()
}
