//! Chooses between the k-d tree, filtered all-pairs and the cascade of bounds.
//!
//! The tree wins while its boxes rule out most blocks, which depends on the intrinsic dimension of
//! the points more than on their number of axes. Between the clear cases, a few searches tell.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use crate::cascade::{self, Cascade, Pairs};
use crate::distance::Norm;
use crate::index::{FILTERED, Storage};
use crate::search::{Hits, Mask, Node, Radii, Searcher, Visitor};
use crate::{Index, Space, filter, int8, z_order};

/// Below this dimension the tree always wins.
pub(crate) const MIN_FILTER_DIM: usize = 10;

/// Above this dimension, measuring a block exactly costs more than the tree saves.
const MAX_TREE_DIM: usize = 32;

/// Fewer points than this take too little time for a trial to pay.
const MIN_TRIAL_LEN: usize = 1 << 14;

/// The methods break even where a point's neighbourhood touches this many blocks.
const MAX_BLOCKS_VISITED: usize = 70;

/// With fewer axes, or fewer points, the cascade saves less than it takes to build.
const MIN_CASCADE_DIM: usize = 96;
const MIN_CASCADE_LEN: usize = 1024;

/// Measuring a pair costs about as much more than filtering it in single precision.
const MEASURING_COST: usize = 16;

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
    let mut bisected = None;
    if (MIN_CASCADE_DIM..=int8::MAX_DIM).contains(&space.dim())
        && space.len() >= MIN_CASCADE_LEN
        && let Some(index) = Index::cascade(space, monitor)?
        && let Storage::Cascade(cascade) = &index.storage
    {
        let trials = (0..TRIAL_SEARCHES).into_par_iter();
        let trials: Vec<_> = trials.map(|nth| try_cascade(&index, cascade, nth, monitor)).collect();
        let reached: usize = trials.iter().map(|trial| trial.reached).sum();
        let measured: usize = trials.iter().map(|trial| trial.measured).sum();
        if measured.saturating_sub(TRIAL_SEARCHES * Mask::LANES) * MEASURING_COST <= reached {
            let reaches_most_blocks = 2 * reached > TRIAL_SEARCHES * space.len();
            return Ok(Some(Index { reaches_most_blocks, ..index }));
        }
        bisected = Some(index.tree);
    }
    let gridded = Index::filtered(space, z_order::build(space, FILTERED, monitor)?);
    let is_poor = |index| !visits_at_most(index, index.tree().block_count() / 2, monitor);
    match bisected {
        Some(tree) if gridded.as_ref().is_some_and(is_poor) => {
            drop(gridded);
            Ok(Index::filtered(space, tree))
        }
        _ => Ok(gridded),
    }
}

/// What a cascade leaves of the points, within the distance to one point's last trial neighbour.
#[derive(Default)]
struct Survivors {
    /// Those in blocks that the boxes do not rule out.
    reached: usize,
    /// Those that no bound rules out. They are many where a byte is too coarse to tell a point's
    /// neighbours from the rest, as in tight clusters far apart.
    measured: usize,
}

fn try_cascade(index: &Index<'_>, cascade: &Cascade, nth: usize, monitor: &Monitor) -> Survivors {
    let (tree, first) = (index.tree(), Mask::of(0));
    let (own, Trial { radii, .. }) =
        Trial::run(&mut Searcher::new(index, monitor), tree.block_count(), nth, usize::MAX);
    let (mut survivors, mut queries) = (Survivors::default(), cascade::Queries::default());
    // A search among copies ends early, by any method.
    if radii[0] < 0.0 {
        return survivors;
    }
    cascade.load(&mut queries, &index.space, &tree.rows()[tree.block(own)], Some(own));
    for block in 0..tree.block_count() {
        if !cascade.test_box(&queries, first, &radii, tree.leaf(block)).is_empty() {
            survivors.reached += tree.block(block).len();
            let pairs = Pairs { queries: first, block, radii: &radii, target_radii: None };
            let mut count = |_, found: Mask| survivors.measured += found.len();
            cascade.candidates(&mut queries, pairs, &|_, found| found, &mut count);
        }
    }
    survivors
}

