use crate::Space;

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
        space.for_each_row(rows.iter().copied(), |lane, point| {
            point.iter().enumerate().for_each(|(axis, &x)| values[axis * stride + lane] = x);
        });
    }

    #[inline(always)]
    pub(crate) fn get(self, lane: usize, axis: usize) -> f64 {
        self.values[axis * self.stride + lane]
    }
}
