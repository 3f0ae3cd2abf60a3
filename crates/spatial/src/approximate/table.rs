//! The search from start to end: candidates by their estimates, then distances by the definition.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::buckets::Buckets;
use super::codes::{Codes, Tile};
use super::lists::Lists;
use super::{descent, mix, partitions};
use crate::union_find::UnionFind;

/// With fewer neighbours than this, NN-descent stalls and the spanning tree lacks edges.
const MIN_NEIGHBOURS: usize = 12;

/// The candidates that are measured beyond those wanted, since estimates misorder close calls.
const SPARE: usize = 2;

/// The candidates beyond those that are measured, which only lead NN-descent to others.
const EXTRA_CANDIDATES: usize = 5;

/// In a first attempt, NN-descent ends with the round that replaces less than this share of the
/// candidates. The share that it leaves wrong is several times smaller.
const SETTLED: f64 = 0.18;
const MAX_ROUNDS: usize = 4;

/// Estimates order the points around one only if those are this many rounding errors away.
const RESOLUTION: f32 = 16.0;

/// How many times near copies within near copies get codes of their own.
const MAX_REFINEMENTS: usize = 4;

/// The points that one task measures.
const BATCH: usize = 256;

/// A point or a row, and its distance by the definition.
#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub(super) distance: f64,
    pub(super) to: u32,
}

impl Neighbour {
    /// Sorts by distance, and then by number.
    pub(super) fn key(&self) -> (u64, u32) {
        (self.distance.to_bits(), self.to)
    }
}

/// How hard to search.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// The width of the lists during the search, and of the table after it.
    pub(super) candidates: usize,
    measured: usize,
    partitions: usize,
    max_rounds: usize,
    settled: f64,
    refinements: usize,
    seed: u64,
}

impl Plan {
    /// A candidate in its list and twice in neighbourhoods, or a neighbour and its edge.
    pub(super) const BYTES_PER_CANDIDATE: usize = 32;

    /// For `k` neighbours, after `attempt` searches that fell short.
    pub(super) fn new(k: usize, attempt: usize, seed: u64) -> Self {
        let measured = k.max(MIN_NEIGHBOURS) + (SPARE << attempt);
        Self {
            candidates: measured + (EXTRA_CANDIDATES << attempt),
            measured,
            partitions: 1 << attempt,
            max_rounds: MAX_ROUNDS + attempt,
            settled: SETTLED / f64::from(1 << (2 * attempt)),
            refinements: MAX_REFINEMENTS,
            seed,
        }
    }
}

/// The nearest other points that were found for each point, nearest first.
pub(super) struct Table {
    width: usize,
    neighbours: Vec<Neighbour>,
}

impl Table {
    pub(super) fn search(
        codes: &Codes<'_>,
        plan: Plan,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let others = codes.len() - 1;
        if others == 0 {
            return Ok(Self { width: 0, neighbours: Vec::new() });
        }
        let (lists, order) = candidates(codes, plan, monitor)?;
        let mut table = Self::measure(codes, &lists, &order, plan.measured.min(others), monitor)?;
        if plan.refinements > 0 {
            let groups = unresolved_groups(codes, &lists, table.width);
            drop(lists);
            table.refine(codes, &groups, plan, monitor)?;
        }
        Ok(table)
    }

    pub(super) fn of(&self, point: usize) -> &[Neighbour] {
        &self.neighbours[point * self.width..][..self.width]
    }

    /// The distance to the last neighbour of `point`.
    pub(super) fn radius(&self, point: usize) -> f64 {
        self.of(point).last().map_or(0.0, |last| last.distance)
    }

    pub(super) fn is_finite(&self) -> bool {
        self.neighbours.par_iter().all(|neighbour| neighbour.distance.is_finite())
    }

