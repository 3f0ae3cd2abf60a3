//! Bounding boxes on the leading principal axes.
//!
//! An orthogonal projection brings no pair further apart. Each box is widened by the errors of its
//! points' coordinates, so it holds their exact projections, and each query's radius is widened by
//! its own. The sum of squares rounds by under 64 u of itself, far less than the radius's margin.

use fearless_simd::{f32x8, prelude::*};

use super::bound::{Lanes, UNDERFLOW, load};
use crate::mask::Mask;

pub(super) const AXES: usize = 32;

/// The leading coordinates of the rows of a block.
#[repr(align(64))]
pub(super) struct Leading {
    columns: [Lanes; AXES],
    errors: Lanes,
}

/// The box and the mean of some rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    low: [f32; AXES],
    high: [f32; AXES],
    mean: [f32; AXES],
    len: f32,
}

impl Leading {
    pub(super) const ZERO: Self =
        Self { columns: [[0.0; Mask::LANES]; AXES], errors: [0.0; Mask::LANES] };

    /// `error` bounds the distance from `values` to the exact projection.
    pub(super) fn set(&mut self, lane: usize, values: &[f32], error: f64) {
        self.columns.iter_mut().zip(values).for_each(|(column, &x)| column[lane] = x);
        // Twice the error leaves room for rounding the sums that it goes into.
        self.errors[lane] = (2.0 * error + UNDERFLOW) as f32;
    }

    /// Of the first `len` lanes.
    pub(super) fn extent(&self, len: usize) -> Extent {
        let with_errors = |column: &Lanes| (*column).into_iter().zip(self.errors).take(len);
        let low = |column| with_errors(column).map(|(x, e)| x - e).fold(f32::INFINITY, f32::min);
        let high = |column| with_errors(column).map(|(x, e)| x + e).fold(f32::MIN, f32::max);
        Extent {
            low: self.columns.each_ref().map(low),
            high: self.columns.each_ref().map(high),
            mean: self.columns.each_ref().map(|column| column.iter().sum::<f32>() / len as f32),
            len: len as f32,
        }
    }

    /// Those `queries` that may have some of the box within their radius.
    #[inline(always)]
    pub(super) fn test<S: Simd>(&self, simd: S, queries: Mask, radii: &Lanes, to: &Extent) -> Mask {
        let mut beyond = 0;
        for part in (0..Mask::LANES / 8).filter(|part| (queries.0 >> (8 * part)) as u8 != 0) {
            let mut squares = f32x8::splat(simd, 0.0);
            for axis in 0..AXES {
                let x = load(simd, &self.columns[axis], part);
                let gap = x - x.max(to.low[axis]).min(to.high[axis]);
                squares += gap * gap;
            }
            let limit = load(simd, radii, part) + load(simd, &self.errors, part);
            beyond |= squares.simd_gt(limit * limit).to_bitmask() << (8 * part);
        }
        queries - Mask(beyond)
    }
}

impl Extent {
    pub(super) fn merge(self, other: Self) -> Self {
        let len = self.len + other.len;
        let weighted = |axis: usize| self.mean[axis] * self.len + other.mean[axis] * other.len;
        Self {
            low: std::array::from_fn(|axis| self.low[axis].min(other.low[axis])),
            high: std::array::from_fn(|axis| self.high[axis].max(other.high[axis])),
            mean: std::array::from_fn(|axis| weighted(axis) / len),
            len,
        }
    }

    /// The squared distance between the means.
    #[inline]
    pub(super) fn gap(&self, other: &Self) -> f32 {
        let mut sums = [0.0; 8];
        for (ours, theirs) in self.mean.as_chunks::<8>().0.iter().zip(other.mean.as_chunks::<8>().0)
        {
            for lane in 0..8 {
                sums[lane] += (ours[lane] - theirs[lane]) * (ours[lane] - theirs[lane]);
            }
        }
        sums.into_iter().sum()
    }
}
