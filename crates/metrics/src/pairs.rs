//! The silhouette and Dunn's index, which look at every pair of rows, a tile at a time.

use std::ops::Range;

use rayon::prelude::*;
use spatial::{Pairwise, Space, vectorized};
use types::{Cancelled, Monitor};

use crate::lanes;
use crate::members::{Members, pieces};

/// The rows of a tile of distances.
pub(crate) const QUERIES: usize = 32;
/// The columns of a tile of distances.
pub(crate) const TARGETS: usize = 512;

/// Calls `visit` with each query, a piece of `targets` and the distances between them. A query
/// meets its pieces in ascending order.
#[inline(always)]
pub(crate) fn scan(
    pairwise: &Pairwise,
    queries: Range<usize>,
    targets: Range<usize>,
    mut visit: impl FnMut(usize, Range<usize>, &mut [f64]),
) {
    let mut tile = vec![0.0; queries.len() * targets.len().min(TARGETS)];
    for targets in pieces(targets, TARGETS) {
        let tile = &mut tile[..queries.len() * targets.len()];
        pairwise.distances(queries.clone(), targets.clone(), tile);
        vectorized(
            #[inline(always)]
            || {
                for (query, row) in queries.clone().zip(tile.chunks_exact_mut(targets.len())) {
                    visit(query, targets.clone(), row);
                }
            },
        );
    }
}

/// One row's mean distances to the groups, gathered as the groups pass by in order.
#[derive(Clone, Copy)]
struct Silhouette {
    /// The sum so far over the group that is passing.
    sum: f64,
    /// The mean distance to the rest of the row's own group, if there is a rest.
    own: Option<f64>,
    nearest_other: f64,
}

impl Silhouette {
    const START: Self = Self { sum: 0.0, own: None, nearest_other: f64::INFINITY };

    #[inline(always)]
    fn close(&mut self, group: Range<usize>, slot: usize) {
        let (sum, size) = (std::mem::take(&mut self.sum), group.len() as f64);
        if !group.contains(&slot) {
            self.nearest_other = lanes::min(self.nearest_other, sum / size);
        } else if group.len() > 1 {
            self.own = Some(sum / (size - 1.0));
        }
    }

    fn value(self) -> f64 {
        self.own.map_or(0.0, |own| contrast(self.nearest_other, own))
    }
}

/// (a − b) / max(a, b), taken to its limit where that is 0/0 or involves infinity.
pub(crate) fn contrast(a: f64, b: f64) -> f64 {
    match a.max(b) {
        _ if a == b => 0.0,
        f64::INFINITY => (a - b).signum(),
        larger => (a - b) / larger,
    }
}

/// The silhouette of the row in each slot.
pub(crate) fn silhouettes(
    space: &Space,
    members: &Members,
    monitor: &Monitor,
) -> Result<Option<Vec<f64>>, Cancelled> {
    if !members.is_nontrivial() {
        return Ok(None);
    }
    let slots = members.rows().len();
    let pairwise = Pairwise::new(space, members.rows());
    let stage = monitor.stage("silhouette", slots);
    let mut values = vec![0.0; slots];
    values.par_chunks_mut(QUERIES).enumerate().try_for_each(|(strip, values)| {
        let first = strip * QUERIES;
        let mut states = [Silhouette::START; QUERIES];
        scan(
            &pairwise,
            first..first + values.len(),
            0..slots,
            #[inline(always)]
            |query, targets, distances| {
                let state = &mut states[query - first];
                for (group, part) in members.split(targets.clone()) {
                    state.sum += lanes::sum(&distances[part.start - targets.start..][..part.len()]);
                    if part.end == members.slots(group).end {
                        state.close(members.slots(group), query);
                    }
                }
            },
        );
        values.iter_mut().zip(states).for_each(|(value, state)| *value = state.value());
        stage.advance(values.len())
    })?;
    Ok(Some(values))
}

pub(crate) fn dunn(
    space: &Space,
    members: &Members,
    monitor: &Monitor,
) -> Result<Option<f64>, Cancelled> {
    if !members.is_nontrivial() {
        return Ok(None);
    }
    let slots = members.rows().len();
    let pairwise = Pairwise::new(space, members.rows());
    let strips: Vec<_> = pieces(0..slots, QUERIES).collect();
    let stage = monitor.stage("Dunn's index", strips.len());
    let of_strip = |queries: Range<usize>| {
        let (mut gap, mut width) = (f64::INFINITY, 0.0);
        scan(
            &pairwise,
            queries.clone(),
            queries.start..slots,
            #[inline(always)]
            |query, targets, distances| {
                let own = members.slots(members.group_at(query));
                let at = |slot: usize| slot.clamp(targets.start, targets.end) - targets.start;
                width = lanes::max(width, lanes::greatest(&distances[at(own.start)..at(own.end)]));
                gap = lanes::min(gap, lanes::least(&distances[at(own.end)..]));
            },
        );
        stage.advance(1).map(|()| (gap, width))
    };
    let (gap, width) = (strips.into_par_iter().map(of_strip))
        .try_reduce(|| (f64::INFINITY, 0.0), |a, b| Ok((a.0.min(b.0), a.1.max(b.1))))?;
    Ok((width > 0.0).then(|| gap / width))
}
