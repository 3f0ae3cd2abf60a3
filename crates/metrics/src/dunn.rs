use std::ops::Range;

use rayon::prelude::*;
use spatial::{Pairwise, Space};
use types::{Cancelled, Monitor};

use crate::lanes;
use crate::members::Members;
use crate::tiles::{QUERIES, pieces, scan};

/// The narrowest gap between two clusters, over the width of the widest.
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
