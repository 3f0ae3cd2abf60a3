//! The exact weighted medoid, in linear memory.
//!
//! Where the triangle inequality holds, each sum that is worked out bounds all the others from
//! below, and in low dimension few need working out (Newling and Fleuret, 2017).

use std::ops::Range;

use rayon::prelude::*;
use spatial::{Pairwise, Space};
use types::{Cancelled, Stage};

use crate::{order, sum};

/// How much a bound is loosened, relative to its terms, to cover rounding in the distances.
const SLACK: f64 = 1e-7;

/// Above this dimension the bounds rule out little, and it pays to measure several rows at once.
const LOW_DIMENSION: usize = 8;

/// The members with the least weighted sum of distances to all the members. Of duplicates, only
/// the first is sure to be among them.
pub(crate) fn medoids(
    space: &Space<'_>,
    members: &[usize],
    weights: &[f64],
    stage: &Stage<'_>,
) -> Result<Vec<usize>, Cancelled> {
    let count = members.len();
    let points = space.input().points();
    let bounded = space.obeys_triangle_inequality();
    let width = if bounded && points.is_some_and(|p| p.dim() <= LOW_DIMENSION) { 1 } else { 8 };

    // Scatter the members, as sorted ones would improve on each other one at a time.
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_unstable_by_key(|&at| (at as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let rows: Vec<u32> = order.iter().map(|&at| members[at] as u32).collect();
    let weights: Vec<f64> = order.iter().map(|&at| weights[at]).collect();
    let total_weight = sum::unordered(weights.iter().copied());
    let pairwise = Pairwise::new(space, &rows);

    // A duplicate has the sum of its first copy, so no bound would ever rule it out.
    let mut firsts =
        points.map_or(members.to_vec(), |all| order::limit_duplicates(all, members.to_vec(), 1));
    firsts.sort_unstable();
    let is_first = |row: &u32| firsts.binary_search(&(*row as usize)).is_ok();
    let mut lower_bounds =
        Vec::from_iter(rows.iter().map(|row| if is_first(row) { 0.0 } else { f64::INFINITY }));
    let (mut least, mut best) = (f64::INFINITY, Vec::new());
    let mut next = 0;
    while next < count {
        let mut batch = Vec::new();
        let start = next;
        while next < count && batch.len() < 2 * rayon::current_num_threads() {
            let block = next..count.min(next + width);
            next = block.end;
            if lower_bounds[block.clone()].iter().any(|&bound| bound <= least) {
                batch.push(block);
            }
        }
        let tiles: Vec<Tile> =
            batch.into_par_iter().map(|block| Tile::new(&pairwise, block, &weights)).collect();
        for tile in &tiles {
            for (at, (&sum, distances)) in tile.block.clone().zip(tile.rows()) {
                if sum < least {
                    least = sum;
                    best.clear();
                }
                if sum == least {
                    best.push(rows[at] as usize);
                }
                if bounded {
                    raise(&mut lower_bounds[next..], &distances[next..], sum, total_weight);
                }
            }
        }
        stage.advance(next - start)?;
    }
    Ok(best)
}

/// A block of members, with their distances to all the members and the weighted sums of those.
struct Tile {
    block: Range<usize>,
    distances: Vec<f64>,
    sums: Vec<f64>,
}

impl Tile {
    fn new(pairwise: &Pairwise, block: Range<usize>, weights: &[f64]) -> Self {
        let mut distances = vec![0.0; block.len() * weights.len()];
        pairwise.distances(block.clone(), 0..weights.len(), &mut distances);
        // `max` turns the NaN of an infinite distance at no weight into 0.
        let term = |(distance, weight): (&f64, &f64)| (distance * weight).max(0.0);
        let weighted_sum = |row: &[f64]| sum::unordered(row.iter().zip(weights).map(term));
        let sums = distances.chunks(weights.len()).map(weighted_sum).collect();
        Self { block, distances, sums }
    }

    fn rows(&self) -> impl Iterator<Item = (&f64, &[f64])> {
        self.sums.iter().zip(self.distances.chunks(self.distances.len() / self.sums.len()))
    }
}

/// Raises the lower bounds on some members' sums, given their distances to one whose sum is known.
fn raise(lower_bounds: &mut [f64], distances: &[f64], sum: f64, total_weight: f64) {
    for (bound, distance) in lower_bounds.iter_mut().zip(distances) {
        let shift = total_weight * distance;
        *bound = bound.max((sum - shift).abs() - SLACK * (sum + shift));
    }
}
