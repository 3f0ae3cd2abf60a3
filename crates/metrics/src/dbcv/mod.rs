//! Density-based clustering validation: Moulavi, Jaskowiak, Campello, Zimek and Sander, SDM 2014.
//!
//! Each cluster is reduced to its [`Backbone`], which depends on its own rows alone. A cluster is
//! valid to the degree that the other backbones lie further from its own than its longest link.

mod backbone;
mod core_distance;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use spatial::{Pairwise, Space};
use types::{Cancelled, Monitor};

use self::backbone::Backbone;
use crate::lanes;
use crate::members::Members;
use crate::silhouette::contrast;
use crate::tiles::{QUERIES, pieces, scan};

/// The backbones found so far in one data set, by their clusters' rows. The labellings of a sweep
/// have many clusters in common.
#[derive(Debug, Default)]
pub(crate) struct Memo(Mutex<Remembered>);

#[derive(Debug, Default)]
struct Remembered {
    backbones: HashMap<Vec<u32>, Arc<Backbone>>,
    rows: usize,
}

impl Memo {
    /// How many whole labellings' worth of rows are kept.
    const LABELLINGS: usize = 32;

    fn lock(&self) -> MutexGuard<'_, Remembered> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, rows: &[u32]) -> Option<Arc<Backbone>> {
        self.lock().backbones.get(rows).cloned()
    }

    fn insert(&self, rows: &[u32], backbone: Backbone, space: &Space) -> Arc<Backbone> {
        let (mut remembered, backbone) = (self.lock(), Arc::new(backbone));
        if remembered.rows > Self::LABELLINGS * space.len() {
            *remembered = Remembered::default();
        }
        remembered.rows += rows.len();
        remembered.backbones.insert(rows.to_vec(), backbone.clone());
        backbone
    }
}

/// The sum over the clusters of size times validity. A cluster of one row has no density, so it
/// counts for nothing and separates nothing, like noise.
pub(crate) fn total_validity(
    space: &Space,
    members: &Members,
    dim: usize,
    memo: &Memo,
    monitor: &Monitor,
) -> Result<Option<f64>, Cancelled> {
    let clusters: Vec<&[u32]> = members.groups().filter(|rows| rows.len() > 1).collect();
    if clusters.len() < 2 {
        return Ok(None);
    }
    let steps = |rows: &[u32]| Backbone::STEPS_PER_ROW * rows.len();
    let stage = monitor.stage("DBCV", clusters.iter().copied().map(steps).sum());
    let backbone = |&rows: &&[u32]| match memo.get(rows) {
        Some(backbone) => stage.advance(steps(rows)).map(|()| backbone),
        None => Ok(memo.insert(rows, Backbone::new(space, rows, dim, &stage)?, space)),
    };
    let backbones: Vec<_> = clusters.par_iter().map(backbone).collect::<Result<_, _>>()?;
    let separations = separations(space, &backbones, monitor)?;

    let validities =
        backbones.iter().zip(separations).map(|(own, gap)| contrast(gap, own.sparseness));
    Ok(Some(clusters.iter().zip(validities).map(|(rows, v)| rows.len() as f64 * v).sum()))
}

/// For each backbone, the least mutual reachability distance to any other.
fn separations(
    space: &Space,
    backbones: &[Arc<Backbone>],
    monitor: &Monitor,
) -> Result<Vec<f64>, Cancelled> {
    let nodes = Members::from_groups(backbones.iter().map(|backbone| &*backbone.rows));
    let cores: Vec<f64> = backbones.iter().flat_map(|backbone| &backbone.cores).copied().collect();
    let pairwise = Pairwise::new(space, nodes.rows());

    // Distances are not negative, so their bits sort as they do.
    let least: Vec<_> = backbones.iter().map(|_| AtomicU64::new(f64::INFINITY.to_bits())).collect();
    let lower = |cluster: usize, distance: f64| {
        if distance.to_bits() < least[cluster].load(Relaxed) {
            least[cluster].fetch_min(distance.to_bits(), Relaxed);
        }
    };
    let against_later_clusters = |(cluster, queries): (usize, Range<usize>)| {
        let first = nodes.slots(cluster).end;
        let mut reach = vec![f64::INFINITY; cores.len() - first];
        scan(
            &pairwise,
            queries,
            first..cores.len(),
            #[inline(always)]
            |query, targets, distances| {
                let core = cores[query];
                for (reach, &distance) in reach[targets.start - first..].iter_mut().zip(&*distances)
                {
                    *reach = lanes::min(*reach, lanes::max(distance, core));
                }
            },
        );
        reach.iter_mut().zip(&cores[first..]).for_each(|(r, &core)| *r = lanes::max(*r, core));
        for (other, slots) in nodes.split(first..cores.len()) {
            let distance = lanes::least(&reach[slots.start - first..slots.end - first]);
            lower(cluster, distance);
            lower(other, distance);
        }
        monitor.check()
    };
    let strips: Vec<_> = (0..backbones.len() - 1)
        .flat_map(|cluster| pieces(nodes.slots(cluster), QUERIES).map(move |q| (cluster, q)))
        .collect();
    strips.into_par_iter().try_for_each(against_later_clusters)?;
    Ok(least.into_iter().map(|bits| f64::from_bits(bits.into_inner())).collect())
}
