//! One round's search for each point's lightest edge out of its component.
//!
//! Components only grow, so a point's lightest edge out never gets lighter. The edge that it found
//! in an earlier round still holds if it still leads out, and its weight is a lower bound if not.
//! A point searches only while that bound is within its component's lightest edge so far.

use std::hint::select_unpredictable;

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::{NONE, ReachabilityGraph, UpperBound, gathered};
use crate::search::{Hits, Mask, Node, Radii, Visitor};
use crate::{Index, MIN_TASK};

/// What is known of a point's lightest edge out of its component. It carries over between rounds.
#[derive(Clone, Copy)]
pub(super) struct LightestEdge {
    /// The edge's weight if it is known, and otherwise a weight that it cannot be under.
    pub(super) weight: f64,
    pub(super) to: u32,
    /// Whether any of the point's neighbour edges may still lead out.
    has_neighbour_edges: bool,
}

impl LightestEdge {
    pub(super) fn unknown(core: f64) -> Self {
        Self { weight: core, to: NONE, has_neighbour_edges: true }
    }

    pub(super) fn is_known(self) -> bool {
        self.to != NONE
    }
}

/// What the searches of one round share.
pub(super) struct Round<'a> {
    pub(super) index: &'a Index<'a>,
    pub(super) graph: &'a ReachabilityGraph,
    /// For each node, the least core distance under it.
    pub(super) least_cores: &'a [f64],
    pub(super) components: &'a [u32],
    /// For each node, the component that holds all of it, or [`NONE`].
    pub(super) node_components: Vec<u32>,
    pub(super) bounds: &'a [UpperBound],
    /// The component that does not search in this round.
    pub(super) skipped_component: u32,
}

impl Round<'_> {
    /// Finds each point's edge if it is its component's lightest, and sets the bounds to those.
    pub(super) fn find_lightest_edges(
        &self,
        lightest_edges: &mut [LightestEdge],
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        (lightest_edges.par_iter_mut().enumerate().with_min_len(MIN_TASK))
            .for_each(|(position, edge)| self.try_known_edges(position, edge));
        if self.index.reaches_most_blocks {
            return gathered::search(self, lightest_edges, monitor);
        }
        let tree = self.index.tree();
        let blocks = tree.split(lightest_edges, 1);
        self.index.for_each_block(
            monitor,
            "spanning the points",
            blocks,
            |searcher, block, edges| {
                let group = Group {
                    components: &self.components[tree.block(block)],
                    cores: &self.graph.cores[tree.block(block)],
                    common_component: self.node_components[tree.leaf(block).id()],
                };
                self.search(group, edges, |queries, search| {
                    searcher.around(block, queries, search)
                });
            },
        )
    }

    /// Tries the last round's edge and the point's neighbour edges, which settle most points.
    fn try_known_edges(&self, position: usize, edge: &mut LightestEdge) {
        let ReachabilityGraph { cores, neighbour_edges, width, .. } = self.graph;
        let own = self.components[position];
        if own == self.skipped_component
            || edge.is_known() && self.components[edge.to as usize] == own
        {
            edge.to = NONE;
        }
        if own == self.skipped_component {
            return;
        }
        let bound = &self.bounds[own as usize];
        if !edge.is_known() && edge.has_neighbour_edges {
            let core = cores[position].to_bits();
            let (mut lightest, mut settled) = (u64::MAX, NONE);
            for &to in &neighbour_edges[position * width..][..*width] {
                let leads_out = self.components[to as usize] != own;
                let weight =
                    select_unpredictable(leads_out, cores[to as usize].to_bits(), u64::MAX);
                lightest = lightest.min(weight);
                // No edge is lighter than the point's own core distance.
                settled = settled.min(select_unpredictable(weight <= core, to, NONE));
            }
            (edge.to, edge.has_neighbour_edges) = (settled, lightest != u64::MAX);
            if edge.has_neighbour_edges {
                bound.lower(f64::from_bits(lightest.max(core)));
            }
        }
        if edge.is_known() {
            bound.lower(edge.weight);
        }
    }

    /// Whether a point of `component` may have a lighter edge out than is known.
    #[inline]
    pub(super) fn must_search(&self, edge: LightestEdge, component: u32) -> bool {
        !edge.is_known()
            && edge.weight <= self.bounds[component as usize].get()
            && component != self.skipped_component
    }

    /// `traverse` runs the search for those of the group that need one.
    #[inline]
    pub(super) fn search(
        &self,
        Group { components, cores, common_component }: Group<'_>,
        lightest_edges: &mut [LightestEdge],
        traverse: impl FnOnce(Mask, &mut Search<'_>),
    ) {
        let queries = Mask::below(components.len())
            .filter(|query| self.must_search(lightest_edges[query], components[query]));
        if queries.is_empty() {
            return;
        }
        let mut search = Search {
            round: self,
            components,
            common_component,
            cores,
            lightest_edges,
            active: queries,
            max_weights: [f64::MAX; Mask::LANES],
            least_max_weight: f64::MAX,
            radii: [f64::MAX; Mask::LANES],
            found: [(0.0, NONE); Mask::LANES],
        };
        queries.iter().for_each(|query| search.apply_bound(query));
        traverse(queries, &mut search);

        let Search { max_weights, found, .. } = search;
        for query in queries.iter() {
            let edge = &mut lightest_edges[query];
            // All weights up to the maximum are ruled out, so an edge just above it is the best.
            edge.weight = edge.weight.max(max_weights[query].next_up());
            if found[query].0 == edge.weight {
                (edge.weight, edge.to) = found[query];
            }
        }
    }
}

