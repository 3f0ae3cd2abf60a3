//! Borůvka's minimum spanning tree: in each round, every component takes its lightest edge out.
//!
//! Threads share each component's best weight so far, but only to rule out *heavier* edges. Among
//! equal ones, a point takes the first in an order that depends on the points alone, and a
//! component takes that of its lowest position. So timing changes the work, never the tree.

mod gathered;
mod lightest_edge;
mod merge;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use self::lightest_edge::{LightestEdge, Round};
use crate::tree::Tree;
use crate::{Edge, Index, MIN_TASK, spanning_tree};

/// No position, and no component.
pub(crate) const NONE: u32 = u32::MAX;

/// The complete graph under mutual reachability. Everything here is by position.
pub(crate) struct ReachabilityGraph {
    pub(crate) cores: Vec<f64>,
    pub(crate) alpha: f64,
    /// For each point, `width` neighbours to which an edge weighs just the greater core distance.
    /// Short lists are padded with the point itself.
    pub(crate) neighbour_edges: Vec<u32>,
    pub(crate) width: usize,
}

/// The weight of the lightest known edge out of a component.
struct UpperBound(AtomicU64);

impl UpperBound {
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
    graph: &ReachabilityGraph,
    mut components: Vec<u32>,
    monitor: &Monitor,
) -> Result<Vec<Edge>, Cancelled> {
    let tree = index.tree();
    let least_core =
        |block| graph.cores[tree.block(block)].iter().copied().fold(f64::MAX, f64::min);
    let least_cores = tree.fold(least_core, f64::min);
    let mut lightest_edges: Vec<LightestEdge> = graph
        .cores
        .par_iter()
        .with_min_len(MIN_TASK)
        .map(|&core| LightestEdge::unknown(core))
        .collect();
    let mut count = components.len();
    let mut edges = Vec::with_capacity(components.len());

    while count > 1 {
        let unbounded = |_| UpperBound(AtomicU64::new(f64::MAX.to_bits()));
        let bounds: Vec<UpperBound> = numbers(count).map(unbounded).collect();
        // The largest component has the most to search, and the others will find it anyway.
        let skipped_component = likely_largest(&components);
        let round = Round {
            index,
            graph,
            least_cores: &least_cores,
            components: &components,
            node_components: node_components(tree, &components),
            bounds: &bounds,
            skipped_component,
        };
        round.find_lightest_edges(&mut lightest_edges, monitor)?;

        let sources = lightest_sources(&lightest_edges, &components, &bounds);
        let sources = || sources.par_iter().with_min_len(MIN_TASK).map(|from| from.load(Relaxed));
        let choice =
            |from| lightest_edges.get(from as usize).map_or(NONE, |e| components[e.to as usize]);
        let mut choices: Vec<u32> = sources().map(choice).collect();
        let sets = merge::join(&mut choices);

        let known_edges = edges.len();
        let taken = sources().zip(&choices).filter(|&(_, &choice)| choice != NONE);
        edges.par_extend(taken.map(|(from, _)| {
            let edge = lightest_edges[from as usize];
            let [a, b] = [from, edge.to].map(|position| tree.rows()[position as usize] as usize);
            Edge::new(a.min(b), a.max(b), edge.weight)
        }));
        if edges.len() == known_edges {
            break;
        }
        count = merge::renumber(&sets, count, &mut components);
    }
    spanning_tree::sort(&mut edges);
    Ok(edges)
}

/// For each node, the component that holds all of it, or [`NONE`].
fn node_components(tree: &Tree, components: &[u32]) -> Vec<u32> {
    let common = |a: u32, b: u32| if a == b { a } else { NONE };
    let of_block = |block| {
        let members = &components[tree.block(block)];
        members.iter().copied().fold(members[0], common)
    };
    tree.fold(of_block, common)
}

/// The most frequent component in a sample of the points.
fn likely_largest(components: &[u32]) -> u32 {
    let mut sample = Vec::from_iter(components.iter().step_by(components.len().div_ceil(256)));
    sample.sort_unstable();
    sample.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| *run[0])
}

/// For each component, the lowest position whose edge is its lightest, or [`NONE`].
fn lightest_sources(
    lightest_edges: &[LightestEdge],
    components: &[u32],
    bounds: &[UpperBound],
) -> Vec<AtomicU32> {
    let sources = shared(bounds.len(), NONE);
    let points = lightest_edges.par_iter().zip(components).enumerate().with_min_len(MIN_TASK);
    points.for_each(|(position, (edge, &component))| {
        if edge.is_known() && edge.weight == bounds[component as usize].get() {
            sources[component as usize].fetch_min(position as u32, Relaxed);
        }
    });
    sources
}

/// The numbers below `len`, for a light parallel pass.
fn numbers(len: usize) -> impl IndexedParallelIterator<Item = u32> {
    (0..len as u32).into_par_iter().with_min_len(MIN_TASK)
}

fn shared(len: usize, value: u32) -> Vec<AtomicU32> {
    numbers(len).map(|_| AtomicU32::new(value)).collect()
}
