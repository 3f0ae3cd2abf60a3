//! The result of an approximate search, and the spanning trees on it.

use std::fmt;

use rayon::prelude::*;
use types::Monitor;

use super::bridges;
use super::codes::Codes;
use super::copies::Copies;
use super::table::{Neighbour, Table};
use crate::union_find::UnionFind;
use crate::{Edge, Error, Neighbours, SpanningTree, spanning_tree};

/// The lists of a tight group say nothing of what lies around it. So an edge into one does not
/// count as joining it, if the edge is this many times as long as the list at its end is deep.
const MAX_STRETCH: f64 = 2.0;

/// About the nearest neighbours of each row, from [`Approximate::search`](crate::Approximate).
pub struct NeighbourGraph<'a> {
    pub(super) codes: Codes<'a>,
    pub(super) copies: Copies,
    pub(super) table: Table,
    pub(super) k: usize,
    pub(super) recall: f64,
}

impl NeighbourGraph<'_> {
    /// The share of the listed neighbours that are true ones, on a sample of the rows. A neighbour
    /// is true if it is no further than the exact list's last.
    pub fn recall(&self) -> f64 {
        self.recall
    }

    /// The lists. Their distances are those of [`Space::distance`](crate::Space::distance).
    pub fn neighbours(&self) -> Neighbours {
        let (len, k) = (self.len(), self.k);
        if k == 0 {
            return Neighbours::new(1, &vec![0; len], &vec![f64::INFINITY; len])
                .expect("these lists are all padding");
        }
        let (mut rows, mut distances) = (vec![0; len * k], vec![0.0; len * k]);
        let lists = rows.par_chunks_mut(k).zip(distances.par_chunks_mut(k)).enumerate();
        lists.for_each_init(Vec::new, |list, (row, (rows, distances))| {
            self.list(row, list);
            for ((to, distance), one) in rows.iter_mut().zip(distances).zip(&*list) {
                (*to, *distance) = (one.to, one.distance);
            }
        });
        Neighbours::from_full_lists(k, rows, distances)
    }

    /// A light spanning tree under mutual reachability, with the last of each list as the core
    /// distance. Every edge has its true weight for those. `alpha` must be above 0.
    #[doc(hidden)]
    pub fn spanning_tree(&self, alpha: f64, monitor: &Monitor) -> Result<SpanningTree, Error> {
        let points = (0..self.codes.len()).into_par_iter();
        let core = |list: &mut Vec<Neighbour>, point| {
            self.list(self.copies.rows_of(point)[0] as usize, list);
            list.last().map_or(0.0, |last| last.distance)
        };
        let cores: Vec<f64> = points.map_init(Vec::new, core).collect();

        let mut groups = UnionFind::new(cores.len());
        let radii = Vec::from_iter((0..cores.len()).map(|point| self.table.radius(point)));
        for point in 0..cores.len() {
            for &Neighbour { distance, to } in self.table.of(point) {
                if distance <= MAX_STRETCH * radii[to as usize] {
                    groups.union(point, to as usize);
                }
            }
        }
        let weigh = |a: u32, b: u32, distance: f64| {
            let (a, b) = (a as usize, b as usize);
            Edge::new(a, b, (distance / alpha).max(cores[a]).max(cores[b]))
        };
        let edges = self.span(groups, UnionFind::new(self.len()), weigh, monitor)?;
        let core_distances =
            self.copies.point_of_row().iter().map(|&p| cores[p as usize]).collect();
        Ok(SpanningTree { core_distances, edges })
    }

    /// As [`Index::try_bridges`](crate::Index::try_bridges), with light edges for the lightest.
    /// Panics unless `groups` has a number below the number of rows for each row.
    #[doc(hidden)]
    pub fn bridges(&self, groups: &[u32], monitor: &Monitor) -> Result<Vec<Edge>, Error> {
        let (mut rows, mut points) = (UnionFind::new(self.len()), UnionFind::new(self.codes.len()));
        let (point_of_row, mut first_rows) = (self.copies.point_of_row(), vec![None; self.len()]);
        for (row, &group) in groups.iter().enumerate() {
            let first = *first_rows[group as usize].get_or_insert(row);
            rows.union(first, row);
            points.union(point_of_row[first] as usize, point_of_row[row] as usize);
        }
        let weigh = |a: u32, b: u32, distance| Edge::new(a as usize, b as usize, distance);
        self.span(points, rows, weigh, monitor)
    }

    /// Kruskal's algorithm from the trees of `forest`, which are of rows. It chooses among the
    /// edges of the lists, those between copies, and bridges between the `groups` of points.
    fn span(
        &self,
        groups: UnionFind,
        mut forest: UnionFind,
        weigh: impl Fn(u32, u32, f64) -> Edge + Sync,
        monitor: &Monitor,
    ) -> Result<Vec<Edge>, Error> {
        let first_row = |point| self.copies.rows_of(point)[0] as usize;
        let between_rows = |edge: Edge| {
            let (a, b) = (first_row(edge.ends().0), first_row(edge.ends().1));
            Edge::new(a.min(b), a.max(b), edge.weight())
        };
        let bridges = bridges::connect(self, groups, &weigh, monitor)?;
        let mut edges = Vec::from_iter(bridges.into_iter().map(between_rows));
        edges.reserve_exact(self.codes.len() * self.table.of(0).len() + self.len());
        for point in 0..self.codes.len() {
            let own = point as u32;
            let listed = self.table.of(point).iter().map(|one| weigh(own, one.to, one.distance));
            edges.extend(listed.map(between_rows));
            let to_copy =
                |&row| Edge::new(first_row(point), row as usize, weigh(own, own, 0.0).weight());
            edges.extend(self.copies.rows_of(point)[1..].iter().map(to_copy));
        }
        monitor.check()?;
        spanning_tree::sort(&mut edges);
        edges.retain(|edge| {
            edge.weight().is_finite() && forest.union(edge.ends().0, edge.ends().1).is_some()
        });
        edges.shrink_to_fit();
        Ok(edges)
    }

    fn len(&self) -> usize {
        self.copies.point_of_row().len()
    }

    fn list(&self, row: usize, list: &mut Vec<Neighbour>) {
        let nearest = self.table.of(self.copies.point_of_row()[row] as usize);
        self.copies.expand(row, nearest, self.k, list);
    }
}

impl fmt::Debug for NeighbourGraph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("NeighbourGraph");
        fields.field("rows", &self.len()).field("k", &self.k).field("recall", &self.recall);
        fields.finish_non_exhaustive()
    }
}
