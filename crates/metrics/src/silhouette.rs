//! The silhouette, measuring each pair of rows once.
//!
//! The slots are taken in bands. A band's distances to the later slots serve both sides: added
//! down the columns, they advance the later slots' sums, and added along the rows, they complete
//! the band's own. Either way a slot meets the groups in order, so it needs one running sum.

use std::ops::Range;

use rayon::prelude::*;
use spatial::{Pairwise, Space};
use types::{Cancelled, Monitor};

use crate::lanes;
use crate::members::Members;
use crate::tiles::{QUERIES, TARGETS, pieces, scan};

const BAND: usize = 4 * QUERIES;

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
    let stage =
        monitor.stage("silhouette", pieces(0..slots, BAND).map(|band| slots - band.start).sum());

    // For each slot: the sum over the group that is passing, and the least mean of those past.
    let (mut sums, mut nearest) = (vec![0.0; slots], vec![f64::INFINITY; slots]);
    let mut values = Vec::with_capacity(slots);
    for band in pieces(0..slots, BAND) {
        let mut parts = vec![Parts::measure(&pairwise, members, &band, band.clone(), |_, _| ())];
        let later = (sums[band.end..].par_chunks_mut(TARGETS))
            .zip(nearest[band.end..].par_chunks_mut(TARGETS))
            .zip((band.end..slots).into_par_iter().step_by(TARGETS));
        parts.par_extend(later.map(|((sums, nearest), first)| {
            let targets = first..first + sums.len();
            Parts::measure(
                &pairwise,
                members,
                &band,
                targets,
                #[inline(always)]
                |query, distances| add_to_columns(members, query, distances, sums, nearest),
            )
        }));
        values.extend(band.clone().map(|slot| {
            let rest = parts.iter().flat_map(|parts| parts.of(slot - band.start));
            finish(members, slot, sums[slot], nearest[slot], rest)
        }));
        stage.advance(slots - band.start)?;
    }
    Ok(Some(values))
}

/// The sums of each query's distances to each group's part of some targets.
struct Parts {
    parts: Vec<(usize, Range<usize>)>,
    sums: Vec<f64>,
}

impl Parts {
    /// Also shows `visit` each query's distances. The targets must fit in one tile.
    #[inline(always)]
    fn measure(
        pairwise: &Pairwise,
        members: &Members,
        band: &Range<usize>,
        targets: Range<usize>,
        mut visit: impl FnMut(usize, &[f64]),
    ) -> Self {
        let parts: Vec<_> = members.split(targets.clone()).collect();
        let mut sums = Vec::with_capacity(band.len() * parts.len());
        for queries in pieces(band.clone(), QUERIES) {
            scan(
                pairwise,
                queries,
                targets.clone(),
                #[inline(always)]
                |query, targets, distances| {
                    for (_, part) in &parts {
                        sums.push(lanes::sum(
                            &distances[part.start - targets.start..][..part.len()],
                        ));
                    }
                    visit(query, distances);
                },
            );
        }
        Self { parts, sums }
    }

    /// For one query: each part's group, the slot after it, and its sum.
    fn of(&self, query: usize) -> impl Iterator<Item = (usize, usize, f64)> {
        let sums = &self.sums[query * self.parts.len()..];
        self.parts.iter().zip(sums).map(|((group, part), &sum)| (*group, part.end, sum))
    }
}

#[inline(always)]
fn add_to_columns(
    members: &Members,
    query: usize,
    distances: &[f64],
    sums: &mut [f64],
    nearest: &mut [f64],
) {
    sums.iter_mut().zip(distances).for_each(|(sum, distance)| *sum += distance);
    let group = members.slots(members.group_at(query));
    if query + 1 == group.end {
        for (sum, nearest) in sums.iter_mut().zip(nearest) {
            *nearest = lanes::min(*nearest, std::mem::take(sum) / group.len() as f64);
        }
    }
}

/// Adds the `rest` of a slot's distances to what the earlier bands left. A row that is alone in
/// its group scores 0.
fn finish(
    members: &Members,
    slot: usize,
    mut sum: f64,
    mut nearest: f64,
    rest: impl Iterator<Item = (usize, usize, f64)>,
) -> f64 {
    let mut own = None;
    for (group, end, part) in rest {
        sum += part;
        let group = members.slots(group);
        if end == group.end {
            let (sum, size) = (std::mem::take(&mut sum), group.len() as f64);
            if !group.contains(&slot) {
                nearest = nearest.min(sum / size);
            } else if group.len() > 1 {
                own = Some(sum / (size - 1.0));
            }
        }
    }
    own.map_or(0.0, |own| contrast(nearest, own))
}
