//! The second stage: joins the groups of different blocks that have core points within `eps`.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use spatial::search::{Forest, Hits, Mask, Node, Reach, Tree, Visitor};
use types::Cancelled;

use crate::NOWHERE;
use crate::cores::Roles;
use crate::fit::Job;

/// A node's core points are not known to be in one set.
const DIVIDED: u32 = NOWHERE - 1;

pub(crate) fn join(job: &Job<'_>, roles: &[Roles], forest: &Forest) -> Result<(), Cancelled> {
    let unity = Unity::new(job.index.tree(), roles, forest);
    job.index.for_each_block((job.monitor, "joining clusters"), roles, |searcher, block, roles| {
        searcher.around(block, roles.core, &mut Linker::new(job, &unity, block));
    })
}

/// Knows the nodes whose core points are all in one set, which a search from that set can skip.
/// That is what keeps the work near linear when `eps` is large.
struct Unity<'a> {
    tree: &'a Tree,
    roles: &'a [Roles],
    forest: &'a Forest,
    /// For each node, a core point that stands for all of them, [`DIVIDED`], or [`NOWHERE`].
    delegates: Vec<AtomicU32>,
}

impl<'a> Unity<'a> {
    fn new(tree: &'a Tree, roles: &'a [Roles], forest: &'a Forest) -> Self {
        let mut unity = Self { tree, roles, forest, delegates: Vec::new() };
        let delegates = tree.fold(|block| unity.of_block(block), |a, b| unity.of_both(a, b));
        unity.delegates = delegates.into_iter().map(AtomicU32::new).collect();
        unity
    }

    /// Sets only ever grow, so a node that was divided is looked at again, and unity spreads up
    /// the tree a level at a time.
    #[inline]
    fn delegate(&self, node: Node) -> u32 {
        let known = |node: Node| self.delegates[node.id()].load(Relaxed);
        if known(node) != DIVIDED {
            return known(node);
        }
        let delegate = match self.tree.halves(node) {
            Some([first, second]) => self.of_both(known(first), known(second)),
            None => self.of_block(node.blocks().start),
        };
        if delegate != DIVIDED {
            self.delegates[node.id()].store(delegate, Relaxed);
        }
        delegate
    }

    fn of_block(&self, block: usize) -> u32 {
        let start = self.tree.block(block).start;
        let leaders = self.roles[block].leaders.iter().map(|lane| (start + lane) as u32);
        leaders.fold(NOWHERE, |a, b| self.of_both(a, b))
    }

    #[inline]
    fn of_both(&self, a: u32, b: u32) -> u32 {
        match (a, b) {
            (NOWHERE, other) | (other, NOWHERE) => other,
            (DIVIDED, _) | (_, DIVIDED) => DIVIDED,
            _ if self.forest.root(a) == self.forest.root(b) => a,
            _ => DIVIDED,
        }
    }
}

/// Joins one block's groups to those of earlier blocks. Later blocks will come to this one.
struct Linker<'a> {
    job: &'a Job<'a>,
    unity: &'a Unity<'a>,
    block: usize,
    /// For each set that has core points in the block, one member and those lanes.
    groups: [(u32, Mask); Mask::LANES],
    group_count: usize,
}

impl<'a> Linker<'a> {
    fn new(job: &'a Job<'a>, unity: &'a Unity<'a>, block: usize) -> Self {
        let Roles { core: mut ungrouped, leaders, .. } = unity.roles[block];
        let start = unity.tree.block(block).start;
        let root = |lane| unity.forest.root((start + lane) as u32);
        let (mut groups, mut group_count) = ([(0, Mask::EMPTY); Mask::LANES], 0);
        while let Some(first) = ungrouped.first() {
            let member = root(first);
            let lanes = match leaders.len() {
                1 => ungrouped,
                _ => ungrouped.filter(|lane| root(lane) == member) | Mask::of(first),
            };
            groups[group_count] = (member, lanes);
            group_count += 1;
            ungrouped -= lanes;
        }
        Self { job, unity, block, groups, group_count }
    }

    fn groups_among(&self, queries: Mask) -> impl Iterator<Item = (u32, Mask)> {
        let groups = self.groups[..self.group_count].iter();
        groups.map(move |&(member, lanes)| (member, lanes & queries)).filter(|g| !g.1.is_empty())
    }
}

impl Visitor for Linker<'_> {
    fn reach(&self) -> &Reach {
        &self.job.reach
    }

    #[inline]
    fn wanting(&mut self, queries: Mask, node: Node) -> Mask {
        if node.blocks().start >= self.block {
            return Mask::EMPTY;
        }
        match self.unity.delegate(node) {
            NOWHERE => Mask::EMPTY,
            DIVIDED => queries,
            delegate => {
                let forest = self.unity.forest;
                let theirs = forest.root(delegate);
                let joined = self.groups_among(queries).filter(|g| forest.root(g.0) == theirs);
                joined.fold(queries, |apart, (_, lanes)| apart - lanes)
            }
        }
    }

    fn relevant(&self, query: usize, block: usize, candidates: Mask) -> Mask {
        let Unity { tree, roles, forest, .. } = self.unity;
        let root = |block, lane| forest.root((tree.block(block).start + lane) as u32);
        let own = root(self.block, query);
        (candidates & roles[block].core).filter(|target| root(block, target) != own)
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let Roles { core, leaders, .. } = self.unity.roles[block];
        let start = self.unity.tree.block(block).start;
        let needed = if leaders.len() == 1 { 1 } else { Mask::LANES };
        for (member, lanes) in self.groups_among(hits.queries()) {
            let reached = lanes.iter().fold(Mask::EMPTY, |all, query| all | hits.targets(query));
            for target in (reached & core).iter().take(needed) {
                self.unity.forest.join(member, (start + target) as u32);
            }
        }
    }
}
