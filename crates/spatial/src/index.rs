//! The index: a [`Tree`] over the rows, and whatever measures a block of queries against its
//! leaves.
//!
//! Each kind of [`Storage`] reports the same pairs at the same distances, so the choice between
//! them changes the time of a search and never its result.

use types::{Cancelled, DenseDistances, Input, Monitor, SparseDistances};

use crate::Space;
use crate::boxes::{self, Boxes};
use crate::cascade::Cascade;
use crate::filter::Filter;
use crate::kernel::Kernels;
use crate::mask::Mask;
use crate::method;
use crate::panel::{Panel, Panels};
use crate::tree::{Node, Tree};
use crate::z_order::{self, Layout};

pub(crate) const FILTERED: Layout = Layout { block_size: Mask::LANES, fill_below: 8 * Mask::LANES };

/// In low dimension, boxes near to cubes save more than full blocks do.
fn exact_layout(dim: usize) -> Layout {
    let fill_below = if dim < 4 { 0 } else { 4 * Panel::CAPACITY };
    Layout { block_size: Panel::CAPACITY, fill_below }
}

/// A [`Space`], arranged for exact searches in memory linear in the number of points.
///
/// Coordinates go into a k-d tree of small blocks, which are measured against each other with
/// SIMD. In high dimension, where a tree rules out little, the search becomes blocked all-pairs:
/// matrix products in whole numbers or single precision, with the near cases measured again.
pub struct Index<'a> {
    pub(crate) space: Space<'a>,
    pub(crate) tree: Tree,
    pub(crate) storage: Storage<'a>,
    pub(crate) kernels: Kernels,
    /// Whether it is a cascade whose boxes rule out little, so that a search meets most blocks.
    pub(crate) reaches_most_blocks: bool,
}

pub(crate) enum Storage<'a> {
    Exact(Boxes, Panels),
    Filtered(Boxes, Filter),
    Cascade(Box<Cascade>),
    Dense(DenseDistances<'a>),
    Sparse(&'a SparseDistances),
}

impl<'a> Index<'a> {
    /// Builds the index, on the current rayon pool.
    pub fn new(space: Space<'a>) -> Self {
        Self::build(space, &Monitor::new()).expect("nobody else can cancel this monitor")
    }

    /// As [`Self::new`], reporting to `monitor` and stopping when that is cancelled.
    pub fn build(space: Space<'a>, monitor: &Monitor) -> Result<Self, Cancelled> {
        monitor.check()?;
        let index = match space.input() {
            Input::Dense(matrix) => {
                Self::with(&space, Tree::unordered(space.len()), Storage::Dense(matrix))
            }
            Input::Sparse(list) => {
                Self::with(&space, Tree::unordered(space.len()), Storage::Sparse(list))
            }
            Input::Points(_) => method::best_index(&space, monitor)?,
        };
        monitor.check()?;
        let method = match index.storage {
            Storage::Exact(..) => "a k-d tree",
            Storage::Filtered(..) => "filtered all-pairs",
            Storage::Cascade(_) => "a cascade of bounds",
            Storage::Dense(_) | Storage::Sparse(_) => "precomputed distances",
        };
        let blocks = index.tree.block_count();
        log::debug!("searching {} points in {blocks} blocks by {method}", space.len());
        Ok(index)
    }

    /// A k-d tree.
    pub(crate) fn exact(space: &Space<'a>, monitor: &Monitor) -> Result<Self, Cancelled> {
        let tree = z_order::build(space, exact_layout(space.dim()), monitor)?;
        let panels = Panels::new(space, &tree);
        let boxes = Boxes::new(&tree, space.dim(), |block, sides| {
            let (panel, len) = (panels.of(block), tree.block(block).len());
            for (side, column) in sides.iter_mut().zip(panel.values.chunks_exact(panel.stride)) {
                column[..len].iter().for_each(|&x| boxes::widen(side, [x, x]));
            }
        });
        Ok(Self::with(space, tree, Storage::Exact(boxes, panels)))
    }

    /// Filtered all-pairs over the blocks of `tree`, unless [`Filter::new`] fails.
    pub(crate) fn filtered(space: &Space<'a>, tree: Tree) -> Option<Self> {
        let boxes = Boxes::new(&tree, space.dim(), |block, sides| {
            space.for_each_row(tree.rows()[tree.block(block)].iter().copied(), |_, point| {
                sides.iter_mut().zip(point).for_each(|(side, &x)| boxes::widen(side, [x, x]));
            });
        });
        let filter = Filter::new(space, &tree, boxes.of(tree.root()?))?;
        Some(Self::with(space, tree, Storage::Filtered(boxes, filter)))
    }

    /// A cascade of bounds, unless [`Cascade::new`] gives none.
    pub(crate) fn cascade(space: &Space<'a>, monitor: &Monitor) -> Result<Option<Self>, Cancelled> {
        let built = Cascade::new(space, monitor)?;
        Ok(built.map(|(tree, cascade)| Self::with(space, tree, Storage::Cascade(cascade.into()))))
    }

    fn with(space: &Space<'a>, tree: Tree, storage: Storage<'a>) -> Self {
        let kernels = Kernels::new(space.norm);
        Self { space: space.clone(), tree, storage, kernels, reaches_most_blocks: false }
    }

    /// What is indexed.
    pub fn space(&self) -> &Space<'a> {
        &self.space
    }

    /// The blocks that the points are in.
    #[doc(hidden)]
    #[inline]
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// A reduced distance that no two points under `node` exceed.
    #[doc(hidden)]
    pub fn diameter(&self, node: Node) -> f64 {
        self.boxes().map_or(f64::INFINITY, |boxes| {
            self.space.norm.upper_bound(boxes.of(node).iter().map(|[low, high]| high - low))
        })
    }

    #[inline]
    pub(crate) fn boxes(&self) -> Option<&Boxes> {
        match &self.storage {
            Storage::Exact(boxes, _) | Storage::Filtered(boxes, _) => Some(boxes),
            Storage::Cascade(_) | Storage::Dense(_) | Storage::Sparse(_) => None,
        }
    }

    pub(crate) fn is_all_pairs(&self) -> bool {
        matches!(self.storage, Storage::Filtered(..) | Storage::Cascade(_) | Storage::Dense(_))
    }

    /// Cuts other points into blocks that can be searched for in this index.
    pub(crate) fn blocks_for(
        &self,
        queries: &Space<'_>,
        monitor: &Monitor,
    ) -> Result<Tree, Cancelled> {
        let layout = if self.is_all_pairs() { FILTERED } else { exact_layout(queries.dim()) };
        z_order::build(queries, layout, monitor)
    }
}
