use rayon::prelude::*;
use types::{InputError, MAX_ROWS, checked_distance};

use crate::Error;
use crate::union_find::UnionFind;

/// A weighted link between two rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    a: u32,
    b: u32,
    weight: f64,
}

impl Edge {
    /// Links two rows, which must be below [`types::MAX_ROWS`].
    #[inline]
    pub fn new(a: usize, b: usize, weight: f64) -> Self {
        // A row that is too large must stay so, for the checked constructors to refuse it.
        let narrow = |row: usize| u32::try_from(row).unwrap_or(u32::MAX);
        Self { a: narrow(a), b: narrow(b), weight }
    }

    /// The two rows.
    #[inline]
    pub fn ends(self) -> (usize, usize) {
        (self.a as usize, self.b as usize)
    }

    /// The weight.
    #[inline]
    pub fn weight(self) -> f64 {
        self.weight
    }
}

/// A minimum spanning tree under mutual reachability, or a forest where weights would be infinite.
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "mst")]
pub struct SpanningTree {
    pub(crate) core_distances: Vec<f64>,
    pub(crate) edges: Vec<Edge>,
}

impl SpanningTree {
    /// Takes a tree that was found elsewhere: a core distance for each row, and edges in any order.
    ///
    /// The edges must close no cycle, and weigh no less than the core distances of their ends.
    /// Those of infinite weight are left out. That no lighter tree exists is the caller's affair.
    ///
    /// ```
    /// use spatial::{Edge, Error, SpanningTree};
    ///
    /// let mut edges = vec![Edge::new(2, 1, 3.0), Edge::new(0, 1, 1.0)];
    /// let tree = SpanningTree::new(vec![1.0, 1.0, 3.0], edges.clone())?;
    /// assert_eq!(tree.edges(), [Edge::new(0, 1, 1.0), Edge::new(1, 2, 3.0)]);
    ///
    /// edges.push(Edge::new(0, 2, 4.0));
    /// assert_eq!(SpanningTree::new(vec![0.0; 3], edges), Err(Error::Cycle { edge: 2 }));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(mut core_distances: Vec<f64>, mut edges: Vec<Edge>) -> Result<Self, Error> {
        let rows = core_distances.len();
        if rows > MAX_ROWS {
            return Err(InputError::TooManyRows { rows }.into());
        }
        for (row, core) in core_distances.iter_mut().enumerate() {
            let error = Error::CoreDistance { row, value: *core };
            *core = checked_distance(row, row, *core).or(Err(error))?;
        }
        let mut components = UnionFind::new(rows);
        for (number, edge) in edges.iter_mut().enumerate() {
            let (a, b) = edge.ends();
            if a.max(b) >= rows {
                return Err(InputError::UnknownRow { row: a.max(b), rows }.into());
            }
            let weight = checked_distance(a, b, edge.weight)?;
            if weight < core_distances[a].max(core_distances[b]) {
                return Err(Error::BelowCoreDistance { edge: number });
            }
            if weight.is_finite() && components.union(a, b).is_none() {
                return Err(Error::Cycle { edge: number });
            }
            *edge = Edge::new(a.min(b), a.max(b), weight);
        }
        edges.retain(|edge| edge.weight.is_finite());
        sort(&mut edges);
        Ok(Self { core_distances, edges })
    }

    /// Each row's core distance.
    pub fn core_distances(&self) -> &[f64] {
        &self.core_distances
    }

    /// The edges, lightest first, each with its lower row first.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The core distances and the edges.
    pub fn into_parts(self) -> (Vec<f64>, Vec<Edge>) {
        (self.core_distances, self.edges)
    }
}

/// Sorts by weight, and then by the rows.
pub(crate) fn sort(edges: &mut [Edge]) {
    edges.par_sort_unstable_by_key(|edge| {
        u128::from(edge.weight.to_bits()) << 64 | u128::from(edge.a) << 32 | u128::from(edge.b)
    });
}
