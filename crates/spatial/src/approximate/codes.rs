//! The points at one byte an axis, and the squared distances that follow from those bytes.

use fearless_simd::Level;
use rayon::prelude::*;
use types::{Cancelled, Monitor, Values};

use super::prefetch::prefetch;
use super::table::Neighbour;
use crate::int8::{self, LANES, Panel, Products, Row, Rows};
use crate::{Space, vectorized};

/// The points that one task quantises.
const CHUNK: usize = 1024;

/// Outliers are moved to within this many units of the centre, so that no square overflows.
/// That makes no distance longer.
const MAX_OFFSET: f64 = 1e12;

/// The share of a point's length by which single precision can move an estimate's square root.
const FLOAT_ERROR: f32 = 1e-3;

/// The pairs whose sums advance together, to hide the latency of adding from left to right.
const CHAINS: usize = 8;

/// Quantised points. An *estimate* is the squared distance between two of them, in their own unit.
pub(super) struct Codes<'a> {
    space: Space<'a>,
    /// Each point's row in the space.
    rows: Vec<u32>,
    unit: f64,
    chunks: Vec<Rows>,
    sizes: Vec<Size>,
    level: Level,
}

#[derive(Clone, Copy, Default)]
struct Size {
    scale: f32,
    squared_length: f32,
    /// No less than the distance between the point and its quantised form.
    error: f32,
}

/// A matrix of estimates.
#[derive(Default)]
pub(super) struct Tile {
    stride: usize,
    estimates: Vec<f32>,
    products: Vec<Products>,
}

impl Tile {
    /// The estimates from one query. Those beyond its targets mean nothing.
    #[inline(always)]
    pub(super) fn row(&self, query: usize) -> &[f32] {
        &self.estimates[query * self.stride..][..self.stride]
    }

    fn reshape(&mut self, queries: usize, targets: usize) {
        // An odd number of cache lines keeps a column from falling into few sets of the cache.
        self.stride = targets.next_multiple_of(LANES) + 16;
        self.estimates.resize(self.estimates.len().max(queries * self.stride), 0.0);
        self.products.resize(LANES, [0; LANES]);
    }
}

impl<'a> Codes<'a> {
    pub(super) const MAX_DIM: usize = int8::MAX_DIM;

    /// Quantises the offsets of `rows` from their median. There must be some.
    pub(super) fn new(
        space: &Space<'a>,
        rows: Vec<u32>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (center, unit) = center_and_unit(space, &rows);
        let (level, mut sizes) = (Level::new(), vec![Size::default(); rows.len()]);
        let stage = monitor.stage("quantising", rows.len());
        let quantise = |(rows, sizes): (&[u32], &mut [Size])| {
            let mut chunk = Rows::with_capacity(rows.len(), center.len());
            let mut offsets = vec![0.0; center.len()];
            vectorized(
                #[inline(always)]
                || {
                    space.for_each_row(
                        rows.iter().copied(),
                        #[inline(always)]
                        |place, point| {
                            for (offset, (x, center)) in
                                offsets.iter_mut().zip(point.iter().zip(&center))
                            {
                                *offset =
                                    ((x - center) / unit).clamp(-MAX_OFFSET, MAX_OFFSET) as f32;
                            }
                            chunk.push(&offsets);
                            sizes[place] = Size::new(level, chunk.row(place), &offsets);
                        },
                    );
                },
            );
            stage.advance(rows.len()).map(|()| chunk)
        };
        let chunks = rows.par_chunks(CHUNK).zip(sizes.par_chunks_mut(CHUNK)).map(quantise);
        let chunks = chunks.collect::<Result<_, _>>()?;
        Ok(Self { space: space.clone(), rows, unit, chunks, sizes, level })
    }

