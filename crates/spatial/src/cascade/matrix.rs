//! Single-precision products of rows, added in a fixed order and never fused. They decide the order
//! of the index, so they must be the same on every CPU.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};

const WIDTH: usize = 16;

/// The rows that are multiplied at once.
const HEIGHT: usize = 4;

/// Rows of one length, interleaved [`WIDTH`] at a time.
pub(super) struct Packed {
    columns: Vec<[f32; WIDTH]>,
    len: usize,
    dim: usize,
}

impl Packed {
    /// `value` takes a row and an axis.
    pub(super) fn new(len: usize, dim: usize, value: impl Fn(usize, usize) -> f32) -> Self {
        let mut columns = vec![[0.0; WIDTH]; len.div_ceil(WIDTH) * dim];
        for row in 0..len {
            let strip = columns[row / WIDTH * dim..][..dim].iter_mut();
            strip.enumerate().for_each(|(axis, column)| column[row % WIDTH] = value(row, axis));
        }
        Self { columns, len, dim }
    }

    /// For each of `rows`, its products with the first `len` packed rows.
    pub(super) fn products(&self, rows: &[f32], len: usize) -> Vec<f32> {
        debug_assert!(len <= self.len);
        let mut out = vec![0.0; rows.len() / self.dim * len];
        for (first, strip) in (0..len).step_by(WIDTH).zip(self.columns.chunks(self.dim)) {
            let width = WIDTH.min(len - first);
            for (rows, out) in rows.chunks(HEIGHT * self.dim).zip(out.chunks_mut(HEIGHT * len)) {
                let sums = dispatch!(Level::new(), simd => tile(simd, rows, strip));
                for (sums, out) in sums.iter().zip(out.chunks_mut(len)) {
                    out[first..][..width].copy_from_slice(&sums[..width]);
                }
            }
        }
        out
    }
}

#[inline(always)]
fn tile<S: Simd>(simd: S, rows: &[f32], strip: &[[f32; WIDTH]]) -> [[f32; WIDTH]; HEIGHT] {
    let dim = strip.len();
    let mut each = [&rows[..dim]; HEIGHT];
    for (place, row) in each.iter_mut().enumerate() {
        *row = &rows[(place * dim).min(rows.len() - dim)..][..dim];
    }
    let mut sums = [f32x16::splat(simd, 0.0); HEIGHT];
    for (axis, column) in strip.iter().enumerate() {
        let column = f32x16::load_array_ref(simd, column);
        for (sum, row) in sums.iter_mut().zip(each) {
            *sum += column * row[axis];
        }
    }
    let mut out = [[0.0; WIDTH]; HEIGHT];
    for (sum, out) in sums.into_iter().zip(&mut out) {
        sum.store_array(out);
    }
    out
}

/// The sum of `term` over two lists of one length, in lanes that the compiler can vectorise.
#[inline(always)]
pub(super) fn sum<A: Copy, B: Copy>(a: &[A], b: &[B], term: impl Fn(A, B) -> f64) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<WIDTH>(), b.as_chunks::<WIDTH>());
    let mut sums = [0.0; WIDTH];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..WIDTH {
            sums[lane] += term(a[lane], b[lane]);
        }
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b))).sum()
}

#[inline(always)]
pub(super) fn dot(a: &[f32], b: &[f32]) -> f64 {
    sum(a, b, |a, b| f64::from(a) * f64::from(b))
}
