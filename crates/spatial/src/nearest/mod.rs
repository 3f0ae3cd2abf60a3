//! The search for the k nearest points to each query of a block.
//!
//! Whatever comes within a query's reach is noted without being ranked, and the list is thinned
//! out when it fills. For small k, a [`ladder`] keeps the reach tight in between.

mod ladder;

use fearless_simd::{Simd, dispatch};

use self::ladder::Rung;
use crate::search::{Hits, Mask, Node, Reach, Searcher, Visitor};
use crate::{Index, Space};

/// A point that was found.
#[derive(Clone, Copy, Default)]
pub(crate) struct Found {
    pub(crate) reduced: f64,
    pub(crate) position: u32,
}

/// What the searches for `k` neighbours in one index share.
pub(crate) struct Nearest<'i> {
    index: &'i Index<'i>,
    k: usize,
    /// For each node, the lowest row under it.
    lowest_rows: Vec<u32>,
    /// Has no rungs if `k` is large.
    empty_ladder: Vec<Rung>,
}

impl<'i> Nearest<'i> {
    /// `k` must be at least 1.
    pub(crate) fn new(index: &'i Index<'i>, k: usize) -> Self {
        let tree = index.tree();
        let lowest =
            |block| tree.rows()[tree.block(block)].iter().copied().fold(u32::MAX, u32::min);
        let empty_ladder = ladder::empty(k).unwrap_or_default();
        Self { index, k, lowest_rows: tree.fold(lowest, u32::min), empty_ladder }
    }

    /// One thread's room for searching.
    pub(crate) fn shortlists(&self) -> Shortlists<'_> {
        Shortlists {
            nearest: self,
            own_block: None,
            room: 2 * (self.k + Mask::LANES),
            found: Vec::new(),
            lens: [0; Mask::LANES],
            ladders: Vec::new(),
            reach: [f64::MAX; Mask::LANES],
            among_copies: Mask::EMPTY,
            last_rows: [0; Mask::LANES],
        }
    }

    #[inline]
    fn row(&self, found: Found) -> u32 {
        self.index.tree().rows()[found.position as usize]
    }

    /// The bits of the distance, which order as it does, and the row: the order of neighbours.
    #[inline]
    pub(crate) fn rank(&self, found: Found) -> (u64, u32) {
        (self.index.space.ruler.distance(found.reduced).to_bits(), self.row(found))
    }

    /// A reach that takes in every point as near as one at this reduced distance.
    #[inline]
    fn reach_to(&self, reduced: f64) -> f64 {
        let ruler = self.index.space.ruler;
        ruler.ceiling(ruler.distance(reduced))
    }

    /// Moves the first `count` by [rank](Self::rank) to the front, in any order, and returns them.
    #[inline]
    pub(crate) fn first<'l>(&self, list: &'l mut [Found], count: usize) -> &'l mut [Found] {
        if (1..list.len()).contains(&count) {
            let (_, last, rest) =
                list.select_nth_unstable_by_key(count - 1, |f| f.reduced.to_bits());
            let reach = self.reach_to(last.reduced);
            if rest.iter().any(|found| found.reduced <= reach) {
                list.select_nth_unstable_by_key(count - 1, |&found| self.rank(found));
            }
        }
        let len = count.min(list.len());
        &mut list[..len]
    }
}

/// The greatest reduced distance in a list.
#[inline]
pub(crate) fn furthest(list: &[Found]) -> f64 {
    f64::from_bits(list.iter().fold(0, |most, found| most.max(found.reduced.to_bits())))
}

/// The best points so far for each query.
pub(crate) struct Shortlists<'a> {
    nearest: &'a Nearest<'a>,
    own_block: Option<usize>,
    /// The length of each query's part of `found`.
    room: usize,
    found: Vec<Found>,
    lens: [usize; Mask::LANES],
    ladders: Vec<Rung>,
    reach: Reach,
    /// The queries with k points at distance 0, which only a row below `last_rows` can displace.
    among_copies: Mask,
    last_rows: [u32; Mask::LANES],
}

