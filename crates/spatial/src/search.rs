//! The traversal that every search here is built on, for algorithms that need their own.
//!
//! The points of one block travel through the [`Tree`] together, near nodes first, each with its
//! own *reach*. A [`Visitor`] steers them, and is shown the pairs that are within reach. The order
//! of its visits depends on the points alone.

use rayon::prelude::*;
use types::{Cancelled, Monitor, SparseDistances};

pub use crate::forest::Forest;
use crate::index::Storage;
pub use crate::mask::Mask;
use crate::packet::Packet;
pub use crate::tree::{Node, Tree};
use crate::{Index, Space};

/// For each query, by lane, the greatest reduced distance that it cares about.
pub type Reach = [f64; Mask::LANES];

/// Steers one search.
pub trait Visitor {
    /// How far each query looks. It may shrink as the search goes on.
    fn reach(&self) -> &Reach;

    /// Those of `queries` that have something to gain under `node`, however near it is.
    fn wanting(&mut self, queries: Mask, node: Node) -> Mask;

    /// Those `candidates` in `block` that matter to `query`. This only saves work, where measuring
    /// is costly: the others may still be visited.
    fn relevant(&self, _query: usize, _block: usize, candidates: Mask) -> Mask {
        candidates
    }

    /// Receives the points of `block` that are within reach. A query finds itself too.
    fn visit(&mut self, block: usize, hits: &Hits);
}

/// The pairs that are within reach, between the queries and one block.
#[repr(C, align(64))]
pub struct Hits {
    pub(crate) reduced: [[f64; Mask::LANES]; Mask::LANES],
    pub(crate) targets: [Mask; Mask::LANES],
    pub(crate) queries: Mask,
}

impl Hits {
    pub(crate) fn new() -> Box<Self> {
        Box::new(Self {
            reduced: [[0.0; Mask::LANES]; Mask::LANES],
            targets: [Mask::EMPTY; Mask::LANES],
            queries: Mask::EMPTY,
        })
    }

    pub(crate) fn clear(&mut self) {
        self.queries = Mask::EMPTY;
    }

    #[inline]
    pub(crate) fn offer(&mut self, query: usize, target: usize, reduced: f64, reach: &Reach) {
        if reduced <= reach[query] {
            self.targets[query] = self.targets(query) | Mask::of(target);
            self.queries |= Mask::of(query);
            self.reduced[query][target] = reduced;
        }
    }

    /// The queries that found something.
    #[inline]
    pub fn queries(&self) -> Mask {
        self.queries
    }

    /// What one query found.
    #[inline]
    pub fn targets(&self, query: usize) -> Mask {
        if self.queries.contains(query) { self.targets[query] } else { Mask::EMPTY }
    }

    /// The reduced distance between a query and one of its [`targets`](Self::targets).
    #[inline]
    pub fn reduced(&self, query: usize, target: usize) -> f64 {
        self.reduced[query][target]
    }
}

/// One thread's room for searching an [`Index`].
pub struct Searcher<'i> {
    index: &'i Index<'i>,
    /// Cuts a search short, since one can take long. Whoever cancels must discard the result.
    monitor: &'i Monitor,
    packet: Packet<'i>,
    pending: Vec<(Node, Mask)>,
    hits: Box<Hits>,
}

