//! The silhouette, measuring each pair of rows once.
//!
//! The slots are taken in bands. A band's distances to the later slots serve both sides: added
//! down the columns, they advance the later slots' sums, and added along the rows, they complete
//! the band's own. Either way a slot meets the groups in order, so it needs one running sum.

use std::ops::Range;

use rayon::prelude::*;
use spatial::{Pairwise, Space};
use types::{Cancelled, Metric, Monitor};

use crate::lanes;
use crate::members::Members;
use crate::tiles::{QUERIES, TARGETS, pieces, scan};

const BAND: usize = 8 * QUERIES;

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
    // In few dimensions the roots take half the time, so the sums are done while they are under way.
    if space.input().points().is_some() && space.metric() == Metric::Euclidean {
        let squares = Pairwise::new(&space.clone().reduced(), members.rows());
        by_bands(&squares, f64::sqrt, members, monitor).map(Some)
    } else {
        by_bands(&Pairwise::new(space, members.rows()), |it| it, members, monitor).map(Some)
    }
}

/// `distance` turns what `pairwise` gives into a distance.
fn by_bands(
    pairwise: &Pairwise,
    distance: impl Fn(f64) -> f64 + Copy + Sync,
    members: &Members,
    monitor: &Monitor,
) -> Result<Vec<f64>, Cancelled> {
    let slots = members.rows().len();
    let stage =
        monitor.stage("silhouette", pieces(0..slots, BAND).map(|band| slots - band.start).sum());

    let (mut sums, mut nearest) = (vec![0.0; slots], vec![f64::INFINITY; slots]);
    let mut values = Vec::with_capacity(slots);
    for band in pieces(0..slots, BAND) {
        let measure = |first, sums: &mut [f64], nearest: &mut [f64]| {
            Parts::measure(pairwise, distance, members, &band, Columns { first, sums, nearest })
        };
        // Within the band, each pair comes up twice, so its columns are thrown away.
        let [mut own_sums, mut own_nearest] = [[0.0; BAND]; 2];
        let own = measure(band.start, &mut own_sums[..band.len()], &mut own_nearest[..band.len()]);
        let later = (sums[band.end..].par_chunks_mut(TARGETS))
            .zip(nearest[band.end..].par_chunks_mut(TARGETS))
            .zip((band.end..slots).into_par_iter().step_by(TARGETS));
        let mut parts = vec![own];
        parts.par_extend(later.map(|((sums, nearest), first)| measure(first, sums, nearest)));
        values.extend(band.clone().map(|slot| {
            let rest = parts.iter().flat_map(|parts| parts.of(slot - band.start));
            finish(members, slot, sums[slot], nearest[slot], rest)
        }));
        stage.advance(slots - band.start)?;
    }
    Ok(values)
}

/// At most a tile's width of slots, from `first` on.
struct Columns<'a> {
    first: usize,
    /// Each one's sum over the group that is passing.
    sums: &'a mut [f64],
    /// Each one's least mean over the groups that have passed.
    nearest: &'a mut [f64],
}

impl Columns<'_> {
    #[inline(always)]
    fn end_group(&mut self, size: usize) {
        for (sum, nearest) in self.sums.iter_mut().zip(&mut *self.nearest) {
            *nearest = lanes::min(*nearest, std::mem::take(sum) / size as f64);
        }
    }
}

/// The sums of each query's distances to each group's part of some targets.
struct Parts {
    parts: Vec<(usize, Range<usize>)>,
    sums: Vec<f64>,
}

impl Parts {
    /// Also adds the band's distances to the `columns`, which are the targets.
    fn measure(
        pairwise: &Pairwise,
        distance: impl Fn(f64) -> f64 + Copy,
        members: &Members,
        band: &Range<usize>,
        mut columns: Columns,
    ) -> Self {
        let targets = columns.first..columns.first + columns.sums.len();
        let parts: Vec<_> = members.split(targets.clone()).collect();
        let mut sums = Vec::with_capacity(band.len() * parts.len());
        scan(
            pairwise,
            band.clone(),
            targets,
            #[inline(always)]
            |query, targets, row| {
                for (_, part) in &parts {
                    let part = part.start - targets.start..part.end - targets.start;
                    let (row, totals) = (&row[part.clone()], &mut columns.sums[part]);
                    sums.push(lanes::sum_both_ways(row, distance, totals));
                }
                let group = members.slots(members.group_at(query));
                if query + 1 == group.end {
                    columns.end_group(group.len());
                }
            },
        );
        Self { parts, sums }
    }

    /// For one query: each part's group, the slot after it, and its sum.
    fn of(&self, query: usize) -> impl Iterator<Item = (usize, usize, f64)> {
        let sums = &self.sums[query * self.parts.len()..];
        self.parts.iter().zip(sums).map(|((group, part), &sum)| (*group, part.end, sum))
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
