//! The second stage: joins the groups of different blocks that have core points within `eps`.
//!
//! Threads share one union-find, and skip any pair that it already has in one set. Sets only grow,
//! so a stale answer costs a search but never loses a link. The sets end up as the connected
//! components of the core points, in whatever order they were joined.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use spatial::search::{Hits, Mask, Node, Radii, Tree, Visitor};
use spatial::union_find::ConcurrentUnionFind;
use types::Cancelled;

use crate::NONE;
use crate::core_points::PointTypes;
use crate::fit::Job;

/// A node's core points are not known to be in one set.
const MIXED: u32 = NONE - 1;

pub(crate) fn join(
    job: &Job<'_>,
    point_types: &[PointTypes],
    sets: &ConcurrentUnionFind,
) -> Result<(), Cancelled> {
    let cache = ComponentCache::new(job.index.tree(), point_types, sets);
    job.index.for_each_block(
        job.monitor,
        "joining clusters",
        point_types,
        |searcher, block, point_types| {
            searcher.around(block, point_types.core, &mut Linker::new(job, &cache, block));
        },
    )
}

/// Knows the nodes whose core points are all in one set, which a search from that set can skip.
/// That is what keeps the work near linear when `eps` is large.
struct ComponentCache<'a> {
    tree: &'a Tree,
    point_types: &'a [PointTypes],
    sets: &'a ConcurrentUnionFind,
    /// For each node, a core point that stands for all of them, [`MIXED`], or [`NONE`].
    members: Vec<AtomicU32>,
}

impl<'a> ComponentCache<'a> {
    fn new(tree: &'a Tree, point_types: &'a [PointTypes], sets: &'a ConcurrentUnionFind) -> Self {
        let mut cache = Self { tree, point_types, sets, members: Vec::new() };
        let members = tree.fold(|block| cache.of_block(block), |a, b| cache.of_both(a, b));
        cache.members = members.into_iter().map(AtomicU32::new).collect();
        cache
    }

    /// Sets only ever grow, so a node that was mixed is looked at again. A node is known to be in
    /// one set once both its children are.
    #[inline]
    fn common_member(&self, node: Node) -> u32 {
        let known = |node: Node| self.members[node.id()].load(Relaxed);
        if known(node) != MIXED {
            return known(node);
        }
        let common_member = match self.tree.children(node) {
            Some([first, second]) => self.of_both(known(first), known(second)),
            None => self.of_block(node.blocks().start),
        };
        if common_member != MIXED {
            self.members[node.id()].store(common_member, Relaxed);
        }
        common_member
    }

    fn of_block(&self, block: usize) -> u32 {
        let start = self.tree.block(block).start;
        let representatives =
            self.point_types[block].representatives.iter().map(|lane| (start + lane) as u32);
        representatives.fold(NONE, |a, b| self.of_both(a, b))
    }

    #[inline]
    fn of_both(&self, a: u32, b: u32) -> u32 {
        match (a, b) {
            (NONE, other) | (other, NONE) => other,
            (MIXED, _) | (_, MIXED) => MIXED,
            _ if self.sets.find(a) == self.sets.find(b) => a,
            _ => MIXED,
        }
    }
}

/// Joins one block's groups to those of earlier blocks. Later blocks will come to this one.
struct Linker<'a> {
    job: &'a Job<'a>,
    cache: &'a ComponentCache<'a>,
    block: usize,
    /// For each set that has core points in the block, one member and those lanes.
    groups: [(u32, Mask); Mask::LANES],
    group_count: usize,
}

impl<'a> Linker<'a> {
    fn new(job: &'a Job<'a>, cache: &'a ComponentCache<'a>, block: usize) -> Self {
        let PointTypes { core: mut ungrouped, representatives, .. } = cache.point_types[block];
        let start = cache.tree.block(block).start;
        let root = |lane| cache.sets.find((start + lane) as u32);
        let (mut groups, mut group_count) = ([(0, Mask::EMPTY); Mask::LANES], 0);
        while let Some(first) = ungrouped.first() {
            let member = root(first);
            let lanes = match representatives.len() {
                1 => ungrouped,
                _ => ungrouped.filter(|lane| root(lane) == member) | Mask::of(first),
            };
            groups[group_count] = (member, lanes);
            group_count += 1;
            ungrouped -= lanes;
        }
        Self { job, cache, block, groups, group_count }
    }

    fn groups_among(&self, queries: Mask) -> impl Iterator<Item = (u32, Mask)> {
        let groups = self.groups[..self.group_count].iter();
        groups.map(move |&(member, lanes)| (member, lanes & queries)).filter(|g| !g.1.is_empty())
    }
}

impl Visitor for Linker<'_> {
    fn radii(&self) -> &Radii {
        &self.job.radii
    }

    #[inline]
    fn active_queries(&mut self, queries: Mask, node: Node) -> Mask {
        if node.blocks().start >= self.block {
            return Mask::EMPTY;
        }
        match self.cache.common_member(node) {
            NONE => Mask::EMPTY,
            MIXED => queries,
            common_member => {
                let sets = self.cache.sets;
                let theirs = sets.find(common_member);
                let joined = self.groups_among(queries).filter(|g| sets.find(g.0) == theirs);
                let mut apart = queries;
                joined.for_each(|(_, lanes)| apart -= lanes);
                apart
            }
        }
    }

    fn relevant(&self, query: usize, block: usize, candidates: Mask) -> Mask {
        let ComponentCache { tree, point_types, sets, .. } = self.cache;
        let root = |block, lane| sets.find((tree.block(block).start + lane) as u32);
        let own = root(self.block, query);
        (candidates & point_types[block].core).filter(|target| root(block, target) != own)
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let PointTypes { core, representatives, .. } = self.cache.point_types[block];
        let start = self.cache.tree.block(block).start;
        let needed = if representatives.len() == 1 { 1 } else { Mask::LANES };
        for (member, lanes) in self.groups_among(hits.queries()) {
            let reached = lanes.iter().fold(Mask::EMPTY, |all, query| all | hits.targets(query));
            for target in (reached & core).iter().take(needed) {
                self.cache.sets.union(member, (start + target) as u32);
            }
        }
    }
}
