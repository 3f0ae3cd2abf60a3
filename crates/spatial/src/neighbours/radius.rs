//! All neighbours within a radius.
//!
//! The result can hold every pair. So one pass counts the neighbours, and a second one lists them
//! if they fit in memory.

use types::{Monitor, Points};

use super::{ENTRY_BYTES, Entry, Neighbours, Queries, starts, write_sorted};
use crate::search::{Hits, Mask, Node, Radii, Visitor};
use crate::{Error, Index, memory};

impl Index<'_> {
    /// The *other* rows at most `radius` from each row. Fails if they do not fit in memory.
    ///
    /// The radius is compared in its [reduced](crate::Space::reduce) form, as DBSCAN's is.
    ///
    /// ```
    /// use spatial::{Index, Space};
    /// use types::{Metric, Monitor, Points};
    ///
    /// let (points, monitor) = (Points::new(&[0.0, 2.0, 3.0, 9.0], 1)?, Monitor::new());
    /// let index = Index::build(Space::new(points, Metric::Euclidean)?, &monitor)?;
    ///
    /// let near = index.within(2.0, &monitor)?;
    /// assert_eq!((near.rows(1), near.distances(1)), (&[2, 0][..], &[1.0, 2.0][..]));
    /// assert!(near.rows(3).is_empty());
    ///
    /// let near = index.within_of(Points::new(&[8.0], 1)?, 5.0, &monitor)?;
    /// assert_eq!(near.rows(0), [3, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "radius_neighbors", alias = "query_radius", alias = "range_query")]
    pub fn within(&self, radius: f64, monitor: &Monitor) -> Result<Neighbours, Error> {
        self.radius_search(&Queries::Own(&self.tree), radius, monitor)
    }

    /// The rows [within](Self::within) `radius` of each of some new points.
    pub fn within_of(
        &self,
        queries: Points<'_>,
        radius: f64,
        monitor: &Monitor,
    ) -> Result<Neighbours, Error> {
        self.radius_search(&Queries::new(self, queries, monitor)?, radius, monitor)
    }

    fn radius_search(
        &self,
        queries: &Queries<'_>,
        radius: f64,
        monitor: &Monitor,
    ) -> Result<Neighbours, Error> {
        if radius.is_nan() || radius < 0.0 {
            return Err(Error::Radius { radius });
        }
        let (radii, blocks) = ([self.space.reduce(radius); Mask::LANES], queries.blocks());
        let len = blocks.rows().len();

        let mut lens = vec![0; len];
        let counts = blocks.split(&mut lens, 1);
        self.for_each_block(monitor, "counting neighbours", counts, |searcher, block, lens| {
            let visit = |query: usize, _, targets: Mask, _: &Hits| {
                lens[query] += targets.len() as u32;
            };
            let own_block = queries.own_block(block);
            queries.search(searcher, block, &mut FixedRadius { radii: &radii, own_block, visit });
        })?;
        let starts = starts(&lens);
        let total = starts[len];
        memory::check_bytes(len, total / len.max(1), total as f64 * ENTRY_BYTES as f64)?;

        let (mut rows, mut distances) = (vec![0; total], vec![0.0; total]);
        let block_len = |block| starts[blocks.block(block).end] - starts[blocks.block(block).start];
        let block_lens = Vec::from_iter((0..blocks.block_count()).map(block_len));
        let lists = (split(&mut rows, &block_lens), split(&mut distances, &block_lens));
        self.for_each_block_with(
            monitor,
            "finding neighbours",
            lists,
            || vec![Vec::new(); Mask::LANES],
            |searcher, lists, block, (rows, distances)| {
                let visit = |query: usize, block, targets: Mask, hits: &Hits| {
                    let rows = &self.tree.rows()[self.tree.block(block)];
                    lists[query].extend(targets.iter().map(|target| {
                        let distance = self.space.reduction.distance(hits.reduced(query, target));
                        Entry::new(distance, rows[target])
                    }));
                };
                let own_block = queries.own_block(block);
                let mut visitor = FixedRadius { radii: &radii, own_block, visit };
                queries.search(searcher, block, &mut visitor);
                let mut start = 0;
                for list in lists {
                    write_sorted(list, &mut rows[start..], &mut distances[start..]);
                    start += list.len();
                    list.clear();
                }
            },
        )?;
        let k = lens.iter().min().map_or(0, |&shortest| shortest as usize);
        let (origin, positions) = (queries.origin(), blocks.positions());
        Ok(Neighbours { k, origin, positions, starts, rows, distances })
    }
}

/// Cuts `values` into slices of the given lengths, which add up to its own.
fn split<'v, T>(mut values: &'v mut [T], lens: &[usize]) -> Vec<&'v mut [T]> {
    lens.iter().filter_map(|&len| values.split_off_mut(..len)).collect()
}

/// Calls `visit` with each query, a block, and the lanes of it that are the query's neighbours.
struct FixedRadius<'a, F> {
    radii: &'a Radii,
    own_block: Option<usize>,
    visit: F,
}

impl<F: FnMut(usize, usize, Mask, &Hits)> Visitor for FixedRadius<'_, F> {
    fn radii(&self) -> &Radii {
        self.radii
    }

    fn active_queries(&mut self, queries: Mask, _: Node) -> Mask {
        queries
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        for query in hits.queries().iter() {
            let itself = if self.own_block == Some(block) { Mask::of(query) } else { Mask::EMPTY };
            (self.visit)(query, block, hits.targets(query) - itself, hits);
        }
    }
}
