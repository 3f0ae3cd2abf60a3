//! Coordinates as the kernels read them: a structure of arrays for each block.

use rayon::prelude::*;

use crate::Space;
use crate::aligned::Aligned;
use crate::tree::Tree;

/// The points that one vector of `f64` holds.
pub(crate) const VECTOR: usize = 8;

/// Up to 32 points, laid out so that a kernel loads one coordinate of eight of them at once: all
/// the values of the first axis, padded to whole vectors, then those of the second, and so on.
#[derive(Clone, Copy)]
pub(crate) struct Panel<'a> {
    pub(crate) values: &'a [f64],
    /// The values of each axis, padding included.
    pub(crate) stride: usize,
    pub(crate) dim: usize,
}

impl<'a> Panel<'a> {
    /// Four vectors: enough independent sums to hide the latency of an addition.
    pub(crate) const CAPACITY: usize = 4 * VECTOR;

    pub(crate) fn stride_for(points: usize) -> usize {
        points.next_multiple_of(VECTOR)
    }

    /// Views the panel at the front of `values`.
    #[inline]
    pub(crate) fn new(values: &'a [f64], stride: usize, dim: usize) -> Self {
        Self { values: &values[..stride * dim], stride, dim }
    }

    /// Lays `rows` out in `values`, leaving the padding as it is.
    pub(crate) fn fill(values: &mut [f64], stride: usize, space: &Space<'_>, rows: &[u32]) {
        space.prefetch(rows.iter().copied());
        space.for_each_row(rows.iter().copied(), |lane, point| {
            point.iter().enumerate().for_each(|(axis, &x)| values[axis * stride + lane] = x);
        });
    }

    #[inline(always)]
    pub(crate) fn get(self, lane: usize, axis: usize) -> f64 {
        self.values[axis * self.stride + lane]
    }

    /// The coordinates in one lane.
    pub(crate) fn point(self, lane: usize) -> impl Iterator<Item = f64> + Clone {
        (0..self.dim).map(move |axis| self.get(lane, axis))
    }
}

/// The coordinates of each block, as a [`Panel`].
pub(crate) struct Panels {
    values: Aligned<f64>,
    /// The lanes, padding included, before each block and after the last.
    starts: Vec<usize>,
    dim: usize,
}

impl Panels {
    pub(crate) fn new(space: &Space<'_>, tree: &Tree) -> Self {
        let (dim, blocks) = (space.dim(), 0..tree.block_count());
        let stride = |block| Panel::stride_for(tree.block(block).len());
        let mut starts = vec![0];
        blocks.clone().for_each(|block| starts.push(starts[block] + stride(block)));

        let mut values = Aligned::zeroed(starts[blocks.end] * dim);
        let mut rest = &mut values[..];
        let panels =
            Vec::from_iter(blocks.flat_map(|block| rest.split_off_mut(..stride(block) * dim)));
        panels.into_par_iter().enumerate().with_min_len(64).for_each(|(block, panel)| {
            Panel::fill(panel, stride(block), space, &tree.rows()[tree.block(block)]);
        });
        Self { values, starts, dim }
    }

    #[inline]
    pub(crate) fn of(&self, block: usize) -> Panel<'_> {
        let (start, end) = (self.starts[block], self.starts[block + 1]);
        Panel::new(&self.values[start * self.dim..], end - start, self.dim)
    }
}
