//! Bounds on squared distances, from |x - y|² = |x|² + |y|² - 2 x·y with the product in `f32`.
//!
//! Rows are centred, scaled and rounded to `f32` one span of [`AXES`] axes at a time, and the
//! spans' products are added up in `f64`. So with unit roundoff u, whatever the dimension and the
//! order of summation, 2 x·y is off by less than ([`AXES`] + 3) u (|x|² + |y|²). The margin is
//! twice that, which also covers every rounding in `f64`, those of the definition included.

use std::ops::Range;

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use rayon::prelude::*;

use super::{Matrix, Number, pieces};
use crate::aligned::Aligned;
use crate::vectorized;

const AXES: usize = 512;
const MARGIN: f64 = (AXES + 3) as f64 * f32::EPSILON as f64;

/// The largest squared norm after scaling, which is far from both ends of `f32`.
const LARGEST_NORM: f64 = 1e12;

/// More than all the underflow in one product can come to, given [`LARGEST_NORM`].
const UNDERFLOW: f64 = 1e-20;

/// The rows of a packed span are padded to a multiple of this, which every kernel divides.
const GROUP: usize = 4;

/// One row's part of a span.
type Span = [f32; AXES];

/// An interval that holds a squared distance, in the units of a [`Scaling`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub(super) low: f64,
    pub(super) high: f64,
}

/// Where the origin is put, how much the rows are scaled, and their squared norms after that.
pub(super) struct Scaling {
    level: Level,
    centre: Vec<f64>,
    scale: f64,
    norms: Vec<f64>,
}

impl Scaling {
    /// Fails if the rows coincide, or if the definition itself may overflow or vanish.
    pub(super) fn new<T: Number>(matrix: Matrix<'_, T>) -> Option<Self> {
        // The margin grows with the norms, so one outlier must not drag the centre away.
        let sample = matrix.values.chunks_exact(matrix.dim).step_by(matrix.len().div_ceil(31));
        let median = |column: &mut Vec<f64>, axis: usize| {
            column.clear();
            column.extend(sample.clone().map(|row| row[axis].into()));
            *column.select_nth_unstable_by(sample.len() / 2, f64::total_cmp).1
        };
        let centre: Vec<f64> = (0..matrix.dim).into_par_iter().map_init(Vec::new, median).collect();

        let norm = |row: &[T]| {
            row.iter().zip(&centre).map(|(&x, centre)| x.into() - centre).map(|x| x * x).sum()
        };
        let mut norms: Vec<f64> = matrix.values.par_chunks_exact(matrix.dim).map(norm).collect();
        let largest = norms.iter().copied().fold(0.0, f64::max);
        let scale = (1e-200..1e200).contains(&largest).then(|| (LARGEST_NORM / largest).sqrt())?;
        norms.iter_mut().for_each(|norm| *norm *= scale * scale);
        Some(Self { level: Level::new(), centre, scale, norms })
    }

    pub(super) fn tile<T: Number>(
        &self,
        matrix: Matrix<'_, T>,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> Tile<'_> {
        let [height, width] = [&rows, &columns].map(|side| side.len().next_multiple_of(GROUP));
        let (mut left, mut right) = (Aligned::zeroed(GROUP * AXES), Aligned::zeroed(width * AXES));
        let (left, right) = (left.as_chunks_mut().0, right.as_chunks_mut().0);
        let mut products = vec![0.0; height * width];
        for axes in pieces(matrix.dim, AXES) {
            self.pack(matrix, columns.clone(), &axes, right);
            for (first, out) in rows.clone().step_by(GROUP).zip(products.chunks_mut(GROUP * width))
            {
                self.pack(matrix, first..rows.end, &axes, left);
                dispatch!(self.level, simd => multiply(simd, left, right, out));
            }
        }
        Tile { norms: &self.norms, corner: (rows.start, columns.start), width, products }
    }

    /// Rounds as many of `rows` as fit into `spans`.
    fn pack<T: Number>(
        &self,
        matrix: Matrix<'_, T>,
        rows: Range<usize>,
        axes: &Range<usize>,
        spans: &mut [Span],
    ) {
        let (centre, scale) = (&self.centre[axes.clone()], self.scale);
        vectorized(
            #[inline(always)]
            || {
                for (row, span) in rows.zip(spans) {
                    for ((out, &x), centre) in
                        span.iter_mut().zip(matrix.part(row, axes)).zip(centre)
                    {
                        *out = ((x.into() - centre) * scale) as f32;
                    }
                    span[axes.len()..].fill(0.0);
                }
            },
        );
    }
}

/// The products of some rows with some others.
pub(super) struct Tile<'a> {
    norms: &'a [f64],
    corner: (usize, usize),
    width: usize,
    products: Vec<f64>,
}

impl Tile<'_> {
    #[inline]
    pub(super) fn bounds(&self, row: usize, column: usize) -> Bounds {
        let product = self.products[(row - self.corner.0) * self.width + column - self.corner.1];
        let norms = self.norms[row] + self.norms[column];
        let (estimate, margin) = (norms - 2.0 * product, MARGIN * norms + UNDERFLOW);
        Bounds { low: estimate - margin, high: estimate + margin }
    }
}

/// Adds the product of each of `left` with each of `right` to `out`, row after row.
#[inline(always)]
fn multiply<S: Simd>(simd: S, left: &[Span], right: &[Span], out: &mut [f64]) {
    // As many sums at a time as there are registers for.
    if S::f32s::LEN == 16 {
        multiply_by::<S, GROUP>(simd, left, right, out);
    } else {
        multiply_by::<S, 1>(simd, left, right, out);
    }
}

#[inline(always)]
fn multiply_by<S: Simd, const N: usize>(simd: S, left: &[Span], right: &[Span], out: &mut [f64]) {
    let left = &left[..GROUP];
    for (group, columns) in right.as_chunks::<N>().0.iter().enumerate() {
        let mut sums = [[f32x16::splat(simd, 0.0); N]; GROUP];
        for vector in 0..AXES / 16 {
            for (sums, row) in sums.iter_mut().zip(left) {
                for (sum, column) in sums.iter_mut().zip(columns) {
                    *sum = load(simd, row, vector).mul_add(load(simd, column, vector), *sum);
                }
            }
        }
        for (row, sums) in sums.into_iter().enumerate() {
            for (out, sum) in out[row * right.len() + group * N..][..N].iter_mut().zip(sums) {
                *out += f64::from(sum.reduce_sum());
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, span: &Span, vector: usize) -> f32x16<S> {
    f32x16::load_array_ref(simd, &span.as_chunks().0[vector])
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;

    #[test]
    fn every_instruction_set_bounds_each_distance_tightly() {
        let mut rng = Pcg64::seed_from_u64(3);
        let values: Vec<f64> = (0..13 * 1300).map(|_| 1e6 + rng.random::<f64>()).collect();
        let matrix = Matrix { values: &values, dim: 1300 };
        for level in crate::kernel::levels() {
            let scaling = Scaling { level, ..Scaling::new(matrix).unwrap() };
            let tile = scaling.tile(matrix, 7..13, 0..7);
            for (a, b) in (7..13).flat_map(|a| (0..7).map(move |b| (a, b))) {
                let [x, y] = [a, b].map(|row| matrix.part(row, &(0..1300)));
                let square: f64 =
                    x.iter().zip(y).map(|(x, y)| ((x - y) * scaling.scale).powi(2)).sum();
                let Bounds { low, high } = tile.bounds(a, b);
                assert!(low < square && square < high && high < low * 1.001);
            }
        }
    }
}
