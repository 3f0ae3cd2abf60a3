//! The squared Euclidean distances of scattered pairs of rows, by the definition.

use crate::{Space, vectorized};

/// Each sum must be taken in order, so several are taken side by side to hide their latency.
const SIDE_BY_SIDE: usize = 4;

/// Calls `found` with the place and the reduced distance of each pair. `squares` is scratch space.
pub(crate) fn measure_pairs(
    space: &Space<'_>,
    pairs: &[[u32; 2]],
    squares: &mut Vec<f64>,
    mut found: impl FnMut(usize, f64),
) {
    let dim = space.dim();
    squares.resize((SIDE_BY_SIDE + 1) * dim, 0.0);
    let (second, squares) = squares.split_at_mut(dim);
    vectorized(
        #[inline(always)]
        || {
            for (start, pairs) in (0..).step_by(SIDE_BY_SIDE).zip(pairs.chunks(SIDE_BY_SIDE)) {
                for (&[a, b], squares) in pairs.iter().zip(squares.chunks_exact_mut(dim)) {
                    space.copy_row(a as usize, squares);
                    space.copy_row(b as usize, second);
                    for (x, y) in squares.iter_mut().zip(&*second) {
                        *x = (*x - y) * (*x - y);
                    }
                }
                let each: [_; SIDE_BY_SIDE] = std::array::from_fn(|at| &squares[at * dim..][..dim]);
                let mut sums = [0.0; SIDE_BY_SIDE];
                for axis in 0..dim {
                    for (sum, squares) in sums.iter_mut().zip(each) {
                        *sum += squares[axis];
                    }
                }
                (start..).zip(&sums[..pairs.len()]).for_each(|(place, &sum)| found(place, sum));
            }
        },
    );
}
