//! The search for the k nearest points to each query of a block.
//!
//! Every point within a query's radius is appended to its list of candidates, unsorted. When the
//! list fills, it is pruned to the k nearest, and the radius shrinks to the k-th. For small k, a
//! sorted [`top_k`] of the distances keeps the radius tight in between. The radius always takes in
//! the points that tie with the k-th, so the lowest rows win whatever order they are found in.

mod symmetric;
mod top_k;

use fearless_simd::{Simd, dispatch};
use types::{Cancelled, Monitor};

use self::top_k::Slots;
use crate::index::Storage;
use crate::neighbours::{Entry, Queries};
use crate::search::{Hits, Mask, Node, Radii, Searcher, Visitor};
use crate::{Index, check_memory};

/// A point that may be among a query's nearest.
#[derive(Clone, Copy, Default)]
pub(crate) struct Candidate {
    pub(crate) reduced: f64,
    pub(crate) position: u32,
}

/// What the searches for `k` neighbours in one index share.
pub(crate) struct Nearest<'i> {
    index: &'i Index<'i>,
    k: usize,
    /// For each node, the lowest row under it.
    lowest_rows: Vec<u32>,
    /// Has no slots if `k` is large.
    empty_top_k: Vec<Slots>,
    /// The lists of each block, if they were found all at once.
    known: Option<Vec<symmetric::Lists>>,
}

impl<'i> Nearest<'i> {
    /// `k` must be at least 1. Where it is faster to search for all `queries` at once, this does.
    pub(crate) fn new(
        index: &'i Index<'i>,
        queries: &Queries<'_>,
        k: usize,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let tree = index.tree();
        let lowest =
            |block| tree.rows()[tree.block(block)].iter().copied().fold(u32::MAX, u32::min);
        let empty_top_k = top_k::empty(k).unwrap_or_default();
        let lowest_rows = tree.fold(lowest, u32::min);
        let mut nearest = Self { index, k, lowest_rows, empty_top_k, known: None };
        if let (Storage::Cascade(cascade), Queries::Own(_)) = (&index.storage, queries)
            && index.reaches_most_blocks
            && k <= symmetric::MAX_K
            && check_memory(index.space.len(), k, 2 * size_of::<Candidate>()).is_ok()
        {
            nearest.known = Some(symmetric::search(&nearest, cascade, monitor)?);
        }
        Ok(nearest)
    }

    /// The memory that all threads' [candidate lists](Self::candidate_lists) take together.
    pub(crate) fn scratch_bytes(queries: usize, k: usize) -> f64 {
        let lists = queries.min(rayon::current_num_threads() * Mask::LANES);
        lists as f64 * Self::capacity(k) as f64 * size_of::<Candidate>() as f64
    }

    /// A list has room for as many again as it keeps, so that it is seldom pruned.
    fn capacity(k: usize) -> usize {
        2 * (k + Mask::LANES)
    }

    /// One thread's scratch space for searching.
    pub(crate) fn candidate_lists(&self) -> CandidateLists<'_> {
        CandidateLists {
            nearest: self,
            own_block: None,
            capacity: Self::capacity(self.k),
            found: Vec::new(),
            lens: [0; Mask::LANES],
            top_ks: Vec::new(),
            radii: [f64::MAX; Mask::LANES],
            among_duplicates: Mask::EMPTY,
            last_rows: [0; Mask::LANES],
        }
    }

    #[inline]
    fn row(&self, found: Candidate) -> u32 {
        self.index.tree().rows()[found.position as usize]
    }

    /// The distance and the row, which set the order of neighbours.
    #[inline]
    pub(crate) fn entry(&self, found: Candidate) -> Entry {
        Entry::new(self.index.space.reduction.distance(found.reduced), self.row(found))
    }

    /// A radius that takes in every point as near as one at this reduced distance.
    #[inline]
    fn radius_to(&self, reduced: f64) -> f64 {
        let reduction = &self.index.space.reduction;
        reduction.upper_bound(reduction.distance(reduced))
    }

    /// Moves the first `count` by [entry](Self::entry) to the front, in any order, and returns
    /// them.
    #[inline]
    pub(crate) fn first<'l>(&self, list: &'l mut [Candidate], count: usize) -> &'l mut [Candidate] {
        if (1..list.len()).contains(&count) {
            let (_, last, rest) =
                list.select_nth_unstable_by_key(count - 1, |f| f.reduced.to_bits());
            let radius = self.radius_to(last.reduced);
            if rest.iter().any(|found| found.reduced <= radius) {
                list.select_nth_unstable_by_key(count - 1, |&found| self.entry(found));
            }
        }
        let len = count.min(list.len());
        &mut list[..len]
    }
}

