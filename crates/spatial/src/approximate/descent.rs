//! NN-descent: the neighbours of a point are likely to be neighbours of each other.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::codes::{Codes, Tile};
use super::lists::{Candidate, Lists, insert};
use crate::int8::LANES;
use crate::vectorized;

/// The points of one task. They are near each other, so their neighbours stay in the cache.
const BATCH: usize = 256;

/// The neighbourhoods that are joined as one. Those of close points overlap, and two about fill
/// the lanes of a product.
const CENTERS: usize = 2;

/// One round's cost grows with the square of this, so wider lists give only their nearest.
const MAX_NEIGHBOURHOOD: usize = 192;

/// Compares the pairs around each point that have not met there yet. Returns the share of the
/// lists' entries that this replaced.
pub(super) fn round(
    codes: &Codes<'_>,
    lists: &mut Lists,
    monitor: &Monitor,
) -> Result<f64, Cancelled> {
    let order = walk(lists);
    let stage = monitor.stage("improving neighbours", order.len());
    let neighbourhoods = neighbourhoods(lists, &order);
    let most = neighbourhoods.width().next_multiple_of(LANES);
    lists.par_iter_mut().for_each(|list| list.iter_mut().for_each(|one| *one = one.as_old()));

    let shared = lists.share();
    let scratch = || (Tile::default(), Vec::new(), Vec::new());
    order.par_chunks(BATCH).try_for_each_init(scratch, |(tile, points, old), batch| {
        for centers in batch.chunks(CENTERS) {
            vectorized(
                #[inline(always)]
                || gather(&neighbourhoods, centers, most, points, old),
            );
            let new = points.len();
            if new > 0 {
                points.extend(&*old);
                shared.join(codes, tile, points, new);
            }
        }
        stage.advance(batch.len())
    })?;
    drop(shared);

    let count_new = |list: &mut [Candidate]| list.iter().filter(|one| one.is_new()).count();
    let replaced: usize = lists.par_iter_mut().map(count_new).sum();
    Ok(replaced as f64 / (order.len() * lists.width()) as f64)
}

/// Sorts the `most` nearest points around `centers` into the `new` and the `old`.
#[inline(always)]
fn gather(
    neighbourhoods: &Lists,
    centers: &[u32],
    most: usize,
    new: &mut Vec<u32>,
    old: &mut Vec<u32>,
) {
    new.clear();
    old.clear();
    for rank in 0..neighbourhoods.width() {
        for &center in centers {
            let one = neighbourhoods.of(center as usize)[rank];
            let is_left_out = one == Candidate::NONE || new.len() + old.len() == most;
            if !(is_left_out || new.contains(&one.point()) || old.contains(&one.point())) {
                if one.is_new() { &mut *new } else { &mut *old }.push(one.point());
            }
        }
    }
}

/// For each point, the nearest of those that it lists and of those that list it.
fn neighbourhoods(lists: &Lists, order: &[u32]) -> Lists {
    let width = (2 * lists.width()).min(MAX_NEIGHBOURHOOD);
    let mut neighbourhoods = Lists::new(order.len(), width);
    neighbourhoods.par_iter_mut().enumerate().for_each(|(point, around)| {
        around.iter_mut().zip(lists.of(point)).for_each(|(to, &from)| *to = from);
    });
    let shared = neighbourhoods.share();
    order.par_chunks(BATCH).for_each(|batch| {
        vectorized(
            #[inline(always)]
            || {
                for &point in batch {
                    let list = lists.of(point as usize);
                    list.iter().for_each(|candidate| shared.prefetch(candidate.point()));
                    for candidate in list {
                        insert(&mut shared.lock(candidate.point()), candidate.reversed(point));
                    }
                }
            },
        );
    });
    drop(shared);
    neighbourhoods
}

/// The points in depth-first order, nearest first, so that most follow a close neighbour.
pub(super) fn walk(lists: &Lists) -> Vec<u32> {
    let mut is_visited = vec![false; lists.len()];
    let (mut order, mut path) = (Vec::with_capacity(lists.len()), Vec::new());
    for start in 0..lists.len() as u32 {
        let mut next = Some(start).filter(|&start| !is_visited[start as usize]);
        while let Some(point) = next {
            is_visited[point as usize] = true;
            order.push(point);
            path.push(point);
            next = None;
            while let (None, Some(&last)) = (next, path.last()) {
                let mut around = lists.of(last as usize).iter().map(|one| one.point());
                next = around.find(|&other| !is_visited[other as usize]);
                if next.is_none() {
                    path.pop();
                }
            }
        }
    }
    order
}
