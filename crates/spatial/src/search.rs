//! The traversal that every search here is built on, for algorithms that need their own.
//!
//! A block of queries descends the [`Tree`] together, near nodes first, and each query has its own
//! radius. A query drops out under a node whose box is beyond its radius, or that the [`Visitor`]
//! prunes for it. At a leaf, the visitor receives the pairs that are within the radius. The order
//! of its visits depends on the points alone, so ties are settled alike on any number of threads.

use rayon::prelude::*;
use types::{Cancelled, Monitor, SparseDistances};

use crate::cascade::Pairs;
use crate::forecast::Forecast;
use crate::index::Storage;
pub use crate::mask::Mask;
use crate::query_block::QueryBlock;
pub use crate::tree::{Node, Tree};
use crate::{Index, Space};

/// For each query, by lane, the greatest reduced distance that it cares about.
pub type Radii = [f64; Mask::LANES];

/// Prunes one search, and receives what it finds.
pub trait Visitor {
    /// The radius of each query. It may shrink as the search goes on.
    fn radii(&self) -> &Radii;

    /// Those of `queries` that still need to search under `node`, however near it is.
    fn active_queries(&mut self, queries: Mask, node: Node) -> Mask;

    /// Those `candidates` in `block` that matter to `query`. This only saves work, where measuring
    /// is costly: the others may still be visited.
    fn relevant(&self, _query: usize, _block: usize, candidates: Mask) -> Mask {
        candidates
    }

    /// Receives the points of `block` that are within the radius. A query finds itself too.
    fn visit(&mut self, block: usize, hits: &Hits);
}

