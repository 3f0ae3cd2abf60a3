//! The filter's kernel: one panel of points against a few queries at a time.

use fearless_simd::{f32x16, prelude::*};

/// The points in one panel: two vectors of `f32`.
pub(super) const WIDTH: usize = 32;

/// One axis of a panel.
pub(super) type Column = [[f32; 16]; 2];

/// A query, centred and scaled.
#[derive(Clone, Copy, Default)]
pub(super) struct Query<'a> {
    /// Negated.
    pub(super) coordinates: &'a [f32],
    pub(super) half_norm: f32,
    /// The most that |y|²/2 - x·y can come to for a point y within the radius.
    pub(super) limit: f32,
}

/// Marks in `passed` the lanes of `panel` that may be in each query's radius. Returns a lower bound
/// on half the squared distance of all those pairs, whether they passed or not.
#[inline(always)]
pub(super) fn filter_panel<S: Simd>(
    simd: S,
    panel: &[Column],
    mut batch: &[Query<'_>],
    mut passed: &mut [u32],
) -> f32 {
    let mut tiles = Tiles { panel, least: f32x16::splat(simd, f32::INFINITY) };
    // As many queries at a time as there are registers for their sums.
    let has_wide_registers = S::f32s::LEN == 16;
    while !batch.is_empty() {
        let done = match batch.len() {
            7.. if has_wide_registers => tiles.filter::<8, 2>(batch, passed),
            5.. if !has_wide_registers => tiles.filter::<6, 1>(batch, passed),
            2.. => tiles.filter::<2, 2>(batch, passed),
            _ => tiles.filter::<1, 2>(batch, passed),
        };
        (batch, passed) = (&batch[done..], &mut passed[done..]);
    }
    tiles.least.to_array().into_iter().fold(f32::INFINITY, |a, b| if b < a { b } else { a })
}

struct Tiles<'a, S: Simd> {
    panel: &'a [Column],
    least: f32x16<S>,
}

impl<S: Simd> Tiles<'_, S> {
    /// Filters up to `Q` queries, `V` vectors of points at a time, and returns how many.
    #[inline(always)]
    fn filter<const Q: usize, const V: usize>(
        &mut self,
        batch: &[Query<'_>],
        passed: &mut [u32],
    ) -> usize {
        let (simd, half_norms, columns) = (self.least.simd, &self.panel[0], &self.panel[1..]);
        let count = batch.len().min(Q);
        let mut rows = [&[][..]; Q];
        for (place, query) in rows.iter_mut().enumerate() {
            *query = &batch[place.min(count - 1)].coordinates[..columns.len()];
        }

        for first in (0..2).step_by(V) {
            let mut sums = [load::<S, V>(simd, half_norms, first); Q];
            for (axis, column) in columns.iter().enumerate() {
                let values = load::<S, V>(simd, column, first);
                for (sums, query) in sums.iter_mut().zip(rows) {
                    let x = f32x16::splat(simd, query[axis]);
                    for vector in 0..V {
                        sums[vector] = values[vector].mul_add(x, sums[vector]);
                    }
                }
            }
            for (place, sums) in sums.into_iter().enumerate() {
                if place < count {
                    let Query { half_norm, limit, .. } = batch[place];
                    for (vector, sum) in (first..).zip(sums) {
                        // "Not greater" lets a NaN through.
                        let near = !sum.simd_gt(limit).to_bitmask() as u16;
                        passed[place] |= u32::from(near) << (16 * vector);
                        self.least = self.least.min(sum + half_norm);
                    }
                }
            }
        }
        count
    }
}

#[inline(always)]
fn load<S: Simd, const V: usize>(simd: S, column: &Column, first: usize) -> [f32x16<S>; V] {
    let mut vectors = [f32x16::splat(simd, 0.0); V];
    for (vector, values) in vectors.iter_mut().zip(&column[first..]) {
        *vector = f32x16::load_array_ref(simd, values);
    }
    vectors
}
