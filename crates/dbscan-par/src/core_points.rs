//! The first stage: finds the core points, and groups those that are connected within a block.
//!
//! A point counts its neighbours only until it has `min_samples`, and no list of them is kept. Its
//! own block is always measured in full. That is enough to connect the core points there, so the
//! next stage only has to compare groups of different blocks.

use rayon::prelude::*;
use spatial::search::{Hits, Mask, Node, Radii, Visitor};
use spatial::union_find::ConcurrentUnionFind;
use types::Cancelled;

use crate::fit::Job;
use crate::{NONE, dense_cells};

/// What the points of one block are.
#[derive(Clone, Copy, Default)]
pub(crate) struct PointTypes {
    pub(crate) core: Mask,
    /// One core point from each group that is connected within the block.
    pub(crate) representatives: Mask,
    /// The other points that have a neighbour, and so may be border points.
    pub(crate) border_candidates: Mask,
}

/// The point types in each block, and a union-find in which each group is a set.
pub(crate) fn find(job: &Job<'_>) -> Result<(Vec<PointTypes>, ConcurrentUnionFind), Cancelled> {
    let tree = job.index.tree();
    let mut point_types = vec![PointTypes::default(); tree.block_count()];
    let mut parents = vec![0; tree.rows().len()];
    let blocks = (&mut point_types, tree.split(&mut parents, 1), dense_cells::cell_starts(job))
        .into_par_iter();
    job.index.for_each_block(
        job.monitor,
        "finding core points",
        blocks,
        |searcher, block, (point_types, parents, cell_start)| {
            let lanes = tree.lanes(block);
            if cell_start != NONE {
                parents.fill(cell_start);
                *point_types = PointTypes {
                    core: lanes,
                    representatives: Mask::of(0),
                    border_candidates: Mask::EMPTY,
                };
                return;
            }
            let mut counter = NeighbourCounter::new(job, block);
            searcher.around(block, lanes, &mut counter);
            *point_types = counter.point_types(parents);
        },
    )?;
    Ok((point_types, ConcurrentUnionFind::new(parents)))
}

/// Counts the neighbours of one block's points, each until it has enough.
struct NeighbourCounter<'a> {
    job: &'a Job<'a>,
    block: usize,
    counts: [u64; Mask::LANES],
    core: Mask,
    has_neighbour: Mask,
    /// Each point's neighbours in its own block.
    neighbours_in_block: [Mask; Mask::LANES],
}

impl<'a> NeighbourCounter<'a> {
    fn new(job: &'a Job<'a>, block: usize) -> Self {
        let (counts, neighbours_in_block) = ([0; Mask::LANES], [Mask::EMPTY; Mask::LANES]);
        Self {
            job,
            block,
            counts,
            core: Mask::EMPTY,
            has_neighbour: Mask::EMPTY,
            neighbours_in_block,
        }
    }

    /// Also makes each core point's representative its parent.
    fn point_types(&self, parents: &mut [u32]) -> PointTypes {
        let start = self.job.index.tree().block(self.block).start;
        let (mut ungrouped, mut representatives) = (self.core, Mask::EMPTY);
        while let Some(representative) = ungrouped.first() {
            representatives |= Mask::of(representative);
            let mut frontier = Mask::of(representative);
            while !frontier.is_empty() {
                ungrouped -= frontier;
                let mut reached = Mask::EMPTY;
                for lane in frontier.iter() {
                    parents[lane] = (start + representative) as u32;
                    reached |= self.neighbours_in_block[lane];
                }
                frontier = reached & ungrouped;
            }
        }
        PointTypes {
            core: self.core,
            representatives,
            border_candidates: self.has_neighbour - self.core,
        }
    }
}

impl Visitor for NeighbourCounter<'_> {
    fn radii(&self) -> &Radii {
        &self.job.radii
    }

    fn active_queries(&mut self, queries: Mask, _: Node) -> Mask {
        queries - self.core
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let (weights, start) = (self.job.weights, self.job.index.tree().block(block).start);
        self.core |= hits.queries().filter(|query| {
            let count = &mut self.counts[query];
            *count = count.saturating_add(weights.of(start, hits.targets(query)));
            *count >= weights.threshold
        });
        if block == self.block {
            for query in hits.queries().iter() {
                self.neighbours_in_block[query] = hits.targets(query);
            }
            self.has_neighbour =
                hits.queries().filter(|query| self.neighbours_in_block[query] != Mask::of(query));
        } else {
            self.has_neighbour |= hits.queries();
        }
    }
}
