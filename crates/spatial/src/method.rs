//! Chooses between the k-d tree and filtered all-pairs.
//!
//! The tree wins while its boxes rule out most blocks, which depends on the intrinsic dimension of
//! the points more than on their number of axes. Between the clear cases, a few searches tell.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use crate::distance::Norm;
use crate::index::FILTERED;
use crate::search::{Hits, Mask, Node, Radii, Searcher, Tree, Visitor};
use crate::{Index, Space, filter, sketch, z_order};

/// Below this dimension the tree always wins.
const MIN_FILTER_DIM: usize = 10;

/// Above this dimension, measuring a block exactly costs more than the tree saves.
const MAX_TREE_DIM: usize = 32;

/// Fewer points than this take too little time for a trial to pay.
const MIN_TRIAL_LEN: usize = 1 << 14;

/// The methods break even where a point's neighbourhood touches this many blocks.
const MAX_BLOCKS_VISITED: usize = 70;

/// With fewer axes, or fewer points, sketches order them no better than a grid does.
const MIN_SKETCH_DIM: usize = 96;
const MIN_SKETCH_LEN: usize = 1024;

const TRIAL_SEARCHES: usize = 16;
const TRIAL_NEIGHBOURS: usize = 10;

pub(crate) fn best_index<'a>(space: &Space<'a>, monitor: &Monitor) -> Result<Index<'a>, Cancelled> {
    let (dim, len) = (space.dim(), space.len());
    if space.norm != Norm::Squares || !(MIN_FILTER_DIM..=filter::MAX_DIM).contains(&dim) {
        return Index::exact(space, monitor);
    }
    if dim <= MAX_TREE_DIM {
        let tree = Index::exact(space, monitor)?;
        if len < MIN_TRIAL_LEN || visits_at_most(&tree, MAX_BLOCKS_VISITED, monitor) {
            return Ok(tree);
        }
    }
    match all_pairs(space, monitor)? {
        Some(index) => Ok(index),
        None => Index::exact(space, monitor),
    }
}

fn all_pairs<'a>(space: &Space<'a>, monitor: &Monitor) -> Result<Option<Index<'a>>, Cancelled> {
    let Some(gridded) = Index::filtered(space, z_order::build(space, FILTERED, monitor)?) else {
        return Ok(None);
    };
    let can_sketch = space.dim() >= MIN_SKETCH_DIM && space.len() >= MIN_SKETCH_LEN;
    if !can_sketch || visits_at_most(&gridded, gridded.tree().block_count() / 2, monitor) {
        return Ok(Some(gridded));
    }
    drop(gridded);
    Ok(Index::filtered(space, Tree::balanced(sketch::order(space, monitor)?)))
}

/// Whether a search for a point's nearest neighbours typically meets no more than so many blocks.
fn visits_at_most(index: &Index<'_>, max_blocks: usize, monitor: &Monitor) -> bool {
    let blocks = index.tree().block_count();
    let is_cheap = |searcher: &mut Searcher<'_>, search: usize| {
        let (radii, nearest) = ([f64::MAX; Mask::LANES], Vec::new());
        let mut trial = Trial { radii, nearest, blocks_left: Some(max_blocks) };
        searcher.around((2 * search + 1) * blocks / (2 * TRIAL_SEARCHES), Mask::of(0), &mut trial);
        usize::from(trial.blocks_left.is_some())
    };
    let searches = (0..TRIAL_SEARCHES).into_par_iter();
    let cheap: usize = searches.map_init(|| Searcher::new(index, monitor), is_cheap).sum();
    2 * cheap >= TRIAL_SEARCHES
}

/// The search for the neighbours of a block's first point, which gives up once it proves costly.
struct Trial {
    radii: Radii,
    nearest: Vec<f64>,
    blocks_left: Option<usize>,
}

impl Visitor for Trial {
    fn radii(&self) -> &Radii {
        &self.radii
    }

    fn active_queries(&mut self, queries: Mask, node: Node) -> Mask {
        let blocks = usize::from(node.blocks().len() == 1);
        self.blocks_left = self.blocks_left.and_then(|left| left.checked_sub(blocks));
        if self.blocks_left.is_some() { queries } else { Mask::EMPTY }
    }

    fn visit(&mut self, _: usize, hits: &Hits) {
        self.nearest.extend(hits.targets(0).iter().map(|target| hits.reduced(0, target)));
        self.nearest.sort_by(f64::total_cmp);
        self.nearest.truncate(TRIAL_NEIGHBOURS + 1);
        if let Some(last) = self.nearest.get(TRIAL_NEIGHBOURS) {
            self.radii[0] = last.next_down();
        }
    }
}
