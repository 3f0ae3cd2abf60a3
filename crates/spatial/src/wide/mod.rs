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
use types::{Cancelled, Metric, Monitor, Values};

use self::exact::{Pair, measure};
use self::products::{Bounds, Scaling};
use crate::distance::Reduction;
use crate::{Neighbours, Space, check_memory};

/// Below this dimension, the index's copy is small and its rechecks are cheap.
const MIN_DIM: usize = 1024;

/// The rows on each side of a tile.
const TILE: usize = 240;

/// The most that a neighbour takes at once: as a candidate, as a measured pair, and in the result.
const BYTES_PER_NEIGHBOUR: usize = 96;

/// The neighbours, unless this method does not suit the space.
pub(crate) fn neighbours(
    space: &Space<'_>,
    k: usize,
    monitor: &Monitor,
) -> Result<Option<Neighbours>, Cancelled> {
    let k = k.min(space.len().saturating_sub(1));
    let is_euclidean =
        space.metric() == Metric::Euclidean && matches!(space.reduction, Reduction::SquareRoot);
    let Some(points) = space.input().points() else { return Ok(None) };
    if !is_euclidean || points.dim() < MIN_DIM || k == 0 {
        return Ok(None);
    }
    // The index needs less for each neighbour, so it may still do.
    if check_memory(points.len(), k, BYTES_PER_NEIGHBOUR).is_err() {
        return Ok(None);
    }
    match points.values() {
        Values::F32(values) => search(Matrix { values, dim: points.dim() }, k, monitor),
        Values::F64(values) => search(Matrix { values, dim: points.dim() }, k, monitor),
    }
}

trait Number: Copy + Into<f64> + Sync {}

impl Number for f32 {}
impl Number for f64 {}

/// The rows of the input, in its own precision.
#[derive(Clone, Copy)]
struct Matrix<'a, T> {
    values: &'a [T],
    dim: usize,
}

impl<'a, T> Matrix<'a, T> {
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
    matrix: Matrix<'_, T>,
    k: usize,
    monitor: &Monitor,
) -> Result<Option<Neighbours>, Cancelled> {
    let Some(scaling) = Scaling::new(matrix) else { return Ok(None) };
    let lists = find_candidates(matrix, &scaling, k, monitor)?;
    recheck(matrix, &lists, k, monitor).map(Some)
}

/// The rows that may be among one row's `k` nearest.
struct CandidateList {
    row: usize,
    candidates: Vec<(u32, Bounds)>,
    /// A bound that `k` candidates are known not to exceed.
    radius: f64,
}

impl CandidateList {
    /// Takes in one tile's worth of rows.
    fn extend<T: Number>(
        &mut self,
        rows_with_bounds: impl Iterator<Item = (usize, Bounds)>,
        matrix: Matrix<'_, T>,
        k: usize,
    ) {
        let near =
            rows_with_bounds.filter(|&(row, bounds)| bounds.low <= self.radius && row != self.row);
        self.candidates.extend(near.map(|(row, bounds)| (row as u32, bounds)));
        if self.candidates.len() < k {
            return;
        }
        let by_high = |a: &(u32, Bounds), b: &(u32, Bounds)| a.1.high.total_cmp(&b.1.high);
        self.radius = self.candidates.select_nth_unstable_by(k - 1, by_high).1.1.high;
        self.candidates.retain(|(_, bounds)| bounds.low <= self.radius);

        // No bound parts rows that tie. Measuring them now keeps the memory linear.
        if self.candidates.len() > 2 * k + TILE {
            let pairs: Vec<Pair> = self.pairs().collect();
            let mut measured: Vec<_> = measure(matrix, &pairs).zip(&self.candidates).collect();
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

fn find_candidates<T: Number>(
    matrix: Matrix<'_, T>,
    scaling: &Scaling,
    k: usize,
    monitor: &Monitor,
) -> Result<Vec<CandidateList>, Cancelled> {
    let empty =
        |row| Mutex::new(CandidateList { row, candidates: Vec::new(), radius: f64::INFINITY });
    let lists: Vec<_> = (0..matrix.len()).map(empty).collect();
    let list = |row: usize| lists[row].lock().unwrap_or_else(PoisonError::into_inner);

    let blocks = matrix.len().div_ceil(TILE);
    let stage = monitor.stage("finding neighbours", blocks * (blocks + 1) / 2);
    let tiles = pieces(matrix.len(), TILE)
        .flat_map(|rows| pieces(rows.end, TILE).map(move |columns| (rows.clone(), columns)));
    tiles.par_bridge().try_for_each(|(rows, columns)| {
        let tile = scaling.tile(matrix, rows.clone(), columns.clone());
        for row in rows.clone() {
            list(row).extend(columns.clone().map(|to| (to, tile.bounds(row, to))), matrix, k);
        }
        for column in columns.filter(|column| !rows.contains(column)) {
            list(column).extend(rows.clone().map(|to| (to, tile.bounds(to, column))), matrix, k);
        }
        stage.advance(1)
    })?;
    Ok(lists
        .into_iter()
        .map(|list| list.into_inner().unwrap_or_else(PoisonError::into_inner))
        .collect())
}

fn recheck<T: Number>(
    matrix: Matrix<'_, T>,
    lists: &[CandidateList],
    k: usize,
    monitor: &Monitor,
) -> Result<Neighbours, Cancelled> {
    let mut pairs: Vec<Pair> = lists.iter().flat_map(CandidateList::pairs).collect();
    pairs.par_sort_unstable();
    pairs.dedup();

    // A batch reads each row that it touches once, so batches are large.
    let batch = pairs.len().div_ceil(4 * rayon::current_num_threads()).min(1 << 16);
    let stage = monitor.stage("measuring neighbours", pairs.len());
    let of_batch = |pairs: &[Pair]| {
        let distances: Vec<f64> = measure(matrix, pairs).collect();
        stage.advance(pairs.len()).map(|()| distances)
    };
    let distances = pairs.par_chunks(batch).map(of_batch).collect::<Result<Vec<_>, _>>()?.concat();

    let nearest = |list: &CandidateList| {
        let distance = |pair| distances[pairs.partition_point(|other| *other < pair)];
        let rows = list.candidates.iter().map(|&(row, _)| row);
        let mut found: Vec<(u32, f64)> = rows.zip(list.pairs().map(distance)).collect();
        found.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        found.into_iter().take(k)
    };
    let (rows, distances) = lists.par_iter().flat_map_iter(nearest).unzip();
    Ok(Neighbours::from_full_lists(k, rows, distances))
}
