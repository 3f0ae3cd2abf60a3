//! The first stage: finds the core points, and groups those that are connected within a block.

use rayon::prelude::*;
use spatial::search::{Forest, Hits, Mask, Node, Reach, Visitor};
use types::Cancelled;

use crate::fit::Job;
use crate::{NOWHERE, cells};

/// What the points of one block are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Roles {
    pub(crate) core: Mask,
    /// One core point from each group that is connected within the block.
    pub(crate) leaders: Mask,
    /// The other points that have a neighbour, and so may be border points.
    pub(crate) fringe: Mask,
}

/// The roles in each block, and a forest in which each group is a tree.
pub(crate) fn find(job: &Job<'_>) -> Result<(Vec<Roles>, Forest), Cancelled> {
    let tree = job.index.tree();
    let mut roles = vec![Roles::default(); tree.block_count()];
    let mut parents = vec![0; tree.rows().len()];
    let blocks = (&mut roles, tree.split(&mut parents, 1), cells::anchors(job)).into_par_iter();
    let stage = (job.monitor, "finding core points");
    job.index.for_each_block(stage, blocks, |searcher, block, (roles, parents, anchor)| {
        let lanes = tree.lanes(block);
        if anchor != NOWHERE {
            parents.fill(anchor);
            *roles = Roles { core: lanes, leaders: Mask::of(0), fringe: Mask::EMPTY };
            return;
        }
        let mut census = Census::new(job, block);
        searcher.around(block, lanes, &mut census);
        *roles = census.roles(parents);
    })?;
    Ok((roles, Forest::new(parents)))
}

/// Counts the neighbours of one block's points, each until it has enough.
struct Census<'a> {
    job: &'a Job<'a>,
    block: usize,
    tallies: [u64; Mask::LANES],
    core: Mask,
    accompanied: Mask,
    /// Each point's neighbours in its own block.
    at_home: [Mask; Mask::LANES],
}

impl<'a> Census<'a> {
    fn new(job: &'a Job<'a>, block: usize) -> Self {
        let (tallies, at_home) = ([0; Mask::LANES], [Mask::EMPTY; Mask::LANES]);
        Self { job, block, tallies, core: Mask::EMPTY, accompanied: Mask::EMPTY, at_home }
    }

    /// Also makes each core point's leader its parent.
    fn roles(&self, parents: &mut [u32]) -> Roles {
        let start = self.job.index.tree().block(self.block).start;
        let (mut ungrouped, mut leaders) = (self.core, Mask::EMPTY);
        while let Some(leader) = ungrouped.first() {
            leaders |= Mask::of(leader);
            let mut newest = Mask::of(leader);
            while !newest.is_empty() {
                ungrouped -= newest;
                let mut reached = Mask::EMPTY;
                for lane in newest.iter() {
                    parents[lane] = (start + leader) as u32;
                    reached |= self.at_home[lane];
                }
                newest = reached & ungrouped;
            }
        }
        Roles { core: self.core, leaders, fringe: self.accompanied - self.core }
    }
}

impl Visitor for Census<'_> {
    fn reach(&self) -> &Reach {
        &self.job.reach
    }

    fn wanting(&mut self, queries: Mask, _: Node) -> Mask {
        queries - self.core
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let (weights, start) = (self.job.weights, self.job.index.tree().block(block).start);
        self.core |= hits.queries().filter(|query| {
            let tally = &mut self.tallies[query];
            *tally = tally.saturating_add(weights.of(start, hits.targets(query)));
            *tally >= weights.threshold
        });
        if block == self.block {
            hits.queries().iter().for_each(|query| self.at_home[query] = hits.targets(query));
            self.accompanied =
                hits.queries().filter(|query| self.at_home[query] != Mask::of(query));
        } else {
            self.accompanied |= hits.queries();
        }
    }
}