impl Shortlists<'_> {
    /// Finds the nearest other points to each point of `block`.
    pub(crate) fn search_around(&mut self, searcher: &mut Searcher<'_>, block: usize) {
        let lanes = self.nearest.index.tree().lanes(block);
        self.reset(lanes.len(), Some(block));
        searcher.around(block, lanes, self);
    }

    /// Finds the nearest points to some `rows` of another space.
    pub(crate) fn search_toward(
        &mut self,
        searcher: &mut Searcher<'_>,
        space: &Space<'_>,
        rows: &[u32],
    ) {
        self.reset(rows.len(), None);
        searcher.toward(space, rows, self);
    }

    fn reset(&mut self, queries: usize, own_block: Option<usize>) {
        self.own_block = own_block;
        self.found.resize(self.found.len().max(queries * self.room), Found::default());
        self.lens.fill(0);
        self.ladders.clear();
        (0..queries).for_each(|_| self.ladders.extend_from_slice(&self.nearest.empty_ladder));
        self.reach.fill(f64::MAX);
        self.among_copies = Mask::EMPTY;
    }

    /// The `k` nearest to `query` so far, or as many as there are, in any order.
    #[inline]
    pub(crate) fn of(&mut self, query: usize) -> &mut [Found] {
        let list = &mut self.found[query * self.room..][..self.lens[query]];
        let mut len = 0;
        for next in 0..list.len() {
            let found = list[next];
            list[len] = found;
            len += usize::from(found.reduced <= self.reach[query]);
        }
        let kept = self.nearest.first(&mut list[..len], self.nearest.k);
        self.lens[query] = kept.len();
        kept
    }

    #[inline(never)]
    fn thin_out(&mut self, query: usize) {
        let nearest = self.nearest;
        let list = self.of(query);
        let (reduced, last_row) = (furthest(list), list.iter().map(|&f| nearest.row(f)).max());
        self.reach[query] = nearest.reach_to(reduced);
        if let (0.0, Some(row)) = (reduced, last_row) {
            self.among_copies |= Mask::of(query);
            self.last_rows[query] = row;
        }
    }

    #[inline(always)]
    fn note<S: Simd>(&mut self, simd: S, block: usize, hits: &Hits) {
        let Nearest { index, k, empty_ladder, .. } = self.nearest;
        let (start, rungs) = (index.tree().block(block).start, empty_ladder.len());
        let is_own = self.own_block == Some(block);
        for query in hits.queries().iter() {
            let targets = hits.targets(query) - if is_own { Mask::of(query) } else { Mask::EMPTY };
            let before = self.lens[query];
            let len = before + targets.len();
            self.lens[query] = len;
            let slots = self.found[query * self.room..][before..len].iter_mut();
            let noted = slots.zip(targets.iter()).map(|(slot, target)| {
                let reduced = hits.reduced(query, target);
                *slot = Found { reduced, position: (start + target) as u32 };
                reduced
            });
            let is_due = if rungs > 0 {
                let kth = ladder::extend(simd, &mut self.ladders[query * rungs..][..rungs], noted);
                self.reach[query] = self.nearest.reach_to(kth);
                kth == 0.0
            } else {
                noted.for_each(drop);
                len >= *k && (before < *k || self.among_copies.contains(query))
            };
            if is_due || len + Mask::LANES > self.room {
                self.thin_out(query);
            }
        }
    }
}

impl Visitor for Shortlists<'_> {
    fn reach(&self) -> &Reach {
        &self.reach
    }

    #[inline]
    fn wanting(&mut self, queries: Mask, node: Node) -> Mask {
        let is_settled = |query| self.last_rows[query] < self.nearest.lowest_rows[node.id()];
        queries - (queries & self.among_copies).filter(is_settled)
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        dispatch!(self.nearest.index.kernels.level, simd => self.note(simd, block, hits));
    }
}