/// Up to a block of points that search together.
pub(super) struct Group<'a> {
    pub(super) components: &'a [u32],
    pub(super) cores: &'a [f64],
    /// The component that is known to hold them all, or [`NONE`].
    pub(super) common_component: u32,
}

/// The search for the points of one [`Group`].
pub(super) struct Search<'a> {
    round: &'a Round<'a>,
    components: &'a [u32],
    common_component: u32,
    cores: &'a [f64],
    lightest_edges: &'a [LightestEdge],
    /// The queries that may still find something.
    active: Mask,
    /// For each query, the greatest weight that is still of use.
    max_weights: [f64; Mask::LANES],
    least_max_weight: f64,
    radii: Radii,
    /// The weight and the far end of the best edge that each query has found.
    found: [(f64, u32); Mask::LANES],
}

impl Search<'_> {
    #[inline]
    fn apply_bound(&mut self, query: usize) {
        self.limit(query, self.round.bounds[self.components[query] as usize].get());
    }

    #[inline]
    fn limit(&mut self, query: usize, weight: f64) {
        if weight < self.max_weights[query] {
            let radius =
                self.round.index.space.reduction.upper_bound(weight * self.round.graph.alpha);
            self.max_weights[query] = weight;
            self.least_max_weight = self.least_max_weight.min(weight);
            self.radii[query] = self.radii[query].min(radius);
            if weight < self.lightest_edges[query].weight {
                self.active -= Mask::of(query);
            }
        }
    }
}

impl Visitor for Search<'_> {
    fn radii(&self) -> &Radii {
        &self.radii
    }

    #[inline]
    fn active_queries(&mut self, queries: Mask, node: Node) -> Mask {
        let (node_component, least_core) =
            (self.round.node_components[node.id()], self.round.least_cores[node.id()]);
        let mut queries = queries & self.active;
        if node_component != NONE {
            queries = match self.common_component {
                NONE => queries.filter(|query| self.components[query] != node_component),
                shared if shared == node_component => Mask::EMPTY,
                _ => queries,
            };
        }
        if least_core > self.least_max_weight {
            queries = queries.filter(|query| least_core <= self.max_weights[query]);
        }
        queries
    }

    #[inline]
    fn relevant(&self, query: usize, block: usize, candidates: Mask) -> Mask {
        let Round { index, graph, components, .. } = self.round;
        let start = index.tree().block(block).start;
        let (own, max_weight) = (self.components[query], self.max_weights[query]);
        candidates
            .filter(|to| (components[start + to] != own) & (graph.cores[start + to] <= max_weight))
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let Round { index, graph, bounds, .. } = self.round;
        let start = index.tree().block(block).start;
        for query in hits.queries().iter() {
            for target in self.relevant(query, block, hits.targets(query)).iter() {
                let reduced = hits.reduced(query, target);
                let length = index.space.reduction.distance(reduced) / graph.alpha;
                let weight = length.max(self.cores[query]).max(graph.cores[start + target]);
                if weight <= self.max_weights[query] {
                    self.found[query] = (weight, (start + target) as u32);
                    self.limit(query, weight.next_down());
                    if weight == length {
                        // Otherwise each of many duplicates would be looked at in turn.
                        self.radii[query] = self.radii[query].min(reduced.next_down());
                    }
                    bounds[self.components[query] as usize].lower(weight);
                }
            }
            self.apply_bound(query);
        }
    }
}
