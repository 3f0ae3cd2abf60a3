//! The nearest neighbours of very long rows, such as flattened spectrograms, with no copy of them.
//!
//! Single-precision products bound every distance from both sides, tile by tile. Each row keeps
//! the few others that those bounds cannot rule out, and only they are measured by the definition,
//! all together at the end.

mod exact;
mod products;

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use types::{Cancelled, Metric, Monitor, Points, Values};

use self::exact::{Pair, measure};
use self::products::{Bounds, Frame};
use crate::{Neighbours, Space};

/// Below this dimension, the index's copy is small and its rechecks are cheap.
const MIN_DIM: usize = 1024;

/// The rows on each side of a tile.
const TILE: usize = 240;

/// The neighbours, unless this method does not suit the space.
pub(crate) fn neighbours(
    space: &Space<'_>,
    k: usize,
    monitor: &Monitor,
) -> Option<Result<Neighbours, Cancelled>> {
    let k = k.min(space.len().saturating_sub(1));
    let suits = |points: &Points| space.metric() == Metric::Euclidean && points.dim() >= MIN_DIM;
    let points = space.input().points().filter(suits).filter(|_| k > 0)?;
    match points.values() {
        Values::F32(values) => search(Table { values, dim: points.dim() }, k, monitor),
        Values::F64(values) => search(Table { values, dim: points.dim() }, k, monitor),
    }
}

trait Number: Copy + Into<f64> + Sync {}

impl Number for f32 {}
impl Number for f64 {}

/// The input, in its own precision.
#[derive(Clone, Copy)]
struct Table<'a, T> {
    values: &'a [T],
    dim: usize,
}

impl<'a, T> Table<'a, T> {
    fn len(&self) -> usize {
        self.values.len() / self.dim
    }

    #[inline(always)]
    fn part(&self, row: usize, axes: &Range<usize>) -> &'a [T] {
        &self.values[row * self.dim..][axes.clone()]
    }
}

fn pieces(len: usize, size: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    (0..len).step_by(size).map(move |start| start..len.min(start + size))
}

fn search<T: Number>(
    table: Table<'_, T>,
    k: usize,
    monitor: &Monitor,
) -> Option<Result<Neighbours, Cancelled>> {
    let frame = Frame::new(table)?;
    Some(shortlist(table, &frame, k, monitor).and_then(|lists| recheck(table, &lists, k, monitor)))
}

/// The rows that may be among one row's `k` nearest.
struct Shortlist {
    row: usize,
    candidates: Vec<(u32, Bounds)>,
    /// A bound that `k` candidates are known not to exceed.
    reach: f64,
}

impl Shortlist {
    /// Takes in one tile's worth of rows.
    fn extend<T: Number>(
        &mut self,
        offers: impl Iterator<Item = (usize, Bounds)>,
        table: Table<'_, T>,
        k: usize,
    ) {
        let near = offers.filter(|&(row, bounds)| bounds.low <= self.reach && row != self.row);
        self.candidates.extend(near.map(|(row, bounds)| (row as u32, bounds)));
        if self.candidates.len() < k {
            return;
        }
        let by_high = |a: &(u32, Bounds), b: &(u32, Bounds)| a.1.high.total_cmp(&b.1.high);
        self.reach = self.candidates.select_nth_unstable_by(k - 1, by_high).1.1.high;
        self.candidates.retain(|(_, bounds)| bounds.low <= self.reach);

        // No bound parts rows that tie. Measuring them now keeps the memory linear.
        if self.candidates.len() > 2 * k + TILE {
            let pairs: Vec<Pair> = self.pairs().collect();
            let mut measured: Vec<_> = measure(table, &pairs).zip(&self.candidates).collect();
            measured.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.0.cmp(&b.1.0)));
            self.candidates = measured[..k].iter().map(|&(_, &candidate)| candidate).collect();
        }
    }

    /// The pair with each candidate, lower row first.
    fn pairs(&self) -> impl Iterator<Item = Pair> {
        let own = self.row as u32;
        self.candidates.iter().map(move |&(other, _)| [own.min(other), own.max(other)])
    }
}

fn shortlist<T: Number>(
    table: Table<'_, T>,
    frame: &Frame,
    k: usize,
    monitor: &Monitor,
) -> Result<Vec<Shortlist>, Cancelled> {
    let empty = |row| Mutex::new(Shortlist { row, candidates: Vec::new(), reach: f64::INFINITY });
    let lists: Vec<_> = (0..table.len()).map(empty).collect();
    let list = |row: usize| lists[row].lock().unwrap_or_else(PoisonError::into_inner);

    let blocks = table.len().div_ceil(TILE);
    let stage = monitor.stage("finding neighbours", blocks * (blocks + 1) / 2);
    let tiles = pieces(table.len(), TILE)
        .flat_map(|rows| pieces(rows.end, TILE).map(move |columns| (rows.clone(), columns)));
    tiles.par_bridge().try_for_each(|(rows, columns)| {
        let tile = frame.tile(table, rows.clone(), columns.clone());
        for row in rows.clone() {
            list(row).extend(columns.clone().map(|to| (to, tile.bounds(row, to))), table, k);
        }
        for column in columns.filter(|column| !rows.contains(column)) {
            list(column).extend(rows.clone().map(|to| (to, tile.bounds(to, column))), table, k);
        }
        stage.advance(1)
    })?;
    Ok(lists
        .into_iter()
        .map(|list| list.into_inner().unwrap_or_else(PoisonError::into_inner))
        .collect())
}

fn recheck<T: Number>(
    table: Table<'_, T>,
    lists: &[Shortlist],
    k: usize,
    monitor: &Monitor,
) -> Result<Neighbours, Cancelled> {
    let mut pairs: Vec<Pair> = lists.iter().flat_map(Shortlist::pairs).collect();
    pairs.par_sort_unstable();
    pairs.dedup();

    // A batch reads each row that it touches once, so batches are large.
    let batch = pairs.len().div_ceil(4 * rayon::current_num_threads()).min(1 << 16);
    let stage = monitor.stage("measuring neighbours", pairs.len());
    let of_batch = |pairs: &[Pair]| {
        let distances: Vec<f64> = measure(table, pairs).collect();
        stage.advance(pairs.len()).map(|()| distances)
    };
    let distances = pairs.par_chunks(batch).map(of_batch).collect::<Result<Vec<_>, _>>()?.concat();

    let nearest = |list: &Shortlist| {
        let distance = |pair| distances[pairs.partition_point(|other| *other < pair)];
        let rows = list.candidates.iter().map(|&(row, _)| row);
        let mut found: Vec<(u32, f64)> = rows.zip(list.pairs().map(distance)).collect();
        found.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        found.into_iter().take(k)
    };
    let (rows, distances) = lists.par_iter().flat_map_iter(nearest).unzip();
    Ok(Neighbours::from_full_lists(k, rows, distances))
}
