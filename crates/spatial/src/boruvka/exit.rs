//! One round's search for each point's lightest edge out of its component.

use std::hint::select_unpredictable;

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::{Bound, Graph, NOBODY};
use crate::search::{Hits, Mask, Node, Reach, Searcher, Visitor};
use crate::{Index, MIN_TASK};

/// What is known of a point's lightest edge out of its component. It carries over between rounds.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    /// The edge's weight if it is known, and otherwise a weight that it cannot be under.
    pub(super) weight: f64,
    pub(super) to: u32,
    /// Whether any of the point's shortcuts may still lead out.
    has_shortcuts: bool,
}

impl Exit {
    pub(super) fn unknown(core: f64) -> Self {
        Self { weight: core, to: NOBODY, has_shortcuts: true }
    }

    pub(super) fn is_known(self) -> bool {
        self.to != NOBODY
    }
}

pub(super) struct Round<'a> {
    index: &'a Index<'a>,
    graph: &'a Graph,
    /// For each node, the least core distance under it.
    least_cores: &'a [f64],
    components: &'a [u32],
    /// For each node, the component that holds all of it, or [`NOBODY`].
    owners: Vec<u32>,
    bounds: &'a [Bound],
    /// The component that sits this round out.
    resting: u32,
}

impl<'a> Round<'a> {
    pub(super) fn new(
        index: &'a Index<'a>,
        graph: &'a Graph,
        least_cores: &'a [f64],
        components: &'a [u32],
        bounds: &'a [Bound],
        resting: u32,
    ) -> Self {
        let common = |a: u32, b: u32| if a == b { a } else { NOBODY };
        let owner = |block| {
            let members = &components[index.tree().block(block)];
            members.iter().copied().fold(members[0], common)
        };
        let owners = index.tree().fold(owner, common);
        Self { index, graph, least_cores, components, owners, bounds, resting }
    }

    /// Makes known every exit that is its component's lightest, and sets the bounds to those.
    pub(super) fn find_exits(
        &self,
        exits: &mut [Exit],
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        (exits.par_iter_mut().enumerate().with_min_len(MIN_TASK))
            .for_each(|(position, exit)| self.recall(position, exit));
        let blocks = self.index.tree().split(exits, 1);
        self.index.for_each_block(
            (monitor, "spanning the points"),
            blocks,
            |searcher, block, exits| {
                self.search(searcher, block, exits);
            },
        )
    }

    /// Tries the last round's exit and the point's shortcuts, which settle most points.
    fn recall(&self, position: usize, exit: &mut Exit) {
        let Graph { cores, shortcuts, width, .. } = self.graph;
        let own = self.components[position];
        if own == self.resting || exit.is_known() && self.components[exit.to as usize] == own {
            exit.to = NOBODY;
        }
        if own == self.resting {
            return;
        }
        let bound = &self.bounds[own as usize];
        if !exit.is_known() && exit.has_shortcuts {
            let core = cores[position].to_bits();
            let (mut lightest, mut settled) = (u64::MAX, NOBODY);
            for &to in &shortcuts[position * width..][..*width] {
                let leads_out = self.components[to as usize] != own;
                let weight =
                    select_unpredictable(leads_out, cores[to as usize].to_bits(), u64::MAX);
                lightest = lightest.min(weight);
                // No edge is lighter than the point's own core distance.
                settled = settled.min(select_unpredictable(weight <= core, to, NOBODY));
            }
            (exit.to, exit.has_shortcuts) = (settled, lightest != u64::MAX);
            if exit.has_shortcuts {
                bound.lower(f64::from_bits(lightest.max(core)));
            }
        }
        if exit.is_known() {
            bound.lower(exit.weight);
        }
    }