    /// Codes for some `points` alone, unless they would be little finer than these.
    pub(super) fn finer(
        &self,
        points: &[u32],
        monitor: &Monitor,
    ) -> Result<Option<Self>, Cancelled> {
        let rows = points.iter().map(|&point| self.rows[point as usize]).collect();
        let finer = Self::new(&self.space, rows, monitor)?;
        let halves_error = |&(place, &point): &(usize, &u32)| {
            let before = f64::from(self.error(point)) * self.unit;
            2.0 * f64::from(finer.error(place as u32)) * finer.unit < before
        };
        let improved = points.iter().enumerate().filter(halves_error).count();
        Ok((4 * improved >= points.len()).then_some(finer))
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The most by which quantising `point` changes the square root of an estimate.
    #[inline(always)]
    pub(super) fn error(&self, point: u32) -> f32 {
        self.sizes[point as usize].error
    }

    /// Fills `tile` with a row for each of `queries`, and a column for each of `targets`.
    pub(super) fn estimate(&self, queries: &[u32], targets: &[u32], tile: &mut Tile) {
        tile.reshape(queries.len(), targets.len());
        for (panel, targets) in targets.chunks(LANES).enumerate() {
            self.fill_columns(queries, targets, panel * LANES, tile);
        }
    }

    /// As [`Self::estimate`] from `points` to themselves, but only for the pairs that have one of
    /// the first `new` in them. Most are multiplied once, and mirrored.
    pub(super) fn estimate_among(&self, points: &[u32], new: usize, tile: &mut Tile) {
        tile.reshape(points.len(), points.len());
        for (panel, targets) in points.chunks(LANES).enumerate() {
            let columns = panel * LANES..panel * LANES + targets.len();
            self.fill_columns(&points[..new.min(columns.end)], targets, columns.start, tile);
            for column in columns.clone() {
                let (above, row) = tile.estimates.split_at_mut(column * tile.stride);
                let missing = if column < new { columns.start } else { new };
                for (to, from) in row[..missing].iter_mut().zip(above.chunks_exact(tile.stride)) {
                    *to = from[column];
                }
            }
        }
    }

    /// Shows `visit` the estimates from each of `probes` to all points, some at a time and in
    /// rising order, with a state for that probe.
    pub(super) fn scan<S: Default + Send>(
        &self,
        probes: &[u32],
        name: &'static str,
        monitor: &Monitor,
        visit: impl Fn(&mut S, u32, &[u32], &[f32]) + Sync,
    ) -> Result<Vec<S>, Cancelled> {
        let points = Vec::from_iter(0..self.len() as u32);
        let batch = probes.len().div_ceil(rayon::current_num_threads()).clamp(16, 256);
        let stage = monitor.stage(name, probes.len().div_ceil(batch) * points.len());
        let mut states = Vec::from_iter(probes.iter().map(|_| S::default()));
        let batches = probes.par_chunks(batch).zip(states.par_chunks_mut(batch));
        batches.try_for_each_init(Tile::default, |tile, (probes, states)| {
            points.chunks(4 * LANES).try_for_each(|targets| {
                self.estimate(probes, targets, tile);
                for (place, (&probe, state)) in probes.iter().zip(&mut *states).enumerate() {
                    visit(state, probe, targets, &tile.row(place)[..targets.len()]);
                }
                stage.advance(targets.len())
            })
        })?;
        Ok(states)
    }

    /// Those of `others` that may be within `radius` of `point`. By the triangle inequality, two
    /// points are no nearer than their quantised forms less both their errors.
    pub(super) fn may_be_within(
        &self,
        point: u32,
        radius: f64,
        others: &[u32],
        estimates: &[f32],
    ) -> impl Iterator<Item = u32> {
        let radius = (self.space.reduction.upper_bound(radius).sqrt() / self.unit) as f32;
        let radius = radius * (1.0 + FLOAT_ERROR) + self.error(point);
        let pairs = others.iter().zip(estimates);
        let near = pairs.filter(move |&(&other, &estimate)| {
            let radius = radius + self.error(other);
            estimate <= radius * radius
        });
        near.map(|(&other, _)| other)
    }

    /// The distance between two points, by the definition.
    pub(super) fn distance(&self, a: u32, b: u32) -> f64 {
        self.space.distance(self.rows[a as usize] as usize, self.rows[b as usize] as usize)
    }

    /// Sets the [distance](Self::distance) from `point` to each of `list`.
    pub(super) fn measure(&self, point: u32, list: &mut [Neighbour], scratch: &mut Vec<f64>) {
        let dim = self.space.dim();
        scratch.resize((CHAINS + 1) * dim, 0.0);
        let (own, squares) = scratch.split_at_mut(dim);
        let row = |point: u32| self.rows[point as usize];
        // The CPU fetches the rest of a row by itself, once it sees the start read.
        let fetch = |one: &Neighbour| match self
            .space
            .input()
            .points()
            .map(|all| all.row(row(one.to) as usize))
        {
            Some(Values::F32(values)) => {
                prefetch(self.level, values.as_ptr(), values.len().min(64))
            }
            Some(Values::F64(values)) => {
                prefetch(self.level, values.as_ptr(), values.len().min(32))
            }
            None => {}
        };
        list.iter().for_each(fetch);
        vectorized(
            #[inline(always)]
            || {
                self.space.for_each_row([row(point)].into_iter(), |_, x| own.copy_from_slice(x));
                for list in list.chunks_mut(CHAINS) {
                    self.space.for_each_row(
                        list.iter().map(|one| row(one.to)),
                        #[inline(always)]
                        |chain, other| {
                            let squares = squares[chain * dim..].iter_mut();
                            for (square, (a, b)) in squares.zip(own.iter().zip(other)) {
                                *square = (a - b) * (a - b);
                            }
                        },
                    );
                    for (one, sum) in list.iter_mut().zip(add_in_order(squares, dim)) {
                        one.distance = self.space.reduction.distance(sum);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn row(&self, point: u32) -> Row<'_> {
        self.chunks[point as usize / CHUNK].row(point as usize % CHUNK)
    }

    /// Fills the columns from `first` on, for at most [`LANES`] `targets`.
    fn fill_columns(&self, queries: &[u32], targets: &[u32], first: usize, tile: &mut Tile) {
        let mut rows = [Row::default(); LANES];
        for (row, &target) in rows.iter_mut().zip(targets) {
            *row = self.row(target);
            prefetch(self.level, row.codes.as_ptr(), row.codes.len());
        }
        let (mut scales, mut squared_lengths) = ([0.0; LANES], [0.0; LANES]);
        for (lane, &target) in targets.iter().enumerate() {
            let size = self.sizes[target as usize];
            (scales[lane], squared_lengths[lane]) = (rows[lane].scale, size.squared_length);
        }
        let axes = self.chunks[0].axes();
        let panel = Panel::new(axes, rows[..targets.len()].iter().copied());

        for (queries, out) in
            queries.chunks(LANES).zip(tile.estimates.chunks_mut(LANES * tile.stride))
        {
            for (row, &query) in rows.iter_mut().zip(queries) {
                *row = self.row(query);
            }
            int8::products(self.level, &rows[..queries.len()], &panel, axes, &mut tile.products);
            vectorized(
                #[inline(always)]
                || {
                    let results = tile.products.iter().zip(out.chunks_mut(tile.stride));
                    for (&query, (products, out)) in queries.iter().zip(results) {
                        let (own, out) = (self.sizes[query as usize], &mut out[first..][..LANES]);
                        for lane in 0..LANES {
                            // Either end of a pair must get the same bits.
                            let product = own.scale * scales[lane] * products[lane] as f32;
                            let estimate =
                                own.squared_length + squared_lengths[lane] - 2.0 * product;
                            out[lane] = if estimate > 0.0 { estimate } else { 0.0 };
                        }
                    }
                },
            );
        }
    }
}

impl Size {
    #[inline(always)]
    fn new(level: Level, row: Row<'_>, offsets: &[f32]) -> Self {
        let squared_length = row.scale * row.scale * int8::dot(level, row, row) as f32;
        let mut sums = [0.0; 16];
        for (offsets, codes) in offsets.chunks(16).zip(row.codes.chunks(16)) {
            for (sum, (x, &code)) in sums.iter_mut().zip(offsets.iter().zip(codes)) {
                let residual = x - row.scale * f32::from(code);
                *sum += residual * residual;
            }
        }
        // The last term covers squares that underflow.
        let error = sums.iter().sum::<f32>().sqrt() + FLOAT_ERROR * squared_length.sqrt() + 1e-15;
        Self { scale: row.scale, squared_length, error }
    }
}

/// The median on each axis of a sample of `rows`, and a typical row's largest offset from it.
fn center_and_unit(space: &Space<'_>, rows: &[u32]) -> (Vec<f64>, f64) {
    let mut sample = Vec::new();
    let spread = rows.iter().copied().step_by(rows.len().div_ceil(101).max(4));
    space.for_each_row(spread, |_, point| sample.push(point.to_vec()));
    let median = |mut values: Vec<f64>| {
        let middle = values.len() / 2;
        *values.select_nth_unstable_by(middle, f64::total_cmp).1
    };
    let column = |axis: usize| sample.iter().map(|point| point[axis]).collect();
    let center = Vec::from_iter((0..space.dim()).map(column).map(median));
    let largest_offset = |point: &Vec<f64>| {
        point.iter().zip(&center).fold(0.0, |most: f64, (x, center)| most.max((x - center).abs()))
    };
    let unit = median(sample.iter().map(largest_offset).collect());
    (center, if unit.is_normal() { unit } else { 1.0 })
}

/// The sum, from left to right, of each of [`CHAINS`] runs of `len` terms.
#[inline(never)]
fn add_in_order(terms: &[f64], len: usize) -> [f64; CHAINS] {
    let runs: [&[f64]; CHAINS] = std::array::from_fn(|chain| &terms[chain * len..][..len]);
    let mut sums = [0.0; CHAINS];
    for at in 0..len {
        sums.iter_mut().zip(runs).for_each(|(sum, run)| *sum += run[at]);
    }
    sums
}
