//! Builds a [`Tree`] by laying grids over the points.
//!
//! Each point gets the Z-order code of its grid cell, and the codes' bits then split the points,
//! without another look at their coordinates. A cell with too many points for a block gets a finer
//! grid of its own, so neither outliers nor the scale of the data matter. The result is a k-d tree
//! cut at midpoints, for the price of a radix sort.
//!
//! The grid only decides which points stand together. Searches prune by true bounding boxes, so
//! no rounding here can change an answer.

use rayon::prelude::*;
use types::{Cancelled, Monitor, Stage};

use crate::boxes::{self, Interval};
use crate::partition::{LARGE, partition};
use crate::tree::Tree;
use crate::{MIN_TASK, Space};

/// Below this depth nodes are halved, so that no spacing of the points makes the tree deep.
const MAX_GRID_DEPTH: u32 = 64;

/// A grid spans at most this many axes: the widest.
const MAX_GRID_AXES: usize = 8;

/// How finely to cut.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) block_size: usize,
    /// Nodes of up to this many points are cut into full blocks rather than at midpoints.
    pub(crate) fill_below: usize,
}

/// A row in the low half, and the code of its cell in the high half.
#[derive(Clone, Copy)]
struct Item(u64);

impl Item {
    fn new(row: u32, code: u32) -> Self {
        Self(u64::from(code) << 32 | u64::from(row))
    }

    fn row(self) -> u32 {
        self.0 as u32
    }

    fn code(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

pub(crate) fn build(
    space: &Space<'_>,
    layout: Layout,
    monitor: &Monitor,
) -> Result<Tree, Cancelled> {
    let rows = (0..space.len() as u32).into_par_iter().with_min_len(MIN_TASK);
    let mut items: Vec<Item> = rows.map(|row| Item::new(row, 0)).collect();
    let mut sizes = Vec::new();
    if !items.is_empty() {
        let stage = monitor.stage("building the index", items.len());
        Builder::new(space, layout).cut(&mut items, 0, &mut sizes, &stage)?;
    }
    let rows = items.par_iter().with_min_len(MIN_TASK).map(|item| item.row()).collect();
    Ok(Tree::new(rows, &sizes, layout.block_size))
}

struct Builder<'a> {
    space: &'a Space<'a>,
    layout: Layout,
    axes: usize,
    /// A grid has `2^levels` cells along its widest axis.
    levels: u32,
    /// Each byte, with its bits moved `axes` places apart.
    spread: [u32; 256],
}

impl<'a> Builder<'a> {
    fn new(space: &'a Space<'a>, layout: Layout) -> Self {
        let axes = space.dim().min(MAX_GRID_AXES);
        // In high dimension it pays to look often for the axes that matter locally.
        let levels = if space.dim() > MAX_GRID_AXES { 1 } else { (32 / axes as u32).min(16) };
        let spread = std::array::from_fn(|byte| {
            (0..levels.min(8)).map(|bit| (byte as u32 >> bit & 1) << (bit * axes as u32)).sum()
        });
        Self { space, layout, axes, levels, spread }
    }

    /// Orders `items`, and appends the size of each node over them.
    fn cut(
        &self,
        items: &mut [Item],
        depth: u32,
        sizes: &mut Vec<u32>,
        stage: &Stage<'_>,
    ) -> Result<(), Cancelled> {
        if items.len() <= MIN_TASK {
            self.cut_serially(items, depth, sizes);
            return stage.advance(items.len());
        }
        stage.advance(0)?;
        sizes.push(items.len() as u32);
        let middle = self.divide(items, depth);
        let (first, second) = items.split_at_mut(middle);
        let mut later = Vec::new();
        let (first, second) = rayon::join(
            || self.cut(first, depth + 1, sizes, stage),
            || self.cut(second, depth + 1, &mut later, stage),
        );
        sizes.append(&mut later);
        first.and(second)
    }

    fn cut_serially(&self, items: &mut [Item], depth: u32, sizes: &mut Vec<u32>) {
        sizes.push(items.len() as u32);
        if items.len() > self.layout.block_size {
            let middle = self.divide(items, depth);
            let (first, second) = items.split_at_mut(middle);
            self.cut_serially(first, depth + 1, sizes);
            self.cut_serially(second, depth + 1, sizes);
        }
    }

