//! Rules out far pairs in high dimension, with single-precision matrix products.
//!
//! Points are centred and scaled, and then |x - y|² = |x|² + |y|² - 2 x·y is taken in `f32`. With
//! d axes and unit roundoff u, rounding the coordinates and summing d + 1 terms in any order, fused
//! or not, moves half of that by under (d + 4) u (|x|² + |y|²). Shrinking both norms by three
//! times (d + 16) u therefore gives a lower bound, with room left for the comparison's roundings.
//! Whatever passes is measured again by the definition, so this never decides a result.

mod kernel;

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use self::kernel::{Query, WIDTH, filter_panel};
use crate::Space;
use crate::aligned::Aligned;
use crate::block_bounds::BlockBounds;
use crate::boxes::Interval;
use crate::mask::Mask;
use crate::search::Radii;
use crate::tree::Tree;

/// Above this dimension the margin is so wide that nothing would be ruled out.
pub(crate) const MAX_DIM: usize = 1 << 20;

/// The largest coordinate after scaling, which keeps sums of squares far from both ends of `f32`.
const EXTENT: f64 = (1_u64 << 40) as f64;

/// More than all the underflow in one product can come to, given [`EXTENT`] and [`MAX_DIM`].
const UNDERFLOW: f64 = 1e-20;

/// Queries with a squared norm above this could overflow, so they are never filtered.
const OVERFLOW: f64 = 1e32;

pub(crate) struct Filter {
    level: Level,
    scaling: Scaling,
    /// For each panel: the points' shrunken half norms, then their values on each axis.
    panels: Aligned<f32>,
    first_panels: Vec<usize>,
    /// Kept while they take less room than the panels.
    block_bounds: Option<BlockBounds>,
}

/// Where the origin is put, and how much the points are scaled.
struct Scaling {
    centre: Vec<f64>,
    scale: f64,
}

impl Scaling {
    fn new(space: &Space<'_>, bounds: &[Interval]) -> Option<Self> {
        let longest = bounds.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        let scale = EXTENT / longest;
        // The bound loosens with the norms, so one outlier must not drag the centre away.
        scale.is_normal().then(|| Self { centre: space.median(), scale })
    }

