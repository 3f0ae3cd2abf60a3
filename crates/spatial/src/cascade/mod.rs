//! Rules out far pairs of embeddings, by a cascade of lower bounds that each cost more.
//!
//! Real vectors have most of their variance in few directions. So the steps are:
//!
//! 1. [`boxes`] on the leading principal axes, for whole nodes;
//! 2. int8 products on as many principal axes as pay ([`depth`]), with the norm of the rest;
//! 3. int8 products on all axes, for the pairs that survive.
//!
//! [`bound`] proves the last two. Whatever passes is measured by the definition, so the cascade
//! never decides a result.

mod block;
mod bound;
mod boxes;
mod depth;
mod frame;
mod matrix;
mod order;
mod scan;
#[cfg(test)]
mod tests;

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;
use types::{Cancelled, Monitor};

use self::block::Block;
use self::bound::Lanes;
use self::boxes::Extent;
use self::depth::Depth;
use self::frame::Frame;
use self::scan::{BATCH, Scan};
use crate::Space;
use crate::aligned::Aligned;
use crate::block_bounds::BlockBounds;
use crate::int8;
use crate::mask::Mask;
use crate::search::Radii;
use crate::tree::{Node, Tree};

/// The numbers of principal axes that the first products may cover.
const DEPTHS: [usize; 9] = [16, 32, 48, 64, 96, 128, 160, 192, 256];

/// The most principal axes that the points are ordered by.
const ORDER_AXES: usize = 64;

/// From this many survivors on, a query is multiplied by a whole panel rather than pair by pair.
const MIN_PANEL_SURVIVORS: usize = 12;

pub(crate) struct Cascade {
    level: Level,
    frame: Frame,
    /// Some of [`DEPTHS`], and then the dimension.
    depths: Vec<usize>,
    blocks: Vec<Block>,
    /// For each node.
    extents: Vec<Extent>,
    /// Scaled distances. They are kept while they take less room than the codes.
    block_bounds: Option<BlockBounds>,
}

/// The queries of one search, and its scratch space.
pub(crate) struct Queries {
    source: Source,
    depth: Depth,
    products: Aligned<i32>,
}

enum Source {
    Own(usize),
    New(Box<Block>),
}

impl Default for Queries {
    fn default() -> Self {
        let products = Aligned::zeroed(BATCH * Mask::LANES);
        Self { source: Source::Own(0), depth: Depth::default(), products }
    }
}

/// The pairs of some queries and one block that a scan looks for.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'a> {
    pub(crate) queries: Mask,
    pub(crate) block: usize,
    pub(crate) radii: &'a Radii,
    /// If the points of the block search too, a pair within either end's radius is wanted.
    pub(crate) target_radii: Option<&'a Radii>,
}

impl Cascade {
    /// Orders the points, and quantises them. It gives nothing if they cannot be scaled. There must
    /// be some, in at least 48 dimensions.
    pub(crate) fn new(
        space: &Space<'_>,
        monitor: &Monitor,
    ) -> Result<Option<(Tree, Self)>, Cancelled> {
        // Finding the axes must cost far less than all pairs, and using them less than all axes.
        let most = (space.len() / 64).min(space.dim() * 2 / 3).max(boxes::AXES);
        let mut depths = Vec::from_iter(DEPTHS.into_iter().filter(|&depth| depth <= most));
        let axes = depths[depths.len() - 1];
        depths.push(space.dim().next_multiple_of(int8::GROUP));

        let Some(frame) = Frame::new(space, axes, monitor)? else { return Ok(None) };
        let tree = order::build(space, &frame, axes.min(ORDER_AXES), monitor)?;
        let stage = monitor.stage("building the index", tree.block_count());
        let quantise = |block| {
            let block = Block::new(space, &tree.rows()[tree.block(block)], &frame, &depths);
            stage.advance(1).map(|()| block)
        };
        let blocks: Vec<Block> =
            (0..tree.block_count()).into_par_iter().map(quantise).collect::<Result<_, _>>()?;
        let extents = tree.fold(|block| blocks[block].extent, Extent::merge);
        let block_bounds = BlockBounds::new(blocks.len(), space.len() * space.dim() / 4);
        Ok(Some((tree, Self { level: Level::new(), frame, depths, blocks, extents, block_bounds })))
    }

    /// `block` is the one of this cascade that the `rows` make up, if they do.
    pub(crate) fn load(
        &self,
        queries: &mut Queries,
        space: &Space<'_>,
        rows: &[u32],
        block: Option<usize>,
    ) {
        queries.source = match block {
            Some(block) => Source::Own(block),
            None => Source::New(Box::new(Block::new(space, rows, &self.frame, &self.depths))),
        };
    }

    #[inline]
    fn block<'a>(&'a self, source: &'a Source) -> &'a Block {
        match source {
            Source::Own(block) => &self.blocks[*block],
            Source::New(block) => block,
        }
    }

