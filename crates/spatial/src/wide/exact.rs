//! Euclidean distances by the definition, for scattered pairs of long rows.

use super::{Matrix, Number, pieces};
use crate::vectorized;

pub(super) type Pair = [u32; 2];

/// The axes of one sweep over the pairs: few enough that those of every row stay in the cache.
const AXES: usize = 256;

/// The pairs whose sums advance together, to hide the latency of adding from left to right.
const CHAINS: usize = 8;

/// The distance within each pair. This runs on the calling thread.
pub(super) fn measure<T: Number>(
    matrix: Matrix<'_, T>,
    pairs: &[Pair],
) -> impl Iterator<Item = f64> + use<T> {
    let mut sums = vec![[0.0; CHAINS]; pairs.len().div_ceil(CHAINS)];
    let mut squares = [[0.0; AXES]; CHAINS];
    for axes in pieces(matrix.dim, AXES) {
        for (pairs, sums) in pairs.chunks(CHAINS).zip(&mut sums) {
            vectorized(
                #[inline(always)]
                || {
                    for (pair, squares) in pairs.iter().zip(&mut squares) {
                        let [a, b] = pair.map(|row| matrix.part(row as usize, &axes));
                        for (square, (&a, &b)) in squares.iter_mut().zip(a.iter().zip(b)) {
                            *square = (a.into() - b.into()) * (a.into() - b.into());
                        }
                    }
                },
            );
            *sums = add_in_order(*sums, &squares, axes.len());
        }
    }
    sums.into_iter().flatten().take(pairs.len()).map(f64::sqrt)
}

fn add_in_order(
    mut sums: [f64; CHAINS],
    terms: &[[f64; AXES]; CHAINS],
    len: usize,
) -> [f64; CHAINS] {
    for axis in 0..len.min(AXES) {
        sums.iter_mut().zip(terms).for_each(|(sum, terms)| *sum += terms[axis]);
    }
    sums
}
