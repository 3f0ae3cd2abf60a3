//! Overlapping partitions, whose leaves are searched in full.
//!
//! A cell draws some of its points as leaders, and each point follows its few nearest leaders into
//! their cells. Two neighbours that one border parts are then likely to meet in another leaf.

use rayon::prelude::*;
use types::{Cancelled, Monitor, Stage};

use super::buckets::Buckets;
use super::codes::{Codes, Tile};
use super::lists::{Candidate, Lists, SharedLists, offer};
use super::mix;
use crate::vectorized;

/// Points that are still together at this depth cannot be told apart, and are split by chance.
const MAX_DEPTH: usize = 6;

/// How many leaders a point follows at the first depths. Further down it follows one.
const FANOUTS: [usize; 2] = [4, 2];

const MAX_LEAF: usize = 768;

/// Parts vary much in size, so the mean one is aimed at this many times below the largest leaf.
const PARTS_PER_LEAF: usize = 3;

/// The first cells are this many times larger, so that the second fanout applies too.
const FIRST_CELL_PARTS: usize = 12;

const MAX_LEADERS: usize = 256;

/// A cell has this many leaders for each that a point follows, or it would hardly shrink.
const MIN_LEADERS_PER_FANOUT: usize = 6;

/// The points that are compared with the leaders in one product.
const BATCH: usize = 256;

/// The most points in a leaf, for lists of this width.
pub(super) fn max_leaf(width: usize) -> usize {
    MAX_LEAF.max(4 * width)
}

/// Joins the leaves of one set of partitions, and leaves every list full.
pub(super) fn join_leaves(
    codes: &Codes<'_>,
    lists: &mut Lists,
    seed: u64,
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    let (points, width) = (Vec::from_iter(0..codes.len() as u32), lists.width());
    let stage = monitor.stage("partitioning", points.len() * FANOUTS.iter().product::<usize>());
    Partitions { codes, lists: &lists.share(), max_leaf: max_leaf(width), stage }
        .split(&points, 0, seed)?;

    // A point whose leaves were all small takes any others, for NN-descent to start from.
    let short =
        lists.par_iter_mut().zip(&points).filter(|(list, _)| list[width - 1] == Candidate::NONE);
    short.for_each_init(Tile::default, |tile, (list, &point)| {
        codes.estimate(&[point], &points[..=width], tile);
        offer(list, tile.row(0), &points[..=width], Some(point));
    });
    Ok(())
}

struct Partitions<'a, 'b> {
    codes: &'a Codes<'a>,
    lists: &'a SharedLists<'b>,
    max_leaf: usize,
    stage: Stage<'a>,
}

impl Partitions<'_, '_> {
    /// Splits `cell` and searches its parts.
    fn split(&self, cell: &[u32], depth: usize, seed: u64) -> Result<(), Cancelled> {
        let fanout = FANOUTS.get(depth).copied().unwrap_or(1);
        let wanted = (PARTS_PER_LEAF * fanout * cell.len()).div_ceil(self.max_leaf);
        let wanted = if depth == 0 { wanted / FIRST_CELL_PARTS } else { wanted };
        let mut leaders = shuffled(cell, seed);
        leaders.truncate(wanted.clamp(MIN_LEADERS_PER_FANOUT * fanout, MAX_LEADERS));

        let followed = self.nearest_leaders(cell, &leaders, fanout);
        let followers = Buckets::new(&followed, leaders.len());
        (0..leaders.len()).into_par_iter().try_for_each_init(Tile::default, |tile, leader| {
            let places = followers.of(leader).iter().map(|&entry| entry as usize / fanout);
            let part = Vec::from_iter(places.map(|place| cell[place]));
            let seed = mix(seed, u64::MAX - 1 - leader as u64);
            if part.len() <= self.max_leaf {
                self.join(tile, &part, depth)
            } else if depth < MAX_DEPTH && (depth == 0 || part.len() < cell.len()) {
                self.split(&part, depth + 1, seed)
            } else {
                let part = shuffled(&part, seed);
                part.chunks(self.max_leaf / 2).try_for_each(|leaf| self.join(tile, leaf, depth))
            }
        })
    }

    fn join(&self, tile: &mut Tile, leaf: &[u32], depth: usize) -> Result<(), Cancelled> {
        self.lists.join(self.codes, tile, leaf, leaf.len());
        self.stage.advance(leaf.len() * FANOUTS.iter().skip(depth + 1).product::<usize>())
    }

    /// For each point of `cell`, the places among `leaders` of the `fanout` nearest.
    fn nearest_leaders(&self, cell: &[u32], leaders: &[u32], fanout: usize) -> Vec<u32> {
        let places = Vec::from_iter(0..leaders.len() as u32);
        let mut followed = vec![0; cell.len() * fanout];
        let batches = cell.par_chunks(BATCH).zip(followed.par_chunks_mut(BATCH * fanout));
        batches.for_each_init(Tile::default, |tile, (points, followed)| {
            self.codes.estimate(points, leaders, tile);
            let mut nearest = vec![Candidate::NONE; fanout];
            vectorized(
                #[inline(always)]
                || {
                    for (place, followed) in followed.chunks_mut(fanout).enumerate() {
                        nearest.fill(Candidate::NONE);
                        // A short first offer sets a radius, which the rest seldom get within.
                        let estimates = tile.row(place);
                        offer(&mut nearest, estimates, &places[..2 * fanout], None);
                        offer(&mut nearest, estimates, &places, None);
                        followed.iter_mut().zip(&nearest).for_each(|(to, near)| *to = near.point());
                    }
                },
            );
        });
        followed
    }
}

fn shuffled(points: &[u32], seed: u64) -> Vec<u32> {
    let mut keyed = Vec::from_iter(points.iter().map(|&point| (mix(seed, point.into()), point)));
    keyed.par_sort_unstable();
    keyed.into_iter().map(|(_, point)| point).collect()
}
