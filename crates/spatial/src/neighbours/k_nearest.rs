//! The k nearest neighbours of every query, as a table.

use types::{Monitor, Points};

use super::{Neighbours, Padded, Queries, write_sorted};
use crate::nearest::Nearest;
use crate::{Error, Index, Space, wide};

impl Neighbours {
    /// The same lists as [`Index::try_neighbours`], for callers with no other use for an index.
    /// Euclidean rows of a thousand axes or more are then searched in place, with no copy.
    pub fn try_of(space: &Space<'_>, k: usize, monitor: &Monitor) -> Result<Self, Error> {
        match wide::neighbours(space, k, monitor)? {
            Some(neighbours) => Ok(neighbours),
            None => Index::build(space.clone(), monitor)?.try_neighbours(k, monitor),
        }
    }
}

impl Index<'_> {
    /// The `k` nearest *other* rows to each row. Fails if they do not fit in memory.
    #[doc(alias = "kneighbors")]
    pub fn try_neighbours(&self, k: usize, monitor: &Monitor) -> Result<Neighbours, Error> {
        let k = k.min(self.space.len().saturating_sub(1));
        self.k_nearest(&Queries::Own(&self.tree), k, monitor)
    }

    /// The `k` nearest rows to each of some new points.
    pub fn neighbours_of(
        &self,
        queries: Points<'_>,
        k: usize,
        monitor: &Monitor,
    ) -> Result<Neighbours, Error> {
        self.k_nearest(&Queries::new(self, queries, monitor)?, k.min(self.space.len()), monitor)
    }

    fn k_nearest(
        &self,
        queries: &Queries<'_>,
        k: usize,
        monitor: &Monitor,
    ) -> Result<Neighbours, Error> {
        let blocks = queries.blocks();
        let len = blocks.rows().len();
        let mut table = Padded::new(len, k, Nearest::scratch_bytes(len, k))?;
        if k > 0 {
            let lists = (
                blocks.split(&mut table.lens, 1),
                blocks.split(&mut table.rows, k),
                blocks.split(&mut table.distances, k),
            );
            let nearest = Nearest::new(self, queries, k, monitor)?;
            self.for_each_block_with(
                monitor,
                "finding neighbours",
                lists,
                || (nearest.candidate_lists(), Vec::new()),
                |searcher, (candidates, list), block, (lens, rows, distances)| {
                    candidates.search(searcher, queries, block);
                    for (query, len) in lens.iter_mut().enumerate() {
                        list.clear();
                        list.extend(candidates.of(query).iter().map(|&one| nearest.entry(one)));
                        write_sorted(list, &mut rows[query * k..], &mut distances[query * k..]);
                        *len = list.len() as u32;
                    }
                },
            )?;
        }
        Ok(table.into_neighbours(queries.origin(), blocks.positions()))
    }
}
