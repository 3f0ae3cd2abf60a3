//! Rules out far pairs in high dimension, with single-precision matrix products.
//!
//! Points are centred and scaled, and then |x - y|² = |x|² + |y|² - 2 x·y is taken in `f32`. With
//! d axes and unit roundoff u, rounding the coordinates and summing d + 1 terms in any order, fused
//! or not, moves half of that by under (d + 4) u (|x|² + |y|²). Shrinking both norms by three
//! times (d + 16) u therefore gives a lower bound, with room left for the comparison's roundings.
//! Whatever passes is measured again by the definition, so this never decides a result.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use rayon::prelude::*;

use crate::Space;
use crate::aligned::Aligned;
use crate::boxes::Interval;
use crate::mask::Mask;
use crate::search::Reach;
use crate::tree::Tree;

/// Above this dimension the margin is so wide that nothing would be ruled out.
pub(crate) const MAX_DIM: usize = 1 << 20;

/// The points in one panel: two vectors of `f32`.
const WIDTH: usize = 32;

/// The largest coordinate after scaling, which keeps sums of squares far from both ends of `f32`.
const EXTENT: f64 = (1_u64 << 40) as f64;

/// More than all the underflow in one product can come to, given [`EXTENT`] and [`MAX_DIM`].
const UNDERFLOW: f64 = 1e-20;

/// Queries with a squared norm above this could overflow, so they are never filtered.
const OVERFLOW: f64 = 1e32;

pub(crate) struct Filter {
    level: Level,
    frame: Frame,
    /// For each panel: the points' shrunken half norms, then their values on each axis.
    panels: Aligned<f32>,
    first_panels: Vec<usize>,
}

/// Where the origin is put, and how far the points are stretched.
struct Frame {
    centre: Vec<f64>,
    scale: f64,
}

impl Frame {
    fn new(space: &Space<'_>, bounds: &[Interval]) -> Option<Self> {
        // The bound loosens with the norms, so one outlier must not drag the centre away.
        let sample = (0..space.len() as u32).step_by(space.len().div_ceil(101));
        let mut columns = vec![Vec::new(); space.dim()];
        space.for_each_row(sample, |_, point| {
            columns.iter_mut().zip(point).for_each(|(column, &x)| column.push(x));
        });
        let median = |mut column: Vec<f64>| {
            let middle = column.len() / 2;
            *column.select_nth_unstable_by(middle, f64::total_cmp).1
        };
        let longest = bounds.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        let scale = EXTENT / longest;
        scale.is_normal().then(|| Self { centre: columns.into_iter().map(median).collect(), scale })
    }

    /// Shows `store` each coordinate in this frame, and returns half the shrunken squared norm.
    #[inline]
    fn place(&self, point: &[f64], mut store: impl FnMut(usize, f32)) -> f64 {
        let mut norm = 0.0;
        for (axis, (x, centre)) in point.iter().zip(&self.centre).enumerate() {
            let x = (x - centre) * self.scale;
            store(axis, x as f32);
            norm += x * x;
        }
        let roundoff = f64::from(f32::EPSILON) / 2.0;
        norm / 2.0 * (1.0 - 3.0 * (point.len() + 16) as f64 * roundoff)
    }
}

/// The queries of one search, in the frame of a [`Filter`].
#[derive(Default)]
pub(crate) struct Queries {
    /// Row after row, negated.
    values: Vec<f32>,
    half_norms: Vec<f64>,
}

impl Filter {
    /// Fails if the points coincide, or span more than can be scaled.
    pub(crate) fn new(space: &Space<'_>, tree: &Tree, bounds: &[Interval]) -> Option<Self> {
        let frame = Frame::new(space, bounds)?;
        let mut first_panels = Vec::new();
        let mut runs = Vec::new();
        for block in 0..tree.block_count() {
            first_panels.push(runs.len());
            runs.extend(tree.rows()[tree.block(block)].chunks(WIDTH));
        }
        let panel_len = WIDTH * (space.dim() + 1);
        let mut panels = Aligned::zeroed(runs.len() * panel_len);
        panels.par_chunks_mut(panel_len).zip(runs).for_each(|(panel, rows)| {
            space.for_each_row(rows.iter().copied(), |lane, point| {
                let half_norm = frame.place(point, |axis, x| panel[(axis + 1) * WIDTH + lane] = x);
                panel[lane] = half_norm as f32;
            });
        });
        Some(Self { level: Level::new(), frame, panels, first_panels })
    }

    pub(crate) fn load(&self, queries: &mut Queries, space: &Space<'_>, rows: &[u32]) {
        let dim = space.dim();
        queries.values.resize(rows.len() * dim, 0.0);
        queries.half_norms.clear();
        space.for_each_row(rows.iter().copied(), |lane, point| {
            let values = &mut queries.values[lane * dim..][..dim];
            queries.half_norms.push(self.frame.place(point, |axis, x| values[axis] = -x));
        });
    }