/// Whether a search for a point's nearest neighbours typically meets no more than so many blocks.
fn visits_at_most(index: &Index<'_>, max_blocks: usize, monitor: &Monitor) -> bool {
    let blocks = index.tree().block_count();
    let is_cheap = |searcher: &mut Searcher<'_>, search: usize| {
        usize::from(Trial::run(searcher, blocks, search, max_blocks).1.blocks_left.is_some())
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

impl Trial {
    /// Runs the `nth` of the trial searches, which are spread over the `blocks`, and names its block.
    fn run(
        searcher: &mut Searcher<'_>,
        blocks: usize,
        nth: usize,
        max_blocks: usize,
    ) -> (usize, Self) {
        let (radii, nearest) = ([f64::MAX; Mask::LANES], Vec::new());
        let mut trial = Self { radii, nearest, blocks_left: Some(max_blocks) };
        let block = (2 * nth + 1) * blocks / (2 * TRIAL_SEARCHES);
        searcher.around(block, Mask::of(0), &mut trial);
        (block, trial)
    }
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

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;
    use types::{Metric, Points};

    use super::*;

    const LEN: usize = 1400;

    /// Uniform noise of width `noise`, around `centres` points of the unit cube. With `copies`,
    /// the last rows are copies and near copies of a few others.
    fn clusters(dim: usize, centres: usize, noise: f32, copies: bool) -> Vec<f32> {
        let mut rng = Pcg64::seed_from_u64(6);
        let centres: Vec<f32> = (0..centres * dim).map(|_| rng.random()).collect();
        let values = centres.iter().cycle().take(LEN * dim);
        let mut values = Vec::from_iter(values.map(|x| x + noise * rng.random::<f32>()));
        for row in (LEN - 120..LEN).filter(|_| copies) {
            let original = row % 3 * dim;
            values.copy_within(original..original + dim, row * dim);
            values[row * dim] += if row % 3 == 0 { 1e-4 * rng.random::<f32>() } else { 0.0 };
        }
        values
    }

    fn method(index: &Index<'_>) -> &'static str {
        match index.storage {
            Storage::Exact(..) => "tree",
            Storage::Filtered(..) => "filter",
            Storage::Cascade(_) if index.reaches_most_blocks => "symmetric cascade",
            Storage::Cascade(_) => "cascade",
            Storage::Dense(_) | Storage::Sparse(_) => "given",
        }
    }

    #[test]
    fn each_method_is_chosen_for_its_kind_of_data_and_finds_what_the_tree_finds() {
        let monitor = Monitor::new();
        let cases = [
            ("tree", 5, clusters(5, 7, 1.0, true), Metric::Euclidean),
            ("filter", 40, clusters(40, 7, 1.0, true), Metric::Euclidean),
            ("filter", 100, clusters(100, 3, 1e-3, false), Metric::Euclidean),
            ("cascade", 100, clusters(100, 8, 0.5, true), Metric::Euclidean),
            ("symmetric cascade", 100, clusters(100, 1, 1.0, true), Metric::Euclidean),
            ("symmetric cascade", 130, clusters(130, 40, 1.0, true), Metric::Cosine),
        ];
        for (name, dim, values, metric) in cases {
            let space = Space::new(Points::new(&values, dim).unwrap(), metric).unwrap();
            let indexes = [best_index(&space, &monitor), Index::exact(&space, &monitor)];
            let [chosen, tree] = indexes.map(Result::unwrap);
            assert_eq!(method(&chosen), name);

            let new = Vec::from_iter(values[..70 * dim].iter().map(|x| x * 1.01));
            let new = Points::new(&new, dim).unwrap();
            let lists = |index: &Index<'_>| {
                let all = [
                    index.try_neighbours(7, &monitor),
                    index.try_neighbours(70, &monitor),
                    index.neighbours_of(new, 7, &monitor),
                    index.within(space.distance(3, 283), &monitor),
                ];
                all.map(Result::unwrap).map(|lists| {
                    let list = |row| (lists.rows(row).to_vec(), lists.distances(row).to_vec());
                    Vec::from_iter((0..lists.len()).map(list))
                })
            };
            assert!(lists(&chosen) == lists(&tree), "{name}");

            for k in [0, 5] {
                let on_threads = |index: &Index<'_>, threads| {
                    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
                    pool.unwrap().install(|| index.try_spanning_tree(k, 1.0, &monitor).unwrap())
                };
                let ours = on_threads(&chosen, 1);
                assert!(ours == on_threads(&chosen, 5), "{name}");
                let weights = [ours, on_threads(&tree, 1)]
                    .map(|tree| Vec::from_iter(tree.edges().iter().map(|edge| edge.weight())));
                assert!(weights[0] == weights[1], "{name}");
            }
        }
    }
}
