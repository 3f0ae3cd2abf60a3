//! Where every point was when the epoch began.

use rayon::prelude::*;

use crate::gradient::{LANES, Lanes};

/// The axes that are stored side by side for a point.
const TILE: usize = 8;

/// The `f32` values in a cache line.
const LINE: usize = 16;

/// The fewest blocks that are worth handing to another thread to copy.
const MIN_TASK: usize = 128;

/// Up to [`TILE`] coordinates of one point, which never straddle two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Tile([f32; TILE]);

/// The points by position, for reading scattered ones.
pub(crate) struct Snapshot {
    /// For each [`TILE`] axes, a tile for each position.
    tiles: Vec<Vec<Tile>>,
}

impl Snapshot {
    pub(crate) fn new(len: usize, dim: usize) -> Self {
        Self { tiles: vec![vec![Tile::default(); len.next_multiple_of(LANES)]; dim.div_ceil(TILE)] }
    }

    /// Copies the points, which `block` gives for each block as their coordinates on each axis.
    pub(crate) fn take<'a>(&mut self, block: impl Fn(usize) -> &'a [Lanes] + Sync) {
        for (first_axis, tiles) in (0..).step_by(TILE).zip(&mut self.tiles) {
            let tasks = tiles.as_chunks_mut::<LANES>().0.par_iter_mut().with_min_len(MIN_TASK);
            tasks.enumerate().for_each(|(at, tiles)| {
                for (axis, lanes) in (0..TILE).zip(&block(at)[first_axis..]) {
                    tiles.iter_mut().zip(lanes).for_each(|(tile, &value)| tile.0[axis] = value);
                }
            });
        }
    }

    /// Writes the coordinates at `positions` on each axis.
    #[inline(always)]
    pub(crate) fn gather(&self, positions: &[u32; LANES], axes: &mut [Lanes]) {
        let mut gathered = [Tile::default(); LANES];
        for (tiles, axes) in self.tiles.iter().zip(axes.chunks_mut(TILE)) {
            // This loop is short, so that many of its cache misses overlap.
            for (tile, &position) in gathered.iter_mut().zip(positions) {
                *tile = tiles[position as usize];
            }
            for (axis, lanes) in (0..TILE).zip(axes) {
                lanes.iter_mut().zip(&gathered).for_each(|(value, tile)| *value = tile.0[axis]);
            }
        }
    }
}

/// The points that negative samples are drawn from, by axis. A window at a random position gives
/// each lane a uniform sample, with no gather.
pub(crate) struct Pool {
    len: usize,
    /// Each axis wraps round for one more window.
    axes: Vec<Vec<f32>>,
}

impl Pool {
    pub(crate) fn new(len: usize, dim: usize) -> Self {
        Self { len, axes: vec![vec![0.0; len + LANES]; dim] }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// As [`Snapshot::take`].
    pub(crate) fn take<'a>(&mut self, block: impl Fn(usize) -> &'a [Lanes] + Sync) {
        let (len, blocks) = (self.len, self.len.div_ceil(LANES));
        let tasks = self.axes.par_iter_mut().with_min_len(MIN_TASK.div_ceil(blocks));
        tasks.enumerate().for_each(|(axis, values)| {
            for (at, values) in values.as_chunks_mut().0[..blocks].iter_mut().enumerate() {
                *values = block(at)[axis];
            }
            (0..LANES).for_each(|position| values[len + position] = values[position]);
        });
    }

    /// Copies the points of `snapshot` at the positions that `draw` gives.
    pub(crate) fn take_sample(&mut self, snapshot: &Snapshot, mut draw: impl FnMut() -> u32) {
        let dim = self.axes.len();
        let mut blocks = vec![[0.0; LANES]; self.len.div_ceil(LANES) * dim];
        for block in blocks.chunks_mut(dim) {
            snapshot.gather(&std::array::from_fn(|_| draw()), block);
        }
        self.take(|block| &blocks[block * dim..][..dim]);
    }

    /// The coordinates on `axis` of the [`LANES`] positions from `first`.
    #[inline(always)]
    pub(crate) fn window(&self, axis: usize, first: usize) -> &Lanes {
        &self.axes[axis][first..].as_chunks().0[0]
    }

    /// Touches a window that is about to be read, so that its cache misses overlap.
    #[inline(always)]
    pub(crate) fn prefetch_window(&self, first: usize) {
        let mut bits = 0;
        for axis in 0..self.axes.len() {
            let window = self.window(axis, first);
            for lane in [0, LINE, 2 * LINE, 3 * LINE, LANES - 1] {
                bits ^= window[lane].to_bits();
            }
        }
        std::hint::black_box(bits);
    }
}
