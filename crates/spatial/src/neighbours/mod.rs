//! Lists of neighbours, and the searches that fill them.

mod k_nearest;
mod queries;
mod radius;

use std::ops::Range;

use rayon::prelude::*;
use types::{InputError, MAX_ROWS, checked_distance};

pub(crate) use self::queries::Queries;
use crate::Error;

/// The nearest points to each query: by rising distance, and by rising row among equals.
///
/// A list is shorter than asked for where fewer points are at a finite distance. Two values are
/// equal if they hold the same lists.
#[derive(Clone, Debug)]
#[doc(alias = "Neighbors", alias = "knn")]
pub struct Neighbours {
    /// How many of its nearest each list is sure to have, if there are so many.
    k: usize,
    origin: Origin,
    /// Where each query's list stands. The lists are in the order that they were searched in.
    positions: Vec<u32>,
    /// The first entry of the list at each position, and the end of the last.
    starts: Vec<usize>,
    rows: Vec<u32>,
    distances: Vec<f64>,
}

/// Where some lists came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A search for the rows of an index.
    OwnRows,
    /// A search for new points.
    NewPoints,
    /// The caller, whose distances need not be ours to the last bit.
    Given,
}

impl Neighbours {
    /// Takes each row's neighbours from another search, exact or approximate. `rows` and
    /// `distances` have `k` entries for each row, in any order.
    ///
    /// An entry at an infinite distance is padding. Many libraries list a row as its own nearest
    /// neighbour: those entries are dropped, and every list then keeps its nearest `k` − 1.
    ///
    /// ```
    /// use spatial::{Index, Neighbours, Space};
    /// use types::{Metric, Monitor, Points};
    ///
    /// let rows = [0, 1, 1, 0, 2, 1];
    /// let distances = [0.0, 1.0, 0.0, 1.0, 0.0, 3.0];
    /// let given = Neighbours::new(2, &rows, &distances)?;
    /// assert_eq!((given.rows(2), given.distances(2)), (&[1][..], &[3.0][..]));
    ///
    /// let index = Index::new(Space::new(Points::new(&[0.0, 1.0, 4.0], 1)?, Metric::Euclidean)?);
    /// let tree = index.try_spanning_tree_from(&given, 1, 1.0, &Monitor::new())?;
    /// assert_eq!(tree.core_distances(), [1.0, 1.0, 3.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(k: usize, rows: &[u32], distances: &[f64]) -> Result<Self, Error> {
        if k == 0 || rows.len() != distances.len() || !rows.len().is_multiple_of(k) {
            return Err(Error::ListShape { k, rows: rows.len(), distances: distances.len() });
        }
        let len = rows.len() / k;
        if len > MAX_ROWS {
            return Err(InputError::TooManyRows { rows: len }.into());
        }
        let entries = |row: usize| {
            let entries = rows[row * k..][..k].iter().zip(&distances[row * k..]);
            entries.map(|(&other, &distance)| (other, distance)).filter(|e| e.1 != f64::INFINITY)
        };
        let lists_itself = |row: usize| entries(row).any(|(other, _)| other as usize == row);
        let others = k - usize::from((0..len).any(lists_itself));

