//! Where a new point would fall out of the fitted tree.
//!
//! The point is attached to its nearest neighbour by mutual reachability, as one more edge of the
//! spanning tree, and the tree stays as it is. The fitted rows are searched in the order of their
//! coordinates, so no result depends on the order that they were fitted in.

use std::fmt;

use rayon::prelude::*;
use spatial::{Index, Space};
use types::{Metric, Monitor, PointBuf, Points};

use crate::ancestry::Ancestry;
use crate::condensed::FallOut;
use crate::{CondensedTree, Error, order};

/// About how many neighbours are held at a time, which bounds memory for any `min_samples`.
const NEIGHBOURS_PER_BATCH: usize = 1 << 22;

const UNATTACHED: FallOut = FallOut { node: CondensedTree::ROOT, weight: f64::INFINITY };

self_cell::self_cell!(
    struct IndexedPoints {
        owner: PointBuf,
        #[covariant]
        dependent: Index,
    }
);

/// The fitted points and their tree, arranged for look-ups.
pub(super) struct Predictor {
    /// The search breaks ties by row, so it gets the rows in an order of their own: this one.
    rows: Vec<usize>,
    sorted: IndexedPoints,
    tree: CondensedTree,
    pub(super) ancestry: Ancestry,
    /// For each node, the least weight above 0 in its subtree.
    pub(super) subtree_min_weights: Vec<f64>,
}

impl fmt::Debug for Predictor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Predictor").finish_non_exhaustive()
    }
}

impl Predictor {
    pub(super) fn new(
        fitted: Points<'_>,
        metric: Metric,
        tree: &CondensedTree,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let rows = order::limit_duplicates(fitted, (0..fitted.len()).collect(), candidates(tree));
        let sorted = IndexedPoints::try_new(fitted.select(rows.iter().copied()), |points| {
            Ok::<_, Error>(Index::build(Space::new(points, metric)?, monitor)?)
        })?;
        let (ancestry, subtree_min_weights) = (Ancestry::new(tree), tree.subtree_min_weights());
        Ok(Self { rows, sorted, tree: tree.clone(), ancestry, subtree_min_weights })
    }

    pub(super) fn fall_outs(
        &self,
        queries: Points<'_>,
        monitor: &Monitor,
    ) -> Result<Vec<FallOut>, Error> {
        let Self { rows, sorted, tree, ancestry, .. } = self;
        let (fitted, index) = (sorted.borrow_owner().view(), sorted.borrow_dependent());
        if queries.dim() != fitted.dim() {
            return Err(Error::Dimension { given: queries.dim(), fitted: fitted.dim() });
        }
        // Checked here, while an error can still name the caller's row rather than a batch's.
        Space::new(queries, index.space().metric())?;

        let wanted = candidates(tree);
        let batch_len = NEIGHBOURS_PER_BATCH.div_ceil(wanted.max(fitted.dim()));
        let stage = monitor.stage("placing points", queries.len());
        let mut fall_outs = Vec::with_capacity(queries.len());
        for start in (0..queries.len()).step_by(batch_len) {
            let batch = start..queries.len().min(start + batch_len);
            let points = queries.select(batch.clone());
            let near = index.neighbours_of(points.view(), wanted, &monitor.silent())?;
            fall_outs.par_extend((0..batch.len()).into_par_iter().map(|query| {
                let neighbours = near.rows(query).iter().map(|&at| rows[at as usize]);
                attach(tree, ancestry, neighbours, near.distances(query)).unwrap_or(UNATTACHED)
            }));
            stage.advance(batch.len())?;
        }
        Ok(fall_outs)
    }
}

/// How many of its nearest fitted points a new one may be attached to.
fn candidates(tree: &CondensedTree) -> usize {
    (2 * tree.hierarchy().reachability().neighbours).min(tree.len()).max(1)
}

/// Where a point with these nearest rows falls out, unless they are too few for a core distance.
fn attach(
    tree: &CondensedTree,
    ancestry: &Ancestry,
    mut rows: impl Iterator<Item = usize>,
    distances: &[f64],
) -> Option<FallOut> {
    if *distances.first()? == 0.0 {
        return Some(tree.fall_out(rows.next()?));
    }
    let reachability = tree.hierarchy().reachability();
    let core_distances = tree.hierarchy().core_distances();
    let core = reachability.neighbours.checked_sub(1).map_or(Some(&0.0), |k| distances.get(k))?;
    let link = |(row, distance): (usize, &f64)| {
        (core.max(core_distances[row]).max(distance / reachability.alpha), tree.fall_out(row))
    };
    let (weight, neighbour) = rows.zip(distances).map(link).min_by(|a, b| a.0.total_cmp(&b.0))?;

    // It leaves with its neighbour at the latest, and belongs to no node born when it leaves.
    let weight = weight.max(neighbour.weight);
    let node = ancestry.find_ancestor(neighbour.node, |node| tree.nodes()[node].birth() > weight);
    Some(FallOut { node, weight })
}