    /// Measures the first `width` of each list, taking the points in `order`.
    fn measure(
        codes: &Codes<'_>,
        lists: &Lists,
        order: &[u32],
        width: usize,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let stage = monitor.stage("measuring neighbours", order.len());
        let mut neighbours: Vec<_> =
            rayon::iter::repeat_n(Neighbour::default(), order.len() * width).collect();
        let mut by_point = Vec::from_iter(neighbours.chunks_mut(width));
        let take = |&point: &u32| (point, std::mem::take(&mut by_point[point as usize]));
        let mut in_order = Vec::from_iter(order.iter().map(take));
        in_order.par_chunks_mut(BATCH).try_for_each_init(Vec::new, |scratch, batch| {
            for (point, list) in batch.iter_mut() {
                let candidates = lists.of(*point as usize);
                list.iter_mut().zip(candidates).for_each(|(one, from)| one.to = from.point());
                codes.measure(*point, list, scratch);
                list.sort_unstable_by_key(Neighbour::key);
            }
            stage.advance(batch.len())
        })?;
        Ok(Self { width, neighbours })
    }

    /// Searches each group again, with codes that are centred on it and so are finer.
    fn refine(
        &mut self,
        codes: &Codes<'_>,
        groups: &Buckets,
        plan: Plan,
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        let (plan, monitor) =
            (Plan { refinements: plan.refinements - 1, ..plan }, monitor.silent());
        let search = |group: &[u32]| match codes.finer(group, &monitor)? {
            Some(codes) => Self::search(&codes, plan, &monitor).map(Some),
            None => Ok(None),
        };
        let groups = Vec::from_iter(groups.iter().filter(|group| group.len() > 1));
        let tables: Vec<_> =
            groups.par_iter().map(|group| search(group)).collect::<Result<_, _>>()?;

        let mut merged = Vec::new();
        for (group, table) in groups.iter().zip(tables) {
            let Some(table) = table else { continue };
            for (place, &point) in group.iter().enumerate() {
                let list = &mut self.neighbours[point as usize * self.width..][..self.width];
                let renumber = |one: &Neighbour| Neighbour { to: group[one.to as usize], ..*one };
                merged.clear();
                merged.extend(table.of(place).iter().map(renumber).chain(list.iter().copied()));
                merged.sort_by_key(Neighbour::key);
                merged.dedup_by_key(|one| one.to);
                list.copy_from_slice(&merged[..self.width]);
            }
        }
        Ok(())
    }
}

/// Each point's candidates, and an order that keeps near points together.
fn candidates(
    codes: &Codes<'_>,
    plan: Plan,
    monitor: &Monitor,
) -> Result<(Lists, Vec<u32>), Cancelled> {
    let width = plan.candidates.min(codes.len() - 1);
    let mut lists = Lists::new(codes.len(), width);
    if codes.len() <= partitions::max_leaf(width) {
        let points = Vec::from_iter(0..codes.len() as u32);
        lists.share().join(codes, &mut Tile::default(), &points, points.len());
        return Ok((lists, points));
    }
    for number in 0..plan.partitions {
        partitions::join_leaves(codes, &mut lists, mix(plan.seed, number as u64), monitor)?;
    }
    for _ in 0..plan.max_rounds {
        let replaced = descent::round(codes, &mut lists, monitor)?;
        log::trace!("NN-descent replaced {replaced:.3} of the candidates");
        if replaced < plan.settled {
            break;
        }
    }
    let order = descent::walk(&lists);
    Ok((lists, order))
}

/// Groups each point whose first `width` candidates are too near for the codes with all its
/// candidates. These are near copies, or clusters that are tiny beside the gaps between them.
fn unresolved_groups(codes: &Codes<'_>, lists: &Lists, width: usize) -> Buckets {
    let mut groups = UnionFind::new(codes.len());
    for point in 0..codes.len() {
        let list = lists.of(point);
        if list[width - 1].estimate().sqrt() < RESOLUTION * codes.error(point as u32) {
            list.iter().for_each(|other| _ = groups.union(point, other.point() as usize));
        }
    }
    Buckets::new(&groups.roots(), codes.len())
}