/// The pairs that are within the radius, between the queries and one block.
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
    pub(crate) fn offer(&mut self, query: usize, target: usize, reduced: f64, radii: &Radii) {
        if reduced <= radii[query] {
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

/// One thread's scratch space for searching an [`Index`].
pub struct Searcher<'i> {
    index: &'i Index<'i>,
    /// Cuts a search short, since one can take long. Whoever cancels must discard the result.
    monitor: &'i Monitor,
    queries: QueryBlock<'i>,
    pending: Vec<(Node, Mask)>,
    hits: Box<Hits>,
}

impl Index<'_> {
    /// Calls `work` with each block's number and its entry of `items`, on the current rayon pool.
    #[doc(hidden)]
    pub fn for_each_block<T: Send>(
        &self,
        monitor: &Monitor,
        stage: &'static str,
        items: impl IntoParallelIterator<Iter: IndexedParallelIterator<Item = T>>,
        work: impl Fn(&mut Searcher<'_>, usize, T) + Sync,
    ) -> Result<(), Cancelled> {
        let work =
            |searcher: &mut Searcher<'_>, (): &mut (), block, item| work(searcher, block, item);
        self.for_each_block_with(monitor, stage, items, || (), work)
    }

    /// As [`Self::for_each_block`], with scratch space that a thread keeps from block to block.
    pub(crate) fn for_each_block_with<T: Send, R>(
        &self,
        monitor: &Monitor,
        stage: &'static str,
        items: impl IntoParallelIterator<Iter: IndexedParallelIterator<Item = T>>,
        scratch: impl Fn() -> R + Sync,
        work: impl Fn(&mut Searcher<'_>, &mut R, usize, T) + Sync,
    ) -> Result<(), Cancelled> {
        // A tree search is too quick to be worth a task, or a report, of its own.
        let batch = if self.is_all_pairs() { 1 } else { 16 };
        let items = items.into_par_iter().enumerate();
        let stage = monitor.stage(stage, items.len() / batch);
        let is_high_dimensional = self.space.dim() >= crate::method::MIN_FILTER_DIM;
        let forecast = is_high_dimensional.then(|| Forecast::new(items.len()));
        let tasks = items.with_min_len(batch).with_max_len(16 * batch);
        let prepare = || (Searcher::new(self, monitor), scratch());
        tasks.try_for_each_init(prepare, |(searcher, scratch), (block, item)| {
            work(searcher, scratch, block, item);
            if let Some(forecast) = &forecast {
                forecast.advance();
            }
            if (block + 1) % batch == 0 { stage.advance(1) } else { monitor.check() }
        })
    }
}

impl<'i> Searcher<'i> {
    pub(crate) fn new(index: &'i Index<'i>, monitor: &'i Monitor) -> Self {
        Self {
            index,
            monitor,
            queries: QueryBlock::new(index),
            pending: Vec::new(),
            hits: Hits::new(),
        }
    }

    /// Searches the whole index for some of the points of `block`. All their hits in that block
    /// itself come first, in one visit.
    pub fn around(&mut self, block: usize, queries: Mask, visitor: &mut impl Visitor) {
        let tree = self.index.tree();
        let Some(mut node) = tree.root().filter(|_| !queries.is_empty()) else { return };
        self.queries.load_block(block);
        if let Storage::Sparse(list) = self.index.storage {
            self.pending.push((tree.leaf(block), queries));
            self.traverse(visitor);
            return self.follow_lists(list, block, queries, visitor);
        }
        while let Some([first, second]) = tree.children(node) {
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
        self.queries.load_rows(space, rows);
        self.pending.extend(self.index.tree().root().map(|root| (root, Mask::below(rows.len()))));
        self.traverse(visitor);
    }

    /// Searches a cascade from its first block to its last, for some of its own `rows`. `block` is
    /// the one that they make up, if they do.
    pub(crate) fn in_order(
        &mut self,
        rows: &[u32],
        block: Option<usize>,
        queries: Mask,
        visitor: &mut impl Visitor,
    ) {
        self.queries.load_own_rows(rows, block);
        self.pending.extend(self.index.tree().root().map(|root| (root, queries)));
        self.traverse(visitor);
    }

    /// Takes a block as the queries for [`Self::measure`].
    pub(crate) fn load_block(&mut self, block: usize) {
        self.queries.load_block(block);
    }

    /// Measures at least the `relevant` ones of some `pairs`, with no traversal. The index must be
    /// a cascade.
    pub(crate) fn measure(
        &mut self,
        pairs: Pairs<'_>,
        relevant: impl Fn(usize, Mask) -> Mask,
    ) -> &Hits {
        self.queries.sift(pairs, &relevant, &[f64::MAX; Mask::LANES], &mut self.hits);
        &self.hits
    }

    fn traverse(&mut self, visitor: &mut impl Visitor) {
        let tree = self.index.tree();
        let mut box_tests = BoxTests { optional: self.index.is_all_pairs(), since_pruning: 0 };
        while let Some((node, queries)) = self.pending.pop() {
            let mut queries = visitor.active_queries(queries, node);
            if !queries.is_empty() && box_tests.should_test() {
                let overlapping = self.queries.test_box(queries, visitor.radii(), node);
                box_tests.record(overlapping != queries);
                queries = overlapping;
            }
            if queries.is_empty() {
                continue;
            }
            if let Some(children) = tree.children(node) {
                let [near, far] = self.queries.nearer_first(node, children);
                self.pending.extend([(far, queries), (near, queries)]);
            } else if self.monitor.check().is_err() {
                self.pending.clear();
            } else {
                let block = node.blocks().start;
                let relevant = |query, candidates| visitor.relevant(query, block, candidates);
                self.queries.scan(queries, visitor.radii(), block, relevant, &mut self.hits);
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
                self.hits.offer(query, target, distance, visitor.radii());
                let found = self.hits.queries;
                if !found.is_empty() && !visitor.active_queries(found, tree.leaf(block)).is_empty()
                {
                    visitor.visit(block, &self.hits);
                }
            }
        }
    }
}

/// Where boxes rule nothing out, as in high dimension, they are only tried now and then.
struct BoxTests {
    optional: bool,
    since_pruning: u32,
}

impl BoxTests {
    const INTERVAL: u32 = 16;

    #[inline]
    fn should_test(&mut self) -> bool {
        self.since_pruning += u32::from(self.optional);
        self.since_pruning < Self::INTERVAL || self.since_pruning.is_multiple_of(Self::INTERVAL)
    }

    #[inline]
    fn record(&mut self, has_pruned: bool) {
        if has_pruned {
            self.since_pruning = 0;
        }
    }
}
