//! Chooses between the k-d tree and filtered all-pairs.
//!
//! The tree wins while its boxes rule out most blocks, which depends on the intrinsic dimension of
//! the points more than on their number of axes. Between the clear cases, a few searches tell.

use crate::norm::Norm;
use crate::search::{Hits, Mask, Node, Reach, Searcher, Visitor};
use crate::{Index, Space, filter};

/// Below this dimension the tree always wins.
const MIN_FILTER_DIM: usize = 10;

/// Above this dimension, measuring a block exactly costs more than the tree saves.
const MAX_TREE_DIM: usize = 32;

/// Fewer points than this take too little time for a trial to pay.
const MIN_TRIAL_LEN: usize = 1 << 14;

/// The methods break even where a point's neighbourhood touches this many blocks.
const MAX_BLOCKS_REACHED: usize = 70;

const TRIAL_SEARCHES: usize = 16;
const TRIAL_NEIGHBOURS: usize = 10;

pub(crate) enum Method {
    Tree,
    Filter,
    /// The tree, if it [prunes well](prunes_well).
    OnTrial,
}

pub(crate) fn choose(space: &Space<'_>) -> Method {
    match space.dim() {
        _ if space.norm != Norm::Squares => Method::Tree,
        dim if !(MIN_FILTER_DIM..=filter::MAX_DIM).contains(&dim) => Method::Tree,
        dim if dim > MAX_TREE_DIM => Method::Filter,
        _ if space.len() < MIN_TRIAL_LEN => Method::Tree,
        _ => Method::OnTrial,
    }
}

/// Whether a search for a point's nearest neighbours typically has few blocks to measure.
pub(crate) fn prunes_well(tree: &Index<'_>) -> bool {
    let (mut searcher, blocks) = (Searcher::new(tree), tree.tree().block_count());
    let is_cheap = |block: &usize| {
        let mut trial = Trial { reach: [f64::MAX; Mask::LANES], nearest: Vec::new(), leaves: 0 };
        searcher.around(*block, Mask::of(0), &mut trial);
        trial.leaves <= MAX_BLOCKS_REACHED
    };
    let sample = (0..TRIAL_SEARCHES).map(|search| (2 * search + 1) * blocks / (2 * TRIAL_SEARCHES));
    2 * sample.filter(is_cheap).count() >= TRIAL_SEARCHES
}

/// The search for the neighbours of a block's first point, which gives up once it proves costly.
struct Trial {
    reach: Reach,
    nearest: Vec<f64>,
    leaves: usize,
}

impl Visitor for Trial {
    fn reach(&self) -> &Reach {
        &self.reach
    }

    fn wanting(&mut self, queries: Mask, node: Node) -> Mask {
        self.leaves += usize::from(node.blocks().len() == 1);
        if self.leaves > MAX_BLOCKS_REACHED { Mask::EMPTY } else { queries }
    }

    fn visit(&mut self, _: usize, hits: &Hits) {
        self.nearest.extend(hits.targets(0).iter().map(|target| hits.reduced(0, target)));
        self.nearest.sort_by(f64::total_cmp);
        self.nearest.truncate(TRIAL_NEIGHBOURS + 1);
        if let Some(last) = self.nearest.get(TRIAL_NEIGHBOURS) {
            self.reach[0] = last.next_down();
        }
    }
}