        let mut table = Padded::new(len, others, 0.0)?;
        let mut list = Vec::new();
        for row in 0..len {
            list.clear();
            for (other, distance) in entries(row).filter(|&(other, _)| other as usize != row) {
                if other as usize >= len {
                    return Err(InputError::UnknownRow { row: other as usize, rows: len }.into());
                }
                list.push(Entry::new(checked_distance(row, other as usize, distance)?, other));
            }
            list.sort_unstable_by_key(|entry| entry.row());
            if let Some([twice, _]) = list.array_windows().find(|[a, b]| a.row() == b.row()) {
                return Err(Error::RepeatedNeighbour { row, neighbour: twice.row() as usize });
            }
            let slots = row * others..(row + 1) * others;
            write_sorted(&mut list, &mut table.rows[slots.clone()], &mut table.distances[slots]);
            table.lens[row] = list.len().min(others) as u32;
        }
        Ok(table.into_neighbours(Origin::Given, (0..len as u32).collect()))
    }

    /// Takes sorted lists of exactly `k` entries, row after row.
    pub(crate) fn from_full_lists(k: usize, rows: Vec<u32>, distances: Vec<f64>) -> Self {
        let len = rows.len() / k;
        let table = Padded { k, lens: vec![k as u32; len], rows, distances };
        table.into_neighbours(Origin::OwnRows, (0..len as u32).collect())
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

    /// Fails unless these are the `k` or more nearest of `rows` rows among themselves.
    #[doc(hidden)]
    pub fn check(&self, rows: usize, k: usize) -> Result<(), Error> {
        if self.len() != rows || self.origin == Origin::NewPoints {
            Err(Error::ForeignNeighbours { rows })
        } else if self.k < k && k < rows {
            Err(Error::TooFewNeighbours { wanted: k, listed: self.k })
        } else {
            Ok(())
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        self.origin
    }

    #[inline]
    fn list(&self, query: usize) -> Range<usize> {
        let position = self.positions[query] as usize;
        let bounds = &self.starts[position..position + 2];
        bounds[0]..bounds[1]
    }
}

impl PartialEq for Neighbours {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |query: usize| {
            self.rows(query) == other.rows(query) && self.distances(query) == other.distances(query)
        };
        self.len() == other.len() && (0..self.len()).into_par_iter().all(is_same)
    }
}

/// A distance and a row, as one number that sorts in the order of neighbours. Distances are not
/// negative, so their bits order as they do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry(u128);

impl Entry {
    #[inline]
    pub(crate) fn new(distance: f64, row: u32) -> Self {
        Self(u128::from(distance.to_bits()) << 64 | u128::from(row))
    }

    #[inline]
    fn row(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    fn distance(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }
}

/// Sorts `list`, and writes as much of it as fits into `rows` and `distances`.
#[inline]
fn write_sorted(list: &mut [Entry], rows: &mut [u32], distances: &mut [f64]) {
    list.sort_unstable();
    for ((row, distance), entry) in rows.iter_mut().zip(distances).zip(&*list) {
        (*row, *distance) = (entry.row(), entry.distance());
    }
}

/// The bytes of one neighbour in a list: its row and its distance.
const ENTRY_BYTES: usize = size_of::<u32>() + size_of::<f64>();

/// Lists that are being filled. Each has room for `k` entries, so threads can write them in place.
struct Padded {
    k: usize,
    lens: Vec<u32>,
    rows: Vec<u32>,
    distances: Vec<f64>,
}

impl Padded {
    /// Fails unless the lists fit in memory, with `scratch_bytes` beside them.
    fn new(len: usize, k: usize, scratch_bytes: f64) -> Result<Self, Error> {
        let bytes = len as f64 * k as f64 * ENTRY_BYTES as f64;
        crate::memory::check_bytes(len, k, bytes + scratch_bytes)?;
        Ok(Self { k, lens: vec![0; len], rows: vec![0; len * k], distances: vec![0.0; len * k] })
    }

    /// Closes the gaps that short lists leave.
    fn into_neighbours(self, origin: Origin, positions: Vec<u32>) -> Neighbours {
        let Self { k, lens, mut rows, mut distances } = self;
        let starts = starts(&lens);
        for (position, &[start, end]) in starts.array_windows().enumerate() {
            if start != position * k {
                let list = position * k..position * k + end - start;
                rows.copy_within(list.clone(), start);
                distances.copy_within(list, start);
            }
        }
        Neighbours { k, origin, positions, starts, rows, distances }
    }
}

/// Where lists of these lengths start if they are laid end to end, and where the last one ends.
fn starts(lens: &[u32]) -> Vec<usize> {
    let mut end = 0;
    let ends = lens.iter().map(|&len| {
        end += len as usize;
        end
    });
    std::iter::once(0).chain(ends).collect()
}
