//! Edges between groups of points that are in none of each other's lists.
//!
//! These are Borůvka's rounds. Some points of each group are compared with all points, and the
//! nearest pair is then moved along the lists for as long as that makes its edge lighter.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::buckets::Buckets;
use super::graph::NeighbourGraph;
use super::lists::Candidate;
use crate::Edge;
use crate::union_find::UnionFind;

/// The points that a round compares with all, unless there are more groups than this.
const PROBES: usize = 512;

/// Edges between points that join all `groups`. `weigh` makes an edge of two points and their
/// distance.
pub(super) fn connect(
    graph: &NeighbourGraph<'_>,
    mut groups: UnionFind,
    weigh: impl Fn(u32, u32, f64) -> Edge + Sync,
    monitor: &Monitor,
) -> Result<Vec<Edge>, Cancelled> {
    let mut edges = Vec::new();
    loop {
        let group_of = groups.roots();
        let probes = probes(&group_of);
        if probes.is_empty() {
            return Ok(edges);
        }
        let group = |point: u32| group_of[point as usize];
        let keep_nearest = |best: &mut Option<Candidate>, probe, others: &[u32], row: &[f32]| {
            let mut nearest = best.unwrap_or(Candidate::NONE);
            for (&other, &estimate) in others.iter().zip(row) {
                if estimate < nearest.estimate() && group(other) != group(probe) {
                    nearest = Candidate::new(estimate, other);
                    *best = Some(nearest);
                }
            }
        };
        let nearest = graph.codes.scan(&probes, "joining components", monitor, keep_nearest)?;
        let pairs = Vec::from_iter(nearest.into_iter().flatten().zip(probes));

        let by_group = pairs.par_chunk_by(|a, b| group(a.1) == group(b.1));
        let lightest = by_group.filter_map(|pairs| pairs.iter().min()).map(|&(nearest, probe)| {
            let edge = |a, b| weigh(a, b, graph.codes.distance(a, b));
            descend(graph, &group_of, [probe, nearest.point()], edge)
        });
        for edge in lightest.collect::<Vec<_>>() {
            groups.union(edge.ends().0, edge.ends().1);
            edges.push(edge);
        }
    }
}

/// Points from each group in turn, but for the largest, which the others will find.
fn probes(group_of: &[u32]) -> Vec<u32> {
    let members = Buckets::new(group_of, group_of.len());
    let mut groups = Vec::from_iter(members.iter().filter(|group| !group.is_empty()));
    groups.sort_by_key(|group| group.len());
    groups.pop();
    let each = PROBES.div_ceil(groups.len().max(1));
    let spread = groups.iter().flat_map(|group| group.iter().step_by(group.len().div_ceil(each)));
    spread.copied().collect()
}

/// Moves either end to one of its neighbours, until no such move gives a lighter edge out of the
/// first end's group.
fn descend(
    graph: &NeighbourGraph<'_>,
    group_of: &[u32],
    mut ends: [u32; 2],
    edge: impl Fn(u32, u32) -> Edge,
) -> Edge {
    let (home, mut best) = (group_of[ends[0] as usize], edge(ends[0], ends[1]));
    loop {
        let [from, to] = ends;
        let around = |point: u32| graph.table.of(point as usize).iter().map(|one| one.to);
        let moves = around(from).map(|from| [from, to]).chain(around(to).map(|to| [from, to]));
        let leaves_home =
            |&[a, b]: &[u32; 2]| group_of[a as usize] == home && group_of[b as usize] != home;
        for [a, b] in moves.filter(leaves_home) {
            let moved = edge(a, b);
            if moved.weight() < best.weight() {
                (best, ends) = (moved, [a, b]);
            }
        }
        if ends == [from, to] {
            return best;
        }
    }
}