    /// Two nodes, with the one whose mean is nearer to that of the queries first.
    pub(crate) fn nearer_first(&self, queries: &Queries, [a, b]: [Node; 2]) -> [Node; 2] {
        let gap = |node: Node| self.block(&queries.source).extent.gap(&self.extents[node.id()]);
        if gap(a) <= gap(b) { [a, b] } else { [b, a] }
    }

    /// `block`, and the `count` others whose means are nearest to its own, nearest first.
    pub(crate) fn nearest_blocks(&self, block: usize, count: usize) -> Vec<usize> {
        let others = self.blocks.iter().enumerate().filter(|&(other, _)| other != block);
        let gap = |other: &Block| other.extent.gap(&self.blocks[block].extent).to_bits();
        let mut others = Vec::from_iter(others.map(|(number, other)| (gap(other), number)));
        others.sort_unstable();
        std::iter::once(block).chain(others.iter().take(count).map(|other| other.1)).collect()
    }

    /// Those `active` queries that may have some of `node` within their radius.
    pub(crate) fn test_box(
        &self,
        queries: &Queries,
        active: Mask,
        radii: &Radii,
        node: Node,
    ) -> Mask {
        let (leading, extent) = (&self.block(&queries.source).leading, &self.extents[node.id()]);
        dispatch!(self.level, simd => leading.test(simd, active, &self.scaled(radii, active), extent))
    }

    /// Hands `keep` each query with the lanes that no bound rules out for it, if there are any.
    /// `relevant` gets the chance to narrow them down before the costly step.
    pub(crate) fn candidates(
        &self,
        queries: &mut Queries,
        pairs: Pairs<'_>,
        relevant: &dyn Fn(usize, Mask) -> Mask,
        keep: &mut dyn FnMut(usize, Mask),
    ) {
        dispatch!(self.level, simd => self.sift(simd, queries, pairs, relevant, keep));
    }

    #[inline(always)]
    fn sift<S: Simd>(
        &self,
        simd: S,
        Queries { source, depth, products }: &mut Queries,
        pairs: Pairs<'_>,
        relevant: &dyn Fn(usize, Mask) -> Mask,
        keep: &mut dyn FnMut(usize, Mask),
    ) {
        let (queries, targets) = (self.block(source), &self.blocks[pairs.block]);
        let occupied = Mask::below(targets.whole.rows.len());
        let mut radii = [self.scaled(pairs.radii, pairs.queries), [0.0; Mask::LANES]];
        if let Some(target_radii) = pairs.target_radii {
            radii[1] = self.scaled(target_radii, occupied);
        }
        let known = match &*source {
            Source::Own(own) => self.block_bounds.as_ref().map(|bounds| (bounds, *own)),
            Source::New(_) => None,
        };
        let mut active = pairs.queries;
        if let (Some((bounds, own)), None) = (known, pairs.target_radii) {
            let bound = bounds.get(own, pairs.block);
            active = active.filter(|query| radii[0][query] >= bound);
        }
        if active.is_empty() {
            return;
        }
        let (step, last) = (depth.step(), self.depths.len() - 1);
        let scan = Scan { cascade: self, queries, targets, radii: &radii };
        let products = products.as_chunks_mut().0;
        let mut found = [occupied; Mask::LANES];
        let (surviving, least) = scan.by_panel(simd, step, active, products, &mut found);
        if let Some((bounds, own)) = known
            && active.len() == queries.whole.rows.len()
        {
            bounds.raise(own, pairs.block, least);
        }

        surviving.iter().for_each(|query| found[query] = relevant(query, found[query]));
        let count =
            |found: &[Mask]| surviving.iter().map(|query| found[query].len()).sum::<usize>();
        let before = count(&found);
        if step < last {
            let crowded = surviving.filter(|query| found[query].len() >= MIN_PANEL_SURVIVORS);
            scan.by_pair(surviving - crowded, &mut found);
            if !crowded.is_empty() {
                scan.by_panel(simd, last, crowded, products, &mut found);
            }
        }
        for query in surviving.filter(|query| !found[query].is_empty()).iter() {
            keep(query, found[query]);
        }
        depth.record(active.len() * Mask::LANES, before - count(&found), &self.depths);
    }

    /// The radii of at least the `wanted` lanes, as scaled distances.
    #[inline(always)]
    fn scaled(&self, radii: &Radii, wanted: Mask) -> Lanes {
        let mut scaled = [0.0; Mask::LANES];
        if wanted.len() < 8 {
            wanted.iter().for_each(|lane| scaled[lane] = self.frame.radius(radii[lane]));
        } else {
            scaled
                .iter_mut()
                .zip(radii)
                .for_each(|(out, &radius)| *out = self.frame.radius(radius));
        }
        scaled
    }
}
