//! Where a new point would fall out of the fitted tree.

use std::fmt;

use rayon::prelude::*;
use spatial::{Index, Space};
use types::{Metric, Monitor, PointBuf, Points};

use crate::ancestry::Ancestry;
use crate::condensed::Place;
use crate::{CondensedTree, Error, order};

/// About how many neighbours are held at a time, which bounds memory for any `min_samples`.
const NEIGHBOURS_PER_BATCH: usize = 1 << 22;

const NOWHERE: Place = Place { home: CondensedTree::ROOT, exit: f64::INFINITY };

self_cell::self_cell!(
    struct IndexedPoints {
        owner: PointBuf,
        #[covariant]
        dependent: Index,
    }
);

/// The fitted points and their tree, arranged for look-ups.
pub(super) struct Placer {
    /// The search breaks ties by row, so it gets the rows in an order of their own: this one.
    rows: Vec<usize>,
    sorted: IndexedPoints,
    tree: CondensedTree,
    pub(super) ancestry: Ancestry,
    /// For each node, the least weight above 0 in its subtree.
    pub(super) finest_below: Vec<f64>,
}

impl fmt::Debug for Placer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Placer").finish_non_exhaustive()
    }
}

impl Placer {
    pub(super) fn new(
        fitted: Points<'_>,
        metric: Metric,
        tree: &CondensedTree,
    ) -> Result<Self, Error> {
        let rows = order::thinned(fitted, (0..fitted.len()).collect(), candidates(tree));
        let sorted = IndexedPoints::try_new(fitted.select(rows.iter().copied()), |points| {
            Space::new(points, metric).map(Index::new)
        })?;
        let (ancestry, finest_below) = (Ancestry::new(tree), tree.finest_below());
        Ok(Self { rows, sorted, tree: tree.clone(), ancestry, finest_below })
    }

    pub(super) fn place(
        &self,
        queries: Points<'_>,
        monitor: &Monitor,
    ) -> Result<Vec<Place>, Error> {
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
        let mut places = Vec::with_capacity(queries.len());
        for start in (0..queries.len()).step_by(batch_len) {
            let batch = start..queries.len().min(start + batch_len);
            let points = queries.select(batch.clone());
            let near = index.neighbours_of(points.view(), wanted, &monitor.silent())?;
            places.par_extend((0..batch.len()).into_par_iter().map(|query| {
                let neighbours = near.rows(query).iter().map(|&at| rows[at as usize]);
                hang(tree, ancestry, neighbours, near.distances(query)).unwrap_or(NOWHERE)
            }));
            stage.advance(batch.len())?;
        }
        Ok(places)
    }
}

/// How many of its nearest fitted points a new one may hang from.
fn candidates(tree: &CondensedTree) -> usize {
    (2 * tree.hierarchy().reachability().neighbours).min(tree.len()).max(1)
}

/// The place of a point with these nearest rows, unless it has too few to have a core distance.
fn hang(
    tree: &CondensedTree,
    ancestry: &Ancestry,
    mut rows: impl Iterator<Item = usize>,
    distances: &[f64],
) -> Option<Place> {
    if *distances.first()? == 0.0 {
        return Some(tree.place(rows.next()?));
    }
    let reachability = tree.hierarchy().reachability();
    let core_distances = tree.hierarchy().core_distances();
    let core = reachability.neighbours.checked_sub(1).map_or(Some(&0.0), |k| distances.get(k))?;
    let link = |(row, distance): (usize, &f64)| {
        (core.max(core_distances[row]).max(distance / reachability.alpha), tree.place(row))
    };
    let (weight, anchor) = rows.zip(distances).map(link).min_by(|a, b| a.0.total_cmp(&b.0))?;

    // It leaves with its neighbour at the latest, and belongs to no node born when it leaves.
    let exit = weight.max(anchor.exit);
    let home = ancestry.climb(anchor.home, |node| tree.nodes()[node].birth() > exit);
    Some(Place { home, exit })
}
