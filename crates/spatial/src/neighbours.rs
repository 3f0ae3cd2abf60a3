use types::{Cancelled, Monitor, Points};

use crate::nearest::{Nearest, Shortlists};
use crate::search::{Searcher, Tree};
use crate::{Error, Index, Space, wide};

/// The nearest points to each query: by rising distance, and by rising row among equals.
///
/// A list is shorter than asked for where fewer points are at a finite distance.
#[derive(Clone, Debug, PartialEq)]
pub struct Neighbours {
    k: usize,
    /// Where each query's list stands. The lists are in the order that they were searched in.
    pub(crate) positions: Vec<u32>,
    lens: Vec<u32>,
    rows: Vec<u32>,
    distances: Vec<f64>,
}

impl Neighbours {
    /// The same lists as [`Index::neighbours`], for callers with no other use for an index.
    /// Euclidean rows of a thousand axes or more are then searched in place, with no copy.
    pub fn of(space: &Space<'_>, k: usize, monitor: &Monitor) -> Result<Self, Cancelled> {
        wide::neighbours(space, k, monitor)
            .unwrap_or_else(|| Index::new(space.clone()).neighbours(k, monitor))
    }

    /// Takes sorted lists of exactly `k` entries, query after query.
    pub(crate) fn from_full_lists(k: usize, rows: Vec<u32>, distances: Vec<f64>) -> Self {
        let len = rows.len() / k;
        Self { k, positions: (0..len as u32).collect(), lens: vec![k as u32; len], rows, distances }
    }

    /// The number of queries.
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Whether there were no queries.
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// The rows nearest to one query.
    #[inline]
    pub fn rows(&self, query: usize) -> &[u32] {
        &self.rows[self.list(query)]
    }

    /// The distances to those rows.
    #[inline]
    pub fn distances(&self, query: usize) -> &[f64] {
        &self.distances[self.list(query)]
    }

    /// The distance to the `k`-th nearest: 0 for `k` = 0, and infinite if the list is shorter.
    #[inline]
    pub fn core_distance(&self, query: usize, k: usize) -> f64 {
        let of_slot = |slot| self.distances(query).get(slot).copied().unwrap_or(f64::INFINITY);
        k.checked_sub(1).map_or(0.0, of_slot)
    }

    #[inline]
    fn list(&self, query: usize) -> std::ops::Range<usize> {
        let position = self.positions[query] as usize;
        position * self.k..position * self.k + self.lens[position] as usize
    }
}

impl Index<'_> {
    /// The `k` nearest *other* rows to each row.
    pub fn neighbours(&self, k: usize, monitor: &Monitor) -> Result<Neighbours, Cancelled> {
        let k = k.min(self.space.len().saturating_sub(1));
        self.tabulate(&self.tree, k, monitor, |lists, searcher, block| {
            lists.search_around(searcher, block)
        })
    }

    /// The `k` nearest rows to each of some new points.
    pub fn neighbours_of(
        &self,
        queries: Points<'_>,
        k: usize,
        monitor: &Monitor,
    ) -> Result<Neighbours, Error> {
        let expected = self.space.input().points().ok_or(Error::NoCoordinates)?.dim();
        if queries.dim() != expected {
            return Err(Error::Dimension { expected, found: queries.dim() });
        }
        let queries = Space::new(queries, self.space.metric())?;
        let blocks = self.blocks_for(&queries);
        let k = k.min(self.space.len());
        Ok(self.tabulate(&blocks, k, monitor, |lists, searcher, block| {
            lists.search_toward(searcher, &queries, &blocks.rows()[blocks.block(block)]);
        })?)
    }

    fn tabulate(
        &self,
        queries: &Tree,
        k: usize,
        monitor: &Monitor,
        search: impl Fn(&mut Shortlists<'_>, &mut Searcher<'_>, usize) + Sync,
    ) -> Result<Neighbours, Cancelled> {
        let len = queries.rows().len();
        let (mut lens, mut rows, mut distances) =
            (vec![0; len], vec![0; len * k], vec![0.0; len * k]);
        if k > 0 {
            let lists = (
                queries.split(&mut lens, 1),
                queries.split(&mut rows, k),
                queries.split(&mut distances, k),
            );
            let (stage, nearest) = ((monitor, "finding neighbours"), Nearest::new(self, k));
            let room = || (nearest.shortlists(), Vec::new());
            self.for_each_block_with(stage, lists, room, |searcher, room, block, lists| {
                let ((shortlists, ranks), (lens, rows, distances)) = (room, lists);
                search(shortlists, searcher, block);
                for (query, len) in lens.iter_mut().enumerate() {
                    ranks.extend(shortlists.of(query).iter().map(|&found| nearest.rank(found)));
                    ranks.sort_unstable_by_key(|&(bits, row)| {
                        u128::from(bits) << 32 | u128::from(row)
                    });
                    *len = ranks.len() as u32;
                    for (slot, (bits, row)) in (query * k..).zip(ranks.drain(..)) {
                        (rows[slot], distances[slot]) = (row, f64::from_bits(bits));
                    }
                }
            })?;
        }
        Ok(Neighbours { k, positions: queries.positions(), lens, rows, distances })
    }
}