    fn search(&self, searcher: &mut Searcher<'_>, block: usize, exits: &mut [Exit]) {
        let positions = self.index.tree().block(block);
        let components = &self.components[positions.clone()];
        let bound = |query: usize| self.bounds[components[query] as usize].get();
        let queries = self.index.tree().lanes(block).filter(|query| {
            let exit = exits[query];
            !exit.is_known() && exit.weight <= bound(query) && components[query] != self.resting
        });
        if queries.is_empty() {
            return;
        }
        let mut search = Search {
            round: self,
            components,
            shared_component: self.owners[self.index.tree().leaf(block).id()],
            cores: &self.graph.cores[positions],
            exits,
            open: queries,
            heaviest: [f64::MAX; Mask::LANES],
            least_heaviest: f64::MAX,
            reach: [f64::MAX; Mask::LANES],
            found: [(0.0, NOBODY); Mask::LANES],
        };
        queries.iter().for_each(|query| search.heed_bound(query));
        searcher.around(block, queries, &mut search);

        let Search { heaviest, found, .. } = search;
        for query in queries.iter() {
            let exit = &mut exits[query];
            // Everything up to `heaviest` has been ruled out, so an edge just above it is the best.
            exit.weight = exit.weight.max(heaviest[query].next_up());
            if found[query].0 == exit.weight {
                (exit.weight, exit.to) = found[query];
            }
        }
    }
}

/// The search for the points of one block.
struct Search<'a> {
    round: &'a Round<'a>,
    components: &'a [u32],
    /// The component that holds the whole block, or [`NOBODY`].
    shared_component: u32,
    cores: &'a [f64],
    exits: &'a [Exit],
    /// The queries that may still find something.
    open: Mask,
    /// For each query, the greatest weight that is still of use.
    heaviest: [f64; Mask::LANES],
    least_heaviest: f64,
    reach: Reach,
    found: [(f64, u32); Mask::LANES],
}

impl Search<'_> {
    #[inline]
    fn heed_bound(&mut self, query: usize) {
        self.limit(query, self.round.bounds[self.components[query] as usize].get());
    }

    #[inline]
    fn limit(&mut self, query: usize, weight: f64) {
        if weight < self.heaviest[query] {
            let reach = self.round.index.space.ruler.ceiling(weight * self.round.graph.alpha);
            self.heaviest[query] = weight;
            self.least_heaviest = self.least_heaviest.min(weight);
            self.reach[query] = self.reach[query].min(reach);
            if weight < self.exits[query].weight {
                self.open -= Mask::of(query);
            }
        }
    }
}

impl Visitor for Search<'_> {
    fn reach(&self) -> &Reach {
        &self.reach
    }

    #[inline]
    fn wanting(&mut self, queries: Mask, node: Node) -> Mask {
        let (owner, least_core) = (self.round.owners[node.id()], self.round.least_cores[node.id()]);
        let mut queries = queries & self.open;
        if owner != NOBODY {
            queries = match self.shared_component {
                NOBODY => queries.filter(|query| self.components[query] != owner),
                shared if shared == owner => Mask::EMPTY,
                _ => queries,
            };
        }
        if least_core > self.least_heaviest {
            queries = queries.filter(|query| least_core <= self.heaviest[query]);
        }
        queries
    }

    #[inline]
    fn relevant(&self, query: usize, block: usize, candidates: Mask) -> Mask {
        let Round { index, graph, components, .. } = self.round;
        let start = index.tree().block(block).start;
        let (own, heaviest) = (self.components[query], self.heaviest[query]);
        candidates
            .filter(|to| (components[start + to] != own) & (graph.cores[start + to] <= heaviest))
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let Round { index, graph, bounds, .. } = self.round;
        let start = index.tree().block(block).start;
        for query in hits.queries().iter() {
            for target in self.relevant(query, block, hits.targets(query)).iter() {
                let reduced = hits.reduced(query, target);
                let length = index.space.ruler.distance(reduced) / graph.alpha;
                let weight = length.max(self.cores[query]).max(graph.cores[start + target]);
                if weight <= self.heaviest[query] {
                    self.found[query] = (weight, (start + target) as u32);
                    self.limit(query, weight.next_down());
                    if weight == length {
                        // Otherwise each of a heap of copies would be looked at in turn.
                        self.reach[query] = self.reach[query].min(reduced.next_down());
                    }
                    bounds[self.components[query] as usize].lower(weight);
                }
            }
            self.heed_bound(query);
        }
    }
}