/// The greatest reduced distance in a list.
#[inline]
pub(crate) fn furthest(list: &[Candidate]) -> f64 {
    f64::from_bits(list.iter().fold(0, |most, found| most.max(found.reduced.to_bits())))
}

/// The best points so far for each query.
pub(crate) struct CandidateLists<'a> {
    nearest: &'a Nearest<'a>,
    own_block: Option<usize>,
    /// The length of each query's part of `found`.
    capacity: usize,
    found: Vec<Candidate>,
    lens: [usize; Mask::LANES],
    top_ks: Vec<Slots>,
    radii: Radii,
    /// The queries with k points at distance 0, which only a row below `last_rows` can displace.
    among_duplicates: Mask,
    last_rows: [u32; Mask::LANES],
}

impl CandidateLists<'_> {
    /// Finds the nearest points to each of the `queries` in `block`.
    pub(crate) fn search(
        &mut self,
        searcher: &mut Searcher<'_>,
        queries: &Queries<'_>,
        block: usize,
    ) {
        let len = queries.blocks().block(block).len();
        self.reset(len, queries.own_block(block));
        let Some(known) = &self.nearest.known else { return queries.search(searcher, block, self) };
        for query in 0..len {
            let list = known[block].of(query);
            self.found[query * self.capacity..][..list.len()].copy_from_slice(list);
            self.lens[query] = list.len();
        }
    }

    fn reset(&mut self, queries: usize, own_block: Option<usize>) {
        self.own_block = own_block;
        self.found.resize(self.found.len().max(queries * self.capacity), Candidate::default());
        self.lens.fill(0);
        self.top_ks.clear();
        (0..queries).for_each(|_| self.top_ks.extend_from_slice(&self.nearest.empty_top_k));
        self.radii.fill(f64::MAX);
        self.among_duplicates = Mask::EMPTY;
    }

    /// The `k` nearest to `query` so far, or as many as there are, in any order.
    #[inline]
    pub(crate) fn of(&mut self, query: usize) -> &mut [Candidate] {
        let list = &mut self.found[query * self.capacity..][..self.lens[query]];
        let mut len = 0;
        for next in 0..list.len() {
            let found = list[next];
            list[len] = found;
            len += usize::from(found.reduced <= self.radii[query]);
        }
        let kept = self.nearest.first(&mut list[..len], self.nearest.k);
        self.lens[query] = kept.len();
        kept
    }

    #[inline(never)]
    fn prune(&mut self, query: usize) {
        let nearest = self.nearest;
        let list = self.of(query);
        let (reduced, last_row) = (furthest(list), list.iter().map(|&f| nearest.row(f)).max());
        self.radii[query] = nearest.radius_to(reduced);
        if let (0.0, Some(row)) = (reduced, last_row) {
            self.among_duplicates |= Mask::of(query);
            self.last_rows[query] = row;
        }
    }

    #[inline(always)]
    fn append<S: Simd>(&mut self, simd: S, block: usize, hits: &Hits) {
        let Nearest { index, k, empty_top_k, .. } = self.nearest;
        let (start, vectors) = (index.tree().block(block).start, empty_top_k.len());
        let is_own = self.own_block == Some(block);
        for query in hits.queries().iter() {
            let targets = hits.targets(query) - if is_own { Mask::of(query) } else { Mask::EMPTY };
            let before = self.lens[query];
            let len = before + targets.len();
            self.lens[query] = len;
            let slots = self.found[query * self.capacity..][before..len].iter_mut();
            let appended = slots.zip(targets.iter()).map(|(slot, target)| {
                let reduced = hits.reduced(query, target);
                *slot = Candidate { reduced, position: (start + target) as u32 };
                reduced
            });
            let should_prune = if vectors > 0 {
                let kth =
                    top_k::extend(simd, &mut self.top_ks[query * vectors..][..vectors], appended);
                self.radii[query] = self.nearest.radius_to(kth);
                kth == 0.0
            } else {
                appended.for_each(drop);
                len >= *k && (before < *k || self.among_duplicates.contains(query))
            };
            if should_prune || len + Mask::LANES > self.capacity {
                self.prune(query);
            }
        }
    }
}

impl Visitor for CandidateLists<'_> {
    fn radii(&self) -> &Radii {
        &self.radii
    }

    #[inline]
    fn active_queries(&mut self, queries: Mask, node: Node) -> Mask {
        let is_settled = |query| self.last_rows[query] < self.nearest.lowest_rows[node.id()];
        queries - (queries & self.among_duplicates).filter(is_settled)
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        dispatch!(self.nearest.index.kernels.level, simd => self.append(simd, block, hits));
    }
}
