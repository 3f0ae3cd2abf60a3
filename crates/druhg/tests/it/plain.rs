//! DRUHG straight from its definition, with no regard for speed.

use std::ops::RangeInclusive;

use druhg::Edge;
use spatial::Space;

const EPSILON: f64 = 1e-7;

/// Edges, and the tree that each point is in so far.
struct Forest {
    edges: Vec<Edge>,
    trees: Vec<usize>,
}

impl Forest {
    fn join(&mut self, a: usize, b: usize, weight: f64) {
        let (from, to) = (self.trees[a], self.trees[b]);
        if from != to {
            self.trees.iter_mut().filter(|tree| **tree == from).for_each(|tree| *tree = to);
            self.edges.push(Edge::new(a, b, weight));
        }
    }

    fn kruskal(&mut self, mut links: Vec<(f64, usize, usize, usize)>) {
        links.sort_by(|a, b| a.partial_cmp(b).unwrap());
        links.into_iter().for_each(|(weight, i, _, j)| self.join(i, j, weight));
    }
}

pub(crate) fn edges(space: &Space<'_>, max_ranking: usize, connect: bool) -> Vec<Edge> {
    let n = space.len();
    let list = |i: usize| {
        let others = (0..n).filter(|&j| j != i).map(|j| (space.distance(i, j), j));
        let mut others: Vec<_> = others.filter(|(d, _)| d.is_finite()).collect();
        others.sort_by(|a, b| a.partial_cmp(b).unwrap());
        [(0.0, i)].into_iter().chain(others.into_iter().take(max_ranking)).collect::<Vec<_>>()
    };
    let lists: Vec<_> = (0..n).map(list).collect();
    let rank = |i: usize, d: f64| lists[i].iter().filter(|slot| slot.0 <= d + EPSILON).count();
    let slot = |i: usize, s: usize| lists[i].get(s).map_or(f64::INFINITY, |slot| slot.0);

    let mut forest = Forest { edges: Vec::new(), trees: (0..n).collect() };
    for i in (0..n).rev() {
        for &(d, j) in lists[i].iter().filter(|(d, _)| *d <= slot(i, 1) + EPSILON) {
            if forest.trees[i] == forest.trees[j] {
            } else if d == 0.0 {
                forest.join(i, j, 0.0);
            } else if slot(j, 1) + EPSILON < d {
                break;
            } else if rank(i, d) == rank(j, d) {
                forest.join(i, j, d);
            }
        }
    }
    let mut links = Vec::new();
    for (i, list) in lists.iter().enumerate() {
        for (s, &(d, j)) in list.iter().enumerate().skip(1) {
            let (own, theirs) = (rank(i, d), rank(j, d));
            if own <= theirs {
                links.push((slot(i, theirs - 1).min(d * theirs as f64 / own as f64), i, s, j));
            }
        }
    }
    forest.kruskal(links);
    if connect {
        let pairs = (0..n).flat_map(|j| (0..j).map(move |i| (space.distance(i, j), i, j, j)));
        forest.kruskal(pairs.collect());
    }
    forest.edges
}

/// The members of each node, and whether it is a cluster.
fn nodes(n: usize, edges: &[Edge]) -> Vec<(Vec<usize>, bool)> {
    let mut nodes: Vec<(Vec<usize>, bool)> = Vec::new();
    let mut history: Vec<(f64, f64)> = Vec::new();
    let mut tops = vec![None::<usize>; n];
    for edge in edges {
        let ((a, b), w) = (edge.ends(), edge.weight());
        let members = |end: usize| tops[end].map_or(vec![end], |top| nodes[top].0.clone());
        let (left, right) = (members(a), members(b));
        let side = |end: usize, points: usize| {
            let (k, s) = tops[end].map_or((0.0, 0.0), |top| history[top]);
            (tops[end], points as f64, k, s)
        };
        let sides = [side(a, left.len()), side(b, right.len())];
        let passes = [[0, 1], [1, 0]].map(|pair| {
            let [(_, n_a, k_a, s_a), (_, n_b, k_b, _)] = pair.map(|at| sides[at]);
            n_a == 1.0 || w * s_a * k_a * n_b / (k_a + k_b + 1.0) > n_a - 1.0 + EPSILON
        });
        let (mut k, mut s) = (1.0, if passes.contains(&true) { 1.0 / w } else { 0.0 });
        for ((top, _, own_k, own_s), passed) in sides.into_iter().zip(passes) {
            top.into_iter().for_each(|top| nodes[top].1 = passed);
            if !passed {
                (k, s) = (k + own_k, s + own_s);
            }
        }
        let all = [left, right].concat();
        all.iter().for_each(|&point| tops[point] = Some(nodes.len()));
        nodes.push((all, false));
        history.push((k, s));
    }
    nodes
}

pub(crate) struct Choice {
    pub(crate) sizes: RangeInclusive<usize>,
    pub(crate) exclude: Vec<usize>,
    pub(crate) edge: Option<usize>,
    pub(crate) fix_outliers: bool,
}

/// The node that labels each point.
pub(crate) fn owners(n: usize, edges: &[Edge], choice: &Choice) -> Vec<Option<usize>> {
    let nodes = nodes(n, edges);
    let heaviest = choice.edge.map_or(f64::INFINITY, |edge| 1.0001 * edges[edge].weight());
    let owner = |point: usize| {
        (0..nodes.len())
            .filter(|&t| nodes[t].0.contains(&point))
            .take_while(|&t| edges[t].weight() <= heaviest)
            .filter(|&t| nodes[t].1 && choice.sizes.contains(&nodes[t].0.len()))
            .filter(|t| !choice.exclude.contains(t))
            .last()
    };
    let mut owners: Vec<_> = (0..n).map(owner).collect();
    let mut pools = Forest { edges: Vec::new(), trees: (0..n).collect() };
    for (a, b) in edges.iter().map(|edge| edge.ends()).filter(|_| choice.fix_outliers) {
        match owners[a].or(owners[b]) {
            None => pools.join(a, b, 0.0),
            Some(owner) => {
                let noise = [a, b].into_iter().find(|&end| owners[end].is_none());
                for point in
                    (0..n).filter(|&p| noise.is_some_and(|q| pools.trees[p] == pools.trees[q]))
                {
                    owners[point] = Some(owner);
                }
            }
        }
    }
    owners
}