    /// Calls `store` with each centred and scaled coordinate, and returns half the shrunken squared
    /// norm.
    #[inline]
    fn apply(&self, point: &[f64], mut store: impl FnMut(usize, f32)) -> f64 {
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

/// The queries of one search, centred and scaled for a [`Filter`].
#[derive(Default)]
pub(crate) struct Queries {
    /// Row after row, negated.
    values: Vec<f32>,
    half_norms: Vec<f64>,
    /// Which of the filter's own blocks they are, if any.
    block: Option<usize>,
}

impl Filter {
    /// Fails if the points coincide, or span more than can be scaled.
    pub(crate) fn new(space: &Space<'_>, tree: &Tree, bounds: &[Interval]) -> Option<Self> {
        let scaling = Scaling::new(space, bounds)?;
        let mut first_panels = Vec::new();
        let mut runs = Vec::new();
        for block in 0..tree.block_count() {
            first_panels.push(runs.len());
            runs.extend(tree.rows()[tree.block(block)].chunks(WIDTH));
        }
        let panel_len = WIDTH * (space.dim() + 1);
        let mut panels = Aligned::zeroed(runs.len() * panel_len);
        panels.par_chunks_mut(panel_len).zip(runs).for_each(|(panel, rows)| {
            panel[..WIDTH].fill(f32::INFINITY);
            space.for_each_row(rows.iter().copied(), |lane, point| {
                let half_norm =
                    scaling.apply(point, |axis, x| panel[(axis + 1) * WIDTH + lane] = x);
                panel[lane] = half_norm as f32;
            });
        });
        let block_bounds = BlockBounds::new(tree.block_count(), panels.len());
        Some(Self { level: Level::new(), scaling, panels, first_panels, block_bounds })
    }

    /// `block` is the one of this filter that the `rows` make up, if they do.
    pub(crate) fn load(
        &self,
        queries: &mut Queries,
        space: &Space<'_>,
        rows: &[u32],
        block: Option<usize>,
    ) {
        queries.block = block;
        let dim = space.dim();
        queries.values.resize(rows.len() * dim, 0.0);
        queries.half_norms.clear();
        space.for_each_row(rows.iter().copied(), |lane, point| {
            let values = &mut queries.values[lane * dim..][..dim];
            queries.half_norms.push(self.scaling.apply(point, |axis, x| values[axis] = -x));
        });
    }

    /// Those `active` queries whose radius is not below the known bound on the distance to `block`.
    pub(crate) fn within_block_bound(
        &self,
        queries: &Queries,
        active: Mask,
        block: usize,
        radii: &Radii,
    ) -> Mask {
        match self
            .block_bounds
            .as_ref()
            .zip(queries.block)
            .map(|(bounds, own)| bounds.get(own, block))
        {
            Some(bound) if bound > 0.0 => {
                active.filter(|query| self.limit(0.0, radii[query]) >= bound)
            }
            _ => active,
        }
    }

    /// For each `active` query, the `occupied` lanes of `block` that may be within its radius.
    pub(crate) fn candidates(
        &self,
        queries: &Queries,
        active: Mask,
        block: usize,
        occupied: Mask,
        radii: &Radii,
    ) -> [Mask; Mask::LANES] {
        let dim = self.scaling.centre.len();
        let mut batch = [Query::default(); Mask::LANES];
        for (slot, query) in batch.iter_mut().zip(active.iter()) {
            let half_norm = queries.half_norms[query];
            *slot = Query {
                coordinates: &queries.values[query * dim..][..dim],
                half_norm: half_norm as f32,
                limit: self.limit(half_norm, radii[query]),
            };
        }
        let batch = &batch[..active.len()];

        let (mut candidates, mut bound) = ([Mask::EMPTY; Mask::LANES], f32::INFINITY);
        for half in 0..occupied.len().div_ceil(WIDTH) {
            let start = (self.first_panels[block] + half) * (dim + 1);
            let panel = &self.panels.as_chunks::<16>().0.as_chunks::<2>().0[start..][..dim + 1];
            let mut passed = [0; Mask::LANES];
            bound = bound
                .min(dispatch!(self.level, simd => filter_panel(simd, panel, batch, &mut passed)));
            for (query, passed) in active.iter().zip(passed) {
                candidates[query] |= Mask(u64::from(passed) << (half * WIDTH)) & occupied;
            }
        }
        if let (Some(block_bounds), Some(own)) = (&self.block_bounds, queries.block)
            && batch.len() == queries.half_norms.len()
        {
            block_bounds.raise(own, block, bound);
        }
        candidates
    }

    /// The most that |y|²/2 - x·y can come to for a point y within the radius of x.
    fn limit(&self, half_norm: f64, radius: f64) -> f32 {
        if half_norm > OVERFLOW {
            return f32::INFINITY;
        }
        // The definition rounds too, and its squares can vanish.
        let radius = (radius + f64::MIN_POSITIVE) * (1.0 + 1e-6);
        (radius * self.scaling.scale * self.scaling.scale / 2.0 - half_norm + UNDERFLOW) as f32
    }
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
        let radii = std::array::from_fn(|query| space.distance(query % len, 7));

        for level in crate::kernel::levels() {
            let filter = Filter::new(&space, &tree, &[[1e6, 1e6 + 1.0]]).unwrap();
            let filter = Filter { level, ..filter };
            let mut queries = Queries::default();
            filter.load(&mut queries, &space, tree.rows(), None);
            let candidates = filter.candidates(&queries, lanes, 0, lanes, &radii);
            for query in lanes.iter() {
                let within = |radius: f64| lanes.filter(|to| space.distance(query, to) <= radius);
                assert_eq!(within(radii[query]) - candidates[query], Mask::EMPTY);
                assert_eq!(candidates[query] - within(radii[query] * 1.001), Mask::EMPTY);
            }
        }
    }

    #[test]
    fn a_block_bound_stops_the_queries_that_fall_short_of_it_and_no_others() {
        let (len, dim) = (100, 50);
        let mut rng = Pcg64::seed_from_u64(5);
        let values: Vec<f64> = (0..len * dim).map(|_| 1e6 + rng.random::<f64>()).collect();
        let points = Points::new(&values, dim).unwrap();
        let space = Space::new(points, Metric::Euclidean).unwrap().reduced();
        let tree = Tree::unordered(len);
        let pairs = tree.block(0).flat_map(|a| tree.block(1).map(move |b| (a, b)));
        let bound = pairs.map(|(a, b)| space.distance(a, b)).fold(f64::MAX, f64::min);
        let radii = std::array::from_fn(|query| if query == 3 { bound } else { bound * 0.999 });

        for level in crate::kernel::levels() {
            let filter = Filter::new(&space, &tree, &[[1e6, 1e6 + 1.0]]).unwrap();
            let filter = Filter { level, ..filter };
            let [first, second] = [0, 1].map(|block| {
                let mut queries = Queries::default();
                filter.load(&mut queries, &space, &tree.rows()[tree.block(block)], Some(block));
                queries
            });
            let within_block_bound =
                || filter.within_block_bound(&second, tree.lanes(1), 0, &radii);
            filter.candidates(&first, Mask::below(9), 1, tree.lanes(1), &radii);
            assert_eq!(within_block_bound(), tree.lanes(1));
            filter.candidates(&first, tree.lanes(0), 1, tree.lanes(1), &radii);
            assert_eq!(within_block_bound(), Mask::of(3));
        }
    }
}