    /// For each `active` query, the `occupied` lanes of `block` that may be within its reach.
    pub(crate) fn candidates(
        &self,
        (queries, active): (&Queries, Mask),
        (block, occupied): (usize, Mask),
        reach: &Reach,
    ) -> [Mask; Mask::LANES] {
        let dim = self.frame.centre.len();
        let mut lanes = [0; Mask::LANES];
        let mut probes = [(&[][..], 0.0); Mask::LANES];
        for (place, query) in active.iter().enumerate() {
            let limit = self.limit(queries.half_norms[query], reach[query]);
            (lanes[place], probes[place]) = (query, (&queries.values[query * dim..][..dim], limit));
        }

        let mut candidates = [Mask::EMPTY; Mask::LANES];
        for half in 0..occupied.len().div_ceil(WIDTH) {
            let start = (self.first_panels[block] + half) * (dim + 1);
            let panel = &self.panels.as_chunks::<16>().0.as_chunks::<2>().0[start..][..dim + 1];
            let mut passed = [0; Mask::LANES];
            dispatch!(self.level, simd => sift(simd, panel, &probes[..active.len()], &mut passed));
            for (&query, passed) in lanes[..active.len()].iter().zip(passed) {
                candidates[query] |= Mask(u64::from(passed) << (half * WIDTH)) & occupied;
            }
        }
        candidates
    }

    /// The most that |y|²/2 - x·y can come to for a point y within reach of x.
    fn limit(&self, half_norm: f64, reach: f64) -> f32 {
        if half_norm > OVERFLOW {
            return f32::INFINITY;
        }
        // The definition rounds too, and its squares can vanish.
        let reach = (reach + f64::MIN_POSITIVE) * (1.0 + 1e-6);
        (reach * self.frame.scale * self.frame.scale / 2.0 - half_norm + UNDERFLOW) as f32
    }
}

/// One axis of a panel.
type Column = [[f32; 16]; 2];

/// A query's coordinates and its limit.
type Probe<'a> = (&'a [f32], f32);

#[inline(always)]
fn sift<S: Simd>(simd: S, panel: &[Column], mut probes: &[Probe<'_>], mut passed: &mut [u32]) {
    // As many queries at a time as there are registers for their sums.
    let has_wide_registers = S::f32s::LEN == 16;
    while !probes.is_empty() {
        let done = match probes.len() {
            7.. if has_wide_registers => sift_tile::<S, 8>(simd, panel, probes, passed),
            2.. => sift_tile::<S, 3>(simd, panel, probes, passed),
            _ => sift_tile::<S, 1>(simd, panel, probes, passed),
        };
        (probes, passed) = (&probes[done..], &mut passed[done..]);
    }
}

/// Sifts up to `Q` probes, and returns how many.
#[inline(always)]
fn sift_tile<S: Simd, const Q: usize>(
    simd: S,
    panel: &[Column],
    probes: &[Probe<'_>],
    passed: &mut [u32],
) -> usize {
    let (half_norms, columns) = (&panel[0], &panel[1..]);
    let count = probes.len().min(Q);
    let mut queries = [&[][..]; Q];
    for (place, query) in queries.iter_mut().enumerate() {
        *query = &probes[place.min(count - 1)].0[..columns.len()];
    }

    let mut sums = [load(simd, half_norms); Q];
    for (axis, column) in columns.iter().enumerate() {
        let [low, high] = load(simd, column);
        for (sums, query) in sums.iter_mut().zip(queries) {
            let x = f32x16::splat(simd, query[axis]);
            *sums = [low.mul_add(x, sums[0]), high.mul_add(x, sums[1])];
        }
    }
    for (place, [low, high]) in sums.into_iter().enumerate() {
        if place < count {
            let limit = probes[place].1;
            // "Not greater" lets a NaN through.
            let far = low.simd_gt(limit).to_bitmask() | high.simd_gt(limit).to_bitmask() << 16;
            passed[place] = !far as u32;
        }
    }
    count
}

#[inline(always)]
fn load<S: Simd>(simd: S, column: &Column) -> [f32x16<S>; 2] {
    [f32x16::load_array_ref(simd, &column[0]), f32x16::load_array_ref(simd, &column[1])]
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;
    use types::{Metric, Points};

    use super::*;

    #[test]
    fn every_instruction_set_keeps_the_near_pairs_and_drops_the_far_ones() {
        let (len, dim) = (61, 50);
        let mut rng = Pcg64::seed_from_u64(2);
        let values: Vec<f64> = (0..len * dim).map(|_| 1e6 + rng.random::<f64>()).collect();
        let points = Points::new(&values, dim).unwrap();
        let space = Space::new(points, Metric::Euclidean).unwrap().reduced();
        let (tree, lanes) = (Tree::unordered(len), Mask::below(len));
        let reach = std::array::from_fn(|query| space.distance(query % len, 7));

        for level in crate::kernel::levels() {
            let filter = Filter::new(&space, &tree, &[[1e6, 1e6 + 1.0]]).unwrap();
            let filter = Filter { level, ..filter };
            let mut queries = Queries::default();
            filter.load(&mut queries, &space, tree.rows());
            let candidates = filter.candidates((&queries, lanes), (0, lanes), &reach);
            for query in lanes.iter() {
                let within = |reach: f64| lanes.filter(|to| space.distance(query, to) <= reach);
                assert_eq!(within(reach[query]) - candidates[query], Mask::EMPTY);
                assert_eq!(candidates[query] - within(reach[query] * 1.001), Mask::EMPTY);
            }
        }
    }
}