impl Index<'_> {
    /// Calls `work` with each block's number and its entry of `items`, on the current rayon pool.
    #[doc(hidden)]
    pub fn for_each_block<T: Send>(
        &self,
        stage: (&Monitor, &'static str),
        items: impl IntoParallelIterator<Iter: IndexedParallelIterator<Item = T>>,
        work: impl Fn(&mut Searcher<'_>, usize, T) + Sync,
    ) -> Result<(), Cancelled> {
        let work =
            |searcher: &mut Searcher<'_>, (): &mut (), block, item| work(searcher, block, item);
        self.for_each_block_with(stage, items, || (), work)
    }

    /// As [`Self::for_each_block`], with some room that a thread keeps from block to block.
    pub(crate) fn for_each_block_with<T: Send, R>(
        &self,
        (monitor, stage): (&Monitor, &'static str),
        items: impl IntoParallelIterator<Iter: IndexedParallelIterator<Item = T>>,
        room: impl Fn() -> R + Sync,
        work: impl Fn(&mut Searcher<'_>, &mut R, usize, T) + Sync,
    ) -> Result<(), Cancelled> {
        // A tree search is too quick to be worth a task, or a report, of its own.
        let batch = if self.is_all_pairs() { 1 } else { 16 };
        let items = items.into_par_iter().enumerate();
        let stage = monitor.stage(stage, items.len() / batch);
        let tasks = items.with_min_len(batch).with_max_len(16 * batch);
        let prepare = || (Searcher::new(self, monitor), room());
        tasks.try_for_each_init(prepare, |(searcher, room), (block, item)| {
            work(searcher, room, block, item);
            if (block + 1) % batch == 0 { stage.advance(1) } else { monitor.check() }
        })
    }
}

impl<'i> Searcher<'i> {
    pub(crate) fn new(index: &'i Index<'i>, monitor: &'i Monitor) -> Self {
        Self { index, monitor, packet: Packet::new(index), pending: Vec::new(), hits: Hits::new() }
    }

    /// Searches the whole index for some of the points of `block`. All their hits in that block
    /// itself come first, in one visit.
    pub fn around(&mut self, block: usize, queries: Mask, visitor: &mut impl Visitor) {
        let tree = self.index.tree();
        let Some(mut node) = tree.root().filter(|_| !queries.is_empty()) else { return };
        self.packet.load_block(block);
        if let Storage::Sparse(list) = self.index.storage {
            self.pending.push((tree.leaf(block), queries));
            self.traverse(visitor);
            return self.follow_lists(list, block, queries, visitor);
        }
        while let Some([first, second]) = tree.halves(node) {
            let (own, other) =
                if block < first.blocks().end { (first, second) } else { (second, first) };
            self.pending.push((other, queries));
            node = own;
        }
        self.pending.push((node, queries));
        self.traverse(visitor);
    }

    /// Searches the whole index for up to a block of `rows` from another space.
    pub(crate) fn toward(&mut self, space: &Space<'_>, rows: &[u32], visitor: &mut impl Visitor) {
        self.packet.load_rows(space, rows);
        self.pending.extend(self.index.tree().root().map(|root| (root, Mask::below(rows.len()))));
        self.traverse(visitor);
    }

    fn traverse(&mut self, visitor: &mut impl Visitor) {
        let (tree, boxes) = (self.index.tree(), self.index.boxes());
        let mut box_tests = BoxTests { optional: self.index.is_all_pairs(), fruitless: 0 };
        while let Some((node, queries)) = self.pending.pop() {
            let mut queries = visitor.wanting(queries, node);
            if !queries.is_empty() && box_tests.is_due() {
                let reaching = self.packet.reaching(queries, visitor.reach(), node);
                box_tests.record(reaching != queries);
                queries = reaching;
            }
            if queries.is_empty() {
                continue;
            }
            if let Some(halves) = tree.halves(node) {
                let guide = &self.packet.guide;
                let [near, far] = boxes.map_or(halves, |all| all.nearer_first(node, halves, guide));
                self.pending.extend([(far, queries), (near, queries)]);
            } else if self.monitor.check().is_err() {
                self.pending.clear();
            } else {
                let block = node.blocks().start;
                let relevant = |query, candidates| visitor.relevant(query, block, candidates);
                self.packet.scan(queries, visitor.reach(), block, relevant, &mut self.hits);
                if !self.hits.queries.is_empty() {
                    visitor.visit(block, &self.hits);
                }
            }
        }
    }

    /// Sparse input names each point's neighbours, so other blocks need no search.
    fn follow_lists(
        &mut self,
        list: &SparseDistances,
        block: usize,
        queries: Mask,
        visitor: &mut impl Visitor,
    ) {
        let tree = self.index.tree();
        for query in queries.iter() {
            let own = tree.block(block);
            for (row, distance) in list.row(own.start + query).filter(|to| !own.contains(&to.0)) {
                let (block, target) = (row / Mask::LANES, row % Mask::LANES);
                self.hits.clear();
                self.hits.offer(query, target, distance, visitor.reach());
                let found = self.hits.queries;
                if !found.is_empty() && !visitor.wanting(found, tree.leaf(block)).is_empty() {
                    visitor.visit(block, &self.hits);
                }
            }
        }
    }
}

/// Where boxes rule nothing out, as in high dimension, they are only tried now and then.
struct BoxTests {
    optional: bool,
    fruitless: u32,
}

impl BoxTests {
    const PATIENCE: u32 = 16;

    #[inline]
    fn is_due(&mut self) -> bool {
        self.fruitless += u32::from(self.optional);
        self.fruitless < Self::PATIENCE || self.fruitless.is_multiple_of(Self::PATIENCE)
    }

    #[inline]
    fn record(&mut self, fruitful: bool) {
        if fruitful {
            self.fruitless = 0;
        }
    }
}
