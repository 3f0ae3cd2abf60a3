//! Borůvka's minimum spanning tree: in each round, every component takes its lightest edge out.
//!
//! Threads share each component's best weight so far, but only to rule out *heavier* edges. Among
//! equal ones, a point takes the first in an order that depends on the points alone, and a
//! component takes that of its lowest position. So timing changes the work, never the tree.

mod exit;
mod merge;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use self::exit::{Exit, Round};
use crate::{Edge, Index, MIN_TASK};

/// No position, and no component.
pub(crate) const NOBODY: u32 = u32::MAX;

/// The complete graph under mutual reachability. Everything here is by position.
pub(crate) struct Graph {
    pub(crate) cores: Vec<f64>,
    pub(crate) alpha: f64,
    /// For each point, `width` neighbours to which an edge weighs just the greater core distance.
    /// Short lists are padded with the point itself.
    pub(crate) shortcuts: Vec<u32>,
    pub(crate) width: usize,
}

/// The weight of the lightest known edge out of a component.
struct Bound(AtomicU64);

impl Bound {
    #[inline]
    fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    #[inline]
    fn lower(&self, weight: f64) {
        // Weights are not negative, so their bits order as they do.
        if weight < self.get() {
            self.0.fetch_min(weight.to_bits(), Relaxed);
        }
    }
}

/// The edges that join the `components`, which are numbers below the number of points.
pub(crate) fn connect(
    index: &Index<'_>,
    graph: &Graph,
    mut components: Vec<u32>,
    monitor: &Monitor,
) -> Result<Vec<Edge>, Cancelled> {
    let tree = index.tree();
    let least_core =
        |block| graph.cores[tree.block(block)].iter().copied().fold(f64::MAX, f64::min);
    let least_cores = tree.fold(least_core, f64::min);
    let mut exits: Vec<Exit> =
        graph.cores.par_iter().with_min_len(MIN_TASK).map(|&core| Exit::unknown(core)).collect();
    let mut count = components.len();
    let mut edges = Vec::with_capacity(components.len());

    while count > 1 {
        let unbounded = |_| Bound(AtomicU64::new(f64::MAX.to_bits()));
        let bounds: Vec<Bound> = numbers(count).map(unbounded).collect();
        // The largest component has the most to search, and the others will find it anyway.
        let resting = likely_largest(&components);
        Round::new(index, graph, &least_cores, &components, &bounds, resting)
            .find_exits(&mut exits, monitor)?;

        let winners = lightest(&exits, &components, &bounds);
        let winners = || winners.par_iter().with_min_len(MIN_TASK).map(|from| from.load(Relaxed));
        let choice = |from| exits.get(from as usize).map_or(NOBODY, |e| components[e.to as usize]);
        let mut choices: Vec<u32> = winners().map(choice).collect();
        let forest = merge::join(&mut choices);

        let known_edges = edges.len();
        let taken = winners().zip(&choices).filter(|&(_, &choice)| choice != NOBODY);
        edges.par_extend(taken.map(|(from, _)| {
            let exit = exits[from as usize];
            let [a, b] = [from, exit.to].map(|position| tree.rows()[position as usize] as usize);
            Edge::new(a.min(b), a.max(b), exit.weight)
        }));
        if edges.len() == known_edges {
            break;
        }
        count = merge::renumber(&forest, count, &mut components);
    }
    edges.par_sort_unstable_by_key(|edge| {
        let (a, b) = edge.ends();
        u128::from(edge.weight().to_bits()) << 64 | (a as u128) << 32 | b as u128
    });
    Ok(edges)
}

/// The most frequent component in a sample of the points.
fn likely_largest(components: &[u32]) -> u32 {
    let mut sample = Vec::from_iter(components.iter().step_by(components.len().div_ceil(256)));
    sample.sort_unstable();
    sample.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| *run[0])
}

/// For each component, the lowest position whose exit is its lightest, or [`NOBODY`].
fn lightest(exits: &[Exit], components: &[u32], bounds: &[Bound]) -> Vec<AtomicU32> {
    let winners = shared(bounds.len(), NOBODY);
    let points = exits.par_iter().zip(components).enumerate().with_min_len(MIN_TASK);
    points.for_each(|(position, (exit, &component))| {
        if exit.is_known() && exit.weight == bounds[component as usize].get() {
            winners[component as usize].fetch_min(position as u32, Relaxed);
        }
    });
    winners
}

/// The numbers below `len`, for a light parallel pass.
fn numbers(len: usize) -> impl IndexedParallelIterator<Item = u32> {
    (0..len as u32).into_par_iter().with_min_len(MIN_TASK)
}

fn shared(len: usize, value: u32) -> Vec<AtomicU32> {
    numbers(len).map(|_| AtomicU32::new(value)).collect()
}
