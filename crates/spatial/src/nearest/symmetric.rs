//! The nearest neighbours of all rows at once, which bounds each pair of blocks once and not twice.
//!
//! Each block first searches the few blocks nearest to it, for a tight radius. The other pairs of
//! blocks are then scanned for both sides together. A list ends up with the first `k` by distance
//! and row, in whatever order threads fill it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::{Candidate, Nearest};
use crate::cascade::{Cascade, Pairs};
use crate::search::{Hits, Mask, Radii, Searcher};

/// Longer lists would take too much memory, and too long to keep sorted.
pub(super) const MAX_K: usize = 64;

/// The blocks that each block searches on its own.
const NEAR_BLOCKS: usize = 16;

/// The nearest points so far to each point of a block.
pub(super) struct Lists {
    /// `k` places for each lane, nearest first.
    found: Vec<Candidate>,
    lens: [usize; Mask::LANES],
    radii: Radii,
    /// The lanes with `k` points at distance 0, which only a lower row can displace.
    among_duplicates: Mask,
}

impl Lists {
    fn new(k: usize) -> Self {
        Self {
            found: vec![Candidate::default(); k * Mask::LANES],
            lens: [0; Mask::LANES],
            radii: [f64::MAX; Mask::LANES],
            among_duplicates: Mask::EMPTY,
        }
    }

    pub(super) fn of(&self, lane: usize) -> &[Candidate] {
        &self.found[lane * self.found.len() / Mask::LANES..][..self.lens[lane]]
    }

    /// The lanes of this block, `own`, that may still find something in `other`.
    fn active(&self, nearest: &Nearest<'_>, own: usize, other: usize) -> Mask {
        let tree = nearest.index.tree();
        let lowest = nearest.lowest_rows[tree.leaf(other).id()];
        let is_settled = |lane| nearest.row(self.of(lane)[nearest.k - 1]) < lowest;
        tree.lanes(own) - self.among_duplicates.filter(is_settled)
    }

    fn offer(&mut self, nearest: &Nearest<'_>, lane: usize, position: usize, reduced: f64) {
        if reduced > self.radii[lane] {
            return;
        }
        let (k, new) = (nearest.k, Candidate { reduced, position: position as u32 });
        let entry = nearest.entry(new);
        let place = self.of(lane).partition_point(|&found| nearest.entry(found) < entry);
        if place == k {
            return;
        }
        let list = &mut self.found[lane * k..][..k];
        list.copy_within(place..k - 1, place + 1);
        list[place] = new;
        self.lens[lane] = k.min(self.lens[lane] + 1);
        if self.lens[lane] == k {
            self.radii[lane] = nearest.radius_to(list[k - 1].reduced);
            if list[k - 1].reduced == 0.0 {
                self.among_duplicates |= Mask::of(lane);
            }
        }
    }
}

/// The lists of each block.
pub(super) fn search(
    nearest: &Nearest<'_>,
    cascade: &Cascade,
    monitor: &Monitor,
) -> Result<Vec<Lists>, Cancelled> {
    let (index, count) = (nearest.index, nearest.index.tree().block_count());
    let blocks = || (0..count).into_par_iter();
    let search = Search {
        nearest,
        near: blocks().map(|block| cascade.nearest_blocks(block, NEAR_BLOCKS)).collect(),
        lists: blocks().map(|_| Mutex::new(Lists::new(nearest.k))).collect(),
    };
    index.for_each_block(monitor, "finding near blocks", &search.near, |searcher, own, near| {
        searcher.load_block(own);
        near.iter().for_each(|&other| search.one_way(searcher, own, other));
    })?;
    // Each block takes the half of the others that follow it in a circle, which is equal work.
    index.for_each_block(monitor, "finding neighbours", blocks(), |searcher, own, _| {
        searcher.load_block(own);
        let steps = (count - usize::from(2 * own >= count)) / 2;
        for step in (1..=steps).take_while(|_| monitor.check().is_ok()) {
            search.both_ways(searcher, own, (own + step) % count);
        }
    })?;
    let unlock = |lists: Mutex<Lists>| lists.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(search.lists.into_iter().map(unlock).collect())
}

struct Search<'a> {
    nearest: &'a Nearest<'a>,
    /// For each block, those that it searches on its own.
    near: Vec<Vec<usize>>,
    lists: Vec<Mutex<Lists>>,
}

impl Search<'_> {
    fn lists(&self, block: usize) -> MutexGuard<'_, Lists> {
        self.lists[block].lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn one_way(&self, searcher: &mut Searcher<'_>, own: usize, other: usize) {
        let (queries, radii) = self.wanted(own, other);
        let pairs = Pairs { queries, block: other, radii: &radii, target_radii: None };
        let itself = |query| if own == other { Mask::of(query) } else { Mask::EMPTY };
        let hits = searcher.measure(pairs, |query, candidates| candidates - itself(query));
        self.offer(own, other, pairs_of(hits));
    }

    fn both_ways(&self, searcher: &mut Searcher<'_>, own: usize, other: usize) {
        let still_wanted = |from: usize, to: usize| {
            if self.near[from].contains(&to) {
                (Mask::EMPTY, [0.0; Mask::LANES])
            } else {
                self.wanted(from, to)
            }
        };
        let (ours, radii) = still_wanted(own, other);
        let (theirs, target_radii) = still_wanted(other, own);
        let queries = if theirs.is_empty() { ours } else { self.nearest.index.tree().lanes(own) };
        let pairs =
            Pairs { queries, block: other, radii: &radii, target_radii: Some(&target_radii) };
        let relevant = |query, lanes| if ours.contains(query) { lanes } else { lanes & theirs };
        let hits = searcher.measure(pairs, relevant);
        if !hits.queries().is_empty() {
            self.offer(own, other, pairs_of(hits).filter(|pair| ours.contains(pair.0)));
            let reversed = pairs_of(hits).map(|(query, target, reduced)| (target, query, reduced));
            self.offer(other, own, reversed.filter(|pair| theirs.contains(pair.0)));
        }
    }

    /// The lanes of one block that search another, and their radii.
    fn wanted(&self, from: usize, to: usize) -> (Mask, Radii) {
        let lists = self.lists(from);
        (lists.active(self.nearest, from, to), lists.radii)
    }

    /// Each of `pairs` has a lane of block `from`, one of block `to`, and their reduced distance.
    fn offer(&self, from: usize, to: usize, pairs: impl Iterator<Item = (usize, usize, f64)>) {
        let (mut lists, start) = (self.lists(from), self.nearest.index.tree().block(to).start);
        for (lane, target, reduced) in pairs {
            lists.offer(self.nearest, lane, start + target, reduced);
        }
    }
}

fn pairs_of(hits: &Hits) -> impl Iterator<Item = (usize, usize, f64)> {
    hits.queries().iter().flat_map(move |query| {
        hits.targets(query).iter().map(move |target| (query, target, hits.reduced(query, target)))
    })
}
