//! Borůvka's minimum spanning tree: in each round, every component takes its lightest edge out.
//!
//! Threads share each component's best weight so far, but only to rule out *heavier* edges. Among
//! equal ones, a point takes the first in an order that depends on the points alone, and a
//! component takes that of its lowest position. So timing changes the work, never the tree.

mod exit;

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
    let mut sizes = vec![0; components.len()];
    components.iter().for_each(|&component| sizes[component as usize] += 1);
    let mut edges = Vec::with_capacity(components.len());

    while sizes.len() > 1 {
        let unbounded = |_| Bound(AtomicU64::new(f64::MAX.to_bits()));
        let bounds: Vec<Bound> = sizes.par_iter().with_min_len(MIN_TASK).map(unbounded).collect();
        // The largest component has the most to search, and the others will find it anyway.
        let resting =
            (0..sizes.len()).max_by_key(|&component| sizes[component]).unwrap_or(0) as u32;
        Round::new(index, graph, &least_cores, &components, &bounds, resting)
            .find_exits(&mut exits, monitor)?;

        let mut merger = Merger::new(sizes.len());
        let known_edges = edges.len();
        for (component, from) in lightest(&exits, &components, &bounds).into_iter().enumerate() {
            let Some(exit) = exits.get(from as usize) else { continue };
            if merger.join(component as u32, components[exit.to as usize]) {
                let [a, b] =
                    [from, exit.to].map(|position| tree.rows()[position as usize] as usize);
                edges.push(Edge::new(a.min(b), a.max(b), exit.weight));
            }
        }
        if edges.len() == known_edges {
            break;
        }
        let numbers = merger.renumber(&mut sizes);
        (components.par_iter_mut().with_min_len(MIN_TASK))
            .for_each(|component| *component = numbers[*component as usize]);
    }
    edges.par_sort_unstable_by_key(|edge| {
        let (a, b) = edge.ends();
        u128::from(edge.weight().to_bits()) << 64 | (a as u128) << 32 | b as u128
    });
    Ok(edges)
}

/// For each component, the lowest position whose exit is its lightest, or [`NOBODY`].
fn lightest(exits: &[Exit], components: &[u32], bounds: &[Bound]) -> Vec<u32> {
    let winners: Vec<_> =
        bounds.par_iter().with_min_len(MIN_TASK).map(|_| AtomicU32::new(NOBODY)).collect();
    let points = exits.par_iter().zip(components).enumerate().with_min_len(MIN_TASK);
    points.for_each(|(position, (exit, &component))| {
        if exit.is_known() && exit.weight == bounds[component as usize].get() {
            winners[component as usize].fetch_min(position as u32, Relaxed);
        }
    });
    winners.into_iter().map(AtomicU32::into_inner).collect()
}

/// Disjoint sets of components, each represented by its lowest.
struct Merger {
    parents: Vec<u32>,
}

impl Merger {
    fn new(len: usize) -> Self {
        Self { parents: (0..len as u32).collect() }
    }

    fn find(&mut self, mut set: u32) -> u32 {
        while self.parents[set as usize] != set {
            let grandparent = self.parents[self.parents[set as usize] as usize];
            self.parents[set as usize] = grandparent;
            set = grandparent;
        }
        set
    }

    /// Whether the two were apart.
    fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b) as usize] = a.min(b);
        a != b
    }

    /// Numbers the sets that have points from 0, adds up their `sizes`, and returns each old
    /// component's new number.
    fn renumber(self, sizes: &mut Vec<u32>) -> Vec<u32> {
        let mut numbers = self.parents;
        let mut merged = Vec::new();
        for (old, &size) in sizes.iter().enumerate().filter(|&(_, &size)| size > 0) {
            // A parent is lower than its child, so it has its number already.
            let parent = numbers[old] as usize;
            if parent == old {
                numbers[old] = merged.len() as u32;
                merged.push(size);
            } else {
                numbers[old] = numbers[parent];
                merged[numbers[old] as usize] += size;
            }
        }
        *sizes = merged;
        numbers
    }
}
