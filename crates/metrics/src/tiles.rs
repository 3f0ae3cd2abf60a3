//! Walks over many distances a tile at a time, so that the memory stays small.

use std::ops::Range;

use spatial::{Pairwise, vectorized};

/// The rows of a tile of distances.
pub(crate) const QUERIES: usize = 32;
/// The columns of a tile of distances.
pub(crate) const TARGETS: usize = 512;

/// Calls `visit` with each query, a piece of `targets` and the distances between them. A query
/// meets its pieces in ascending order.
#[inline(always)]
pub(crate) fn scan(
    pairwise: &Pairwise,
    queries: Range<usize>,
    targets: Range<usize>,
    mut visit: impl FnMut(usize, Range<usize>, &mut [f64]),
) {
    let mut tile = vec![0.0; queries.len().min(QUERIES) * targets.len().min(TARGETS)];
    for targets in pieces(targets, TARGETS) {
        for queries in pieces(queries.clone(), QUERIES) {
            let tile = &mut tile[..queries.len() * targets.len()];
            pairwise.distances(queries.clone(), targets.clone(), tile);
            vectorized(
                #[inline(always)]
                || {
                    for (query, row) in queries.zip(tile.chunks_exact_mut(targets.len())) {
                        visit(query, targets.clone(), row);
                    }
                },
            );
        }
    }
}

/// Cuts `range` into pieces of `size`, of which the last may be shorter.
pub(crate) fn pieces(range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    let end = range.end;
    range.step_by(size).map(move |start| start..end.min(start + size))
}
