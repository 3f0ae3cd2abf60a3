use rayon::prelude::*;
use types::{DenseDistances, Input, SparseDistances};

use crate::Space;
use crate::aligned::Aligned;
use crate::boxes::{self, Boxes};
use crate::filter::{self, Filter};
use crate::grid::{self, Layout};
use crate::kernel::Kernels;
use crate::mask::Mask;
use crate::norm::Norm;
use crate::panel::Panel;
use crate::tree::{Node, Tree};

/// From this dimension on, filtering pairs in single precision beats measuring them all.
const MIN_FILTER_DIM: usize = 33;

const EXACT: Layout = Layout { block_size: Panel::CAPACITY, fill_below: 0 };
const FILTERED: Layout = Layout { block_size: Mask::LANES, fill_below: 8 * Mask::LANES };

/// A [`Space`], arranged for exact searches in memory linear in the number of points.
///
/// Coordinates go into a k-d tree of small blocks, which are measured against each other with
/// SIMD. In high dimension, where a tree rules out little, the search becomes blocked all-pairs:
/// matrix products in single precision, with the near cases measured again.
pub struct Index<'a> {
    pub(crate) space: Space<'a>,
    pub(crate) tree: Tree,
    pub(crate) storage: Storage<'a>,
    pub(crate) kernels: Kernels,
}

pub(crate) enum Storage<'a> {
    Exact(Boxes, Panels),
    Filtered(Boxes, Filter),
    Dense(DenseDistances<'a>),
    Sparse(&'a SparseDistances),
}

impl<'a> Index<'a> {
    /// Builds the index, on the current rayon pool.
    pub fn new(space: Space<'a>) -> Self {
        let (tree, storage) = match space.input() {
            Input::Dense(matrix) => (Tree::unordered(space.len()), Storage::Dense(matrix)),
            Input::Sparse(list) => (Tree::unordered(space.len()), Storage::Sparse(list)),
            Input::Points(_) => filtered(&space).unwrap_or_else(|| exact(&space)),
        };
        let method = match storage {
            Storage::Exact(..) => "a k-d tree",
            Storage::Filtered(..) => "filtered all-pairs",
            Storage::Dense(_) | Storage::Sparse(_) => "precomputed distances",
        };
        log::debug!(
            "searching {} points in {} blocks by {method}",
            space.len(),
            tree.block_count()
        );
        Self { kernels: Kernels::new(space.norm), space, tree, storage }
    }

    /// What is indexed.
    pub fn space(&self) -> &Space<'a> {
        &self.space
    }

    /// The blocks that the points are in.
    #[inline]
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// A reduced distance that no two points under `node` exceed.
    pub fn diameter(&self, node: Node) -> f64 {
        self.boxes().map_or(f64::INFINITY, |boxes| {
            self.space.norm.diagonal(boxes.of(node).iter().map(|[low, high]| high - low))
        })
    }

    #[inline]
    pub(crate) fn boxes(&self) -> Option<&Boxes> {
        match &self.storage {
            Storage::Exact(boxes, _) | Storage::Filtered(boxes, _) => Some(boxes),
            Storage::Dense(_) | Storage::Sparse(_) => None,
        }
    }

    pub(crate) fn is_all_pairs(&self) -> bool {
        matches!(self.storage, Storage::Filtered(..) | Storage::Dense(_))
    }

    /// Cuts other points into blocks that can be searched for in this index.
    pub(crate) fn blocks_for(&self, queries: &Space<'_>) -> Tree {
        grid::build(queries, if self.is_all_pairs() { FILTERED } else { EXACT })
    }
}

fn exact<'a>(space: &Space<'a>) -> (Tree, Storage<'a>) {
    let tree = grid::build(space, EXACT);
    let panels = Panels::new(space, &tree);
    let boxes = Boxes::new(&tree, space.dim(), |block, sides| {
        let (panel, len) = (panels.of(block), tree.block(block).len());
        for (side, column) in sides.iter_mut().zip(panel.values.chunks_exact(panel.stride)) {
            column[..len].iter().for_each(|&x| boxes::widen(side, [x, x]));
        }
    });
    (tree, Storage::Exact(boxes, panels))
}

fn filtered<'a>(space: &Space<'a>) -> Option<(Tree, Storage<'a>)> {
    if space.norm != Norm::Squares || !(MIN_FILTER_DIM..=filter::MAX_DIM).contains(&space.dim()) {
        return None;
    }
    let tree = grid::build(space, FILTERED);
    let boxes = Boxes::new(&tree, space.dim(), |block, sides| {
        space.for_each_row(tree.rows()[tree.block(block)].iter().copied(), |_, point| {
            sides.iter_mut().zip(point).for_each(|(side, &x)| boxes::widen(side, [x, x]));
        });
    });
    let filter = Filter::new(space, &tree, boxes.of(tree.root()?))?;
    Some((tree, Storage::Filtered(boxes, filter)))
}

/// The coordinates of each block, as a [`Panel`].
pub(crate) struct Panels {
    values: Aligned<f64>,
    /// The lanes, padding included, before each block and after the last.
    starts: Vec<usize>,
    dim: usize,
}

impl Panels {
    fn new(space: &Space<'_>, tree: &Tree) -> Self {
        let (dim, blocks) = (space.dim(), 0..tree.block_count());
        let stride = |block| Panel::stride_for(tree.block(block).len());
        let mut starts = vec![0];
        blocks.clone().for_each(|block| starts.push(starts[block] + stride(block)));

        let mut values = Aligned::zeroed(starts[blocks.end] * dim);
        let mut rest = &mut values[..];
        let panels =
            Vec::from_iter(blocks.flat_map(|block| rest.split_off_mut(..stride(block) * dim)));
        panels.into_par_iter().enumerate().with_min_len(64).for_each(|(block, panel)| {
            Panel::fill(panel, stride(block), space, &tree.rows()[tree.block(block)]);
        });
        Self { values, starts, dim }
    }

    #[inline]
    pub(crate) fn of(&self, block: usize) -> Panel<'_> {
        let (start, end) = (self.starts[block], self.starts[block + 1]);
        Panel::new(&self.values[start * self.dim..], end - start, self.dim)
    }
}
