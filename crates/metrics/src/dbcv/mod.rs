//! Density-based clustering validation: Moulavi, Jaskowiak, Campello, Zimek and Sander, SDM 2014.
//!
//! Each cluster is reduced to the [`InternalNodes`] of its spanning tree, which depend on its own
//! rows alone. It is valid to the degree that its density separation, the least distance from those
//! nodes to another cluster's, exceeds its density sparseness, the longest edge among them.

mod core_distance;
mod internal_nodes;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use spatial::{Pairwise, Space};
use types::{Cancelled, Monitor};

use self::internal_nodes::InternalNodes;
use crate::lanes;
use crate::members::Members;
use crate::silhouette::contrast;
use crate::tiles::{QUERIES, pieces, scan};

/// The internal nodes found so far in one data set, by their clusters' rows. The labellings of a
/// sweep have many clusters in common.
#[derive(Debug, Default)]
pub(crate) struct Cache(Mutex<Entries>);

#[derive(Debug, Default)]
struct Entries {
    internals: HashMap<Vec<u32>, Arc<InternalNodes>>,
    rows: usize,
}

impl Cache {
    /// How many whole labellings' worth of rows are kept.
    const LABELLINGS: usize = 32;

    fn lock(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, rows: &[u32]) -> Option<Arc<InternalNodes>> {
        self.lock().internals.get(rows).cloned()
    }

    fn insert(&self, rows: &[u32], internal: InternalNodes, space: &Space) -> Arc<InternalNodes> {
        let (mut entries, internal) = (self.lock(), Arc::new(internal));
        if entries.rows > Self::LABELLINGS * space.len() {
            *entries = Entries::default();
        }
        entries.rows += rows.len();
        entries.internals.insert(rows.to_vec(), internal.clone());
        internal
    }
}

/// The sum over the clusters of size times validity. A cluster of one row has no density, so it
/// counts for nothing and separates nothing, like noise.
pub(crate) fn total_validity(
    space: &Space,
    members: &Members,
    dim: usize,
    cache: &Cache,
    monitor: &Monitor,
) -> Result<Option<f64>, Cancelled> {
    let clusters: Vec<&[u32]> = members.groups().filter(|rows| rows.len() > 1).collect();
    if clusters.len() < 2 {
        return Ok(None);
    }
    let steps = |rows: &[u32]| InternalNodes::STEPS_PER_ROW * rows.len();
    let stage = monitor.stage("DBCV", clusters.iter().copied().map(steps).sum());
    let internal = |&rows: &&[u32]| match cache.get(rows) {
        Some(internal) => stage.advance(steps(rows)).map(|()| internal),
        None => Ok(cache.insert(rows, InternalNodes::new(space, rows, dim, &stage)?, space)),
    };
    let internals: Vec<_> = clusters.par_iter().map(internal).collect::<Result<_, _>>()?;
    let separations = separations(space, &internals, monitor)?;

    let validities =
        internals.iter().zip(separations).map(|(own, gap)| contrast(gap, own.sparseness));
    Ok(Some(clusters.iter().zip(validities).map(|(rows, v)| rows.len() as f64 * v).sum()))
}

/// For each cluster, the least mutual reachability distance to any other.
fn separations(
    space: &Space,
    internals: &[Arc<InternalNodes>],
    monitor: &Monitor,
) -> Result<Vec<f64>, Cancelled> {
    let nodes = Members::from_groups(internals.iter().map(|internal| &*internal.rows));
    let cores: Vec<f64> = internals.iter().flat_map(|internal| &internal.cores).copied().collect();
    let pairwise = Pairwise::new(space, nodes.rows());

    // Distances are not negative, so their bits sort as they do.
    let least: Vec<_> = internals.iter().map(|_| AtomicU64::new(f64::INFINITY.to_bits())).collect();
    let lower = |cluster: usize, distance: f64| {
        if distance.to_bits() < least[cluster].load(Relaxed) {
            least[cluster].fetch_min(distance.to_bits(), Relaxed);
        }
    };
    let against_later_clusters = |(cluster, queries): (usize, Range<usize>)| {
        let first = nodes.slots(cluster).end;
        let mut reachability = vec![f64::INFINITY; cores.len() - first];
        scan(
            &pairwise,
            queries,
            first..cores.len(),
            #[inline(always)]
            |query, targets, distances| {
                let core = cores[query];
                for (reachability, &distance) in
                    reachability[targets.start - first..].iter_mut().zip(&*distances)
                {
                    *reachability = lanes::min(*reachability, lanes::max(distance, core));
                }
            },
        );
        reachability
            .iter_mut()
            .zip(&cores[first..])
            .for_each(|(r, &core)| *r = lanes::max(*r, core));
        for (other, slots) in nodes.split(first..cores.len()) {
            let distance = lanes::least(&reachability[slots.start - first..slots.end - first]);
            lower(cluster, distance);
            lower(other, distance);
        }
        monitor.check()
    };
    let strips: Vec<_> = (0..internals.len() - 1)
        .flat_map(|cluster| pieces(nodes.slots(cluster), QUERIES).map(move |q| (cluster, q)))
        .collect();
    strips.into_par_iter().try_for_each(against_later_clusters)?;
    Ok(least.into_iter().map(|bits| f64::from_bits(bits.into_inner())).collect())
}
