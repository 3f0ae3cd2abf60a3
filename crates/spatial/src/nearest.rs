//! The search for the k nearest points to each query of a block.

use crate::ruler::Ruler;
use crate::search::{Hits, Mask, Node, Reach, Searcher, Tree, Visitor};
use crate::{Index, Space};

/// Up to this many neighbours are kept sorted as they come; more are thinned out in batches.
const MAX_SORTED: usize = 48;

/// A point that was found. These order by distance, then by row.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Found(u128);

impl Found {
    #[inline]
    fn new(distance: f64, row: u32, position: usize) -> Self {
        // Distances are not negative, so their bits order as they do.
        Self(u128::from(distance.to_bits()) << 64 | u128::from(row) << 32 | position as u128)
    }

    #[inline]
    pub(crate) fn distance(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }

    #[inline]
    pub(crate) fn row(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub(crate) fn position(self) -> u32 {
        self.0 as u32
    }
}

const NOBODY: Found = Found(u128::MAX);

/// What the searches for `k` neighbours in one index share.
pub(crate) struct Nearest<'i> {
    index: &'i Index<'i>,
    k: usize,
    lowest_rows: Vec<u32>,
}

impl<'i> Nearest<'i> {
    /// `k` must be at least 1.
    pub(crate) fn new(index: &'i Index<'i>, k: usize) -> Self {
        let tree = index.tree();
        let lowest =
            |block| tree.rows()[tree.block(block)].iter().copied().fold(u32::MAX, u32::min);
        Self { index, k, lowest_rows: tree.fold(lowest, u32::min) }
    }

    /// The nearest other points to each point of `block`.
    pub(crate) fn around(&self, searcher: &mut Searcher<'_>, block: usize) -> Shortlists<'_> {
        let lanes = self.index.tree().lanes(block);
        let mut lists = self.shortlists(lanes.len(), Some(block));
        searcher.around(block, lanes, &mut lists);
        lists
    }

    /// The nearest points to some `rows` of another space.
    pub(crate) fn toward(
        &self,
        searcher: &mut Searcher<'_>,
        space: &Space<'_>,
        rows: &[u32],
    ) -> Shortlists<'_> {
        let mut lists = self.shortlists(rows.len(), None);
        searcher.toward(space, rows, &mut lists);
        lists
    }

    fn shortlists(&self, queries: usize, own_block: Option<usize>) -> Shortlists<'_> {
        let room = if self.k <= MAX_SORTED { self.k } else { 2 * self.k };
        Shortlists {
            tree: self.index.tree(),
            ruler: self.index.space.ruler,
            lowest_rows: &self.lowest_rows,
            own_block,
            k: self.k,
            room,
            found: vec![NOBODY; queries * room],
            lens: [0; Mask::LANES],
            worst: [NOBODY; Mask::LANES],
            reach: [f64::MAX; Mask::LANES],
            among_copies: Mask::EMPTY,
        }
    }
}

/// The best points so far for each query.
pub(crate) struct Shortlists<'a> {
    tree: &'a Tree,
    ruler: Ruler,
    lowest_rows: &'a [u32],
    own_block: Option<usize>,
    k: usize,
    /// The length of each query's part of `found`.
    room: usize,
    found: Vec<Found>,
    lens: [usize; Mask::LANES],
    /// A point must come before this one to be worth keeping.
    worst: [Found; Mask::LANES],
    reach: Reach,
    /// The queries with k points at distance 0, which only a lower row can displace.
    among_copies: Mask,
}

impl Shortlists<'_> {
    /// The `k` nearest to `query`, or as many as there are. The first `sorted` are the nearest in
    /// order, and the last is the furthest.
    pub(crate) fn finish(&mut self, query: usize, sorted: usize) -> &[Found] {
        let list = &mut self.found[query * self.room..][..self.lens[query]];
        let len = list.len().min(self.k);
        if self.k > MAX_SORTED && len > 0 {
            let (nearer, ..) = list.select_nth_unstable(len - 1);
            if sorted < nearer.len() {
                nearer.select_nth_unstable(sorted).0.sort_unstable();
            } else {
                nearer.sort_unstable();
            }
        }
        &list[..len]
    }

    #[inline]
    fn insert(&mut self, query: usize, found: Found) {
        let list = &mut self.found[query * self.room..][..self.room];
        let len = &mut self.lens[query];
        if self.k <= MAX_SORTED {
            let mut slot = (*len).min(self.k - 1);
            *len = slot + 1;
            while slot > 0 && list[slot - 1] > found {
                list[slot] = list[slot - 1];
                slot -= 1;
            }
            list[slot] = found;
            self.worst[query] = list[self.k - 1];
        } else {
            list[*len] = found;
            *len += 1;
            if *len == self.room || *len == self.k {
                self.worst[query] = *list[..*len].select_nth_unstable(self.k - 1).1;
                *len = self.k;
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
        let is_settled = |query: usize| self.worst[query].row() < self.lowest_rows[node.id()];
        queries - (queries & self.among_copies).filter(is_settled)
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let positions = self.tree.block(block);
        let rows = &self.tree.rows()[positions.clone()];
        for query in hits.queries().iter() {
            let itself = if self.own_block == Some(block) { Mask::of(query) } else { Mask::EMPTY };
            for target in (hits.targets(query) - itself).iter() {
                let distance = self.ruler.distance(hits.reduced(query, target));
                let found = Found::new(distance, rows[target], positions.start + target);
                if found < self.worst[query] {
                    self.insert(query, found);
                }
            }
            if self.worst[query] != NOBODY {
                let distance = self.worst[query].distance();
                self.reach[query] = self.ruler.ceiling(distance);
                if distance == 0.0 {
                    self.among_copies |= Mask::of(query);
                }
            }
        }
    }
}