    /// Moves one part of `items` to the front, and returns its length. Neither part is empty.
    fn divide(&self, items: &mut [Item], depth: u32) -> usize {
        if depth >= MAX_GRID_DEPTH || items.len() <= self.layout.fill_below {
            return self.halve(items, &self.bounds(items));
        }
        divide_by_code(items).unwrap_or_else(|| {
            let bounds = self.bounds(items);
            self.encode(items, &bounds);
            divide_by_code(items).unwrap_or_else(|| self.halve(items, &bounds))
        })
    }

    fn bounds(&self, items: &[Item]) -> Vec<Interval> {
        let of_chunk = |items: &[Item]| {
            let mut bounds = vec![boxes::EMPTY; self.space.dim()];
            self.space.prefetch(items.iter().map(|item| item.row()));
            self.space.for_each_row(items.iter().map(|item| item.row()), |_, point| {
                bounds.iter_mut().zip(point).for_each(|(side, &x)| boxes::widen(side, [x, x]));
            });
            bounds
        };
        let merge = |mut bounds: Vec<Interval>, more: Vec<Interval>| {
            bounds.iter_mut().zip(more).for_each(|(side, more)| boxes::widen(side, more));
            bounds
        };
        items.par_chunks(MIN_TASK).map(of_chunk).reduce_with(merge).expect("some items")
    }

    /// Gives each item the code of its cell in a grid over `bounds`.
    fn encode(&self, items: &mut [Item], bounds: &[Interval]) {
        let axes = widest_first(bounds);
        let longest = side(bounds[axes[0]]);
        let cells = f64::from(1_u32 << self.levels);
        // Each axis is halved as often as keeps the cells closest to cubes.
        let quantisers = Vec::from_iter(axes[..self.axes].iter().map(|&axis| {
            let side = side(bounds[axis]);
            let fewer_halvings = libm::ilogb(longest / side * std::f64::consts::SQRT_2);
            let cells = libm::scalbn(cells, -fewer_halvings.clamp(0, self.levels as i32));
            (axis, bounds[axis][0], cells / side, cells as u32 - 1)
        }));

        items.par_chunks_mut(MIN_TASK).for_each(|items| {
            let items = std::cell::Cell::from_mut(items).as_slice_of_cells();
            self.space.for_each_row(items.iter().map(|item| item.get().row()), |place, point| {
                let code = quantisers.iter().fold(0, |code, &(axis, low, scale, last)| {
                    code << 1 | self.spread_bits((((point[axis] - low) * scale) as u32).min(last))
                });
                items[place].set(Item::new(items[place].get().row(), code));
            });
        });
    }

    #[inline]
    fn spread_bits(&self, cell: u32) -> u32 {
        let [low, high, ..] = cell.to_le_bytes().map(|byte| self.spread[usize::from(byte)]);
        low | high.wrapping_shl(8 * self.axes as u32)
    }

    /// Divides near the median of the widest axis, so that the first part makes full blocks.
    /// Equal points are ordered by row, which lets a search for the lowest rows stop early.
    fn halve(&self, items: &mut [Item], bounds: &[Interval]) -> usize {
        let axis = widest_first(bounds)[0];
        let mut keyed = Vec::with_capacity(items.len());
        self.space.for_each_row(items.iter().map(|item| item.row()), |place, point| {
            keyed.push((point[axis], items[place].row()));
        });
        let middle = (items.len() / 2).next_multiple_of(self.layout.block_size);
        keyed.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        items.iter_mut().zip(keyed).for_each(|(item, (_, row))| *item = Item::new(row, 0));
        middle
    }
}

/// Divides on the highest bit in which the codes differ, unless they are all equal.
fn divide_by_code(items: &mut [Item]) -> Option<usize> {
    let first = items[0];
    let of_chunk = |items: &[Item]| items.iter().fold(0, |bits, item| bits | (item.0 ^ first.0));
    let differing = match items.len() {
        ..=LARGE => of_chunk(items),
        _ => items.par_chunks(MIN_TASK).map(of_chunk).reduce(|| 0, |a, b| a | b),
    };
    let bit = 1 << Item(differing).code().checked_ilog2()?;
    Some(partition(items, |item| item.code() & bit == 0))
}

fn side([low, high]: Interval) -> f64 {
    high - low
}

fn widest_first(bounds: &[Interval]) -> Vec<usize> {
    let mut axes = Vec::from_iter(0..bounds.len());
    axes.sort_by(|&a, &b| side(bounds[b]).total_cmp(&side(bounds[a])));
    axes
}
