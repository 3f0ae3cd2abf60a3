//! Rows that are at distance 0 from each other.
//!
//! UMAP would push such rows apart, and many of them would fill each other's neighbour lists and so
//! become an island. So each group is embedded once, as its lowest row, and all its rows share that
//! position.

use std::cmp::Ordering;

use rayon::prelude::*;
use spatial::union_find::UnionFind;
use spatial::{Neighbours, Space};
use types::{Input, Metric, Points, Values};

/// The rows, in groups of duplicates. Groups are numbered by their lowest rows.
#[derive(Clone, Debug)]
pub(crate) struct Groups {
    of_row: Vec<u32>,
    /// The lowest row of each group.
    representatives: Vec<u32>,
}

impl Groups {
    /// Groups the rows that have equal coordinates, if the input has any.
    pub(crate) fn by_coordinates(input: Input<'_>) -> Self {
        let mut sets = UnionFind::new(input.len());
        if let Some(points) = input.points() {
            let mut rows = Vec::from_iter(0..points.len());
            rows.par_sort_unstable_by(|&a, &b| compare(points, a, b));
            for &[a, b] in rows.array_windows().filter(|&&[a, b]| compare(points, a, b).is_eq()) {
                sets.union(a, b);
            }
        }
        Self::new(sets.roots().into_iter())
    }

    /// Takes for each row any number below the number of rows that its duplicates share.
    fn new(keys: impl ExactSizeIterator<Item = u32>) -> Self {
        let mut numbers = vec![None; keys.len()];
        let mut representatives = Vec::new();
        let number = |(row, key): (usize, u32)| {
            *numbers[key as usize].get_or_insert_with(|| {
                representatives.push(row as u32);
                representatives.len() as u32 - 1
            })
        };
        Self { of_row: keys.enumerate().map(number).collect(), representatives }
    }

    /// Merges the groups that `neighbours`, a list for each group, have at distance 0, if any.
    pub(crate) fn merged(&self, space: &Space<'_>, neighbours: &Neighbours) -> Option<Self> {
        let (mut sets, mut has_merged) = (UnionFind::new(self.len()), false);
        for group in 0..self.len() {
            for (&other, &distance) in
                neighbours.rows(group).iter().zip(neighbours.distances(group))
            {
                if is_zero(space, distance) {
                    has_merged |= sets.union(group, other as usize).is_some();
                }
            }
        }
        let roots = sets.roots();
        has_merged.then(|| Self::new(self.of_row.iter().map(|&group| roots[group as usize])))
    }

    /// The number of groups.
    pub(crate) fn len(&self) -> usize {
        self.representatives.len()
    }

    /// Whether any group has more than one row.
    pub(crate) fn has_duplicates(&self) -> bool {
        self.len() < self.of_row.len()
    }

    pub(crate) fn of_row(&self) -> &[u32] {
        &self.of_row
    }

    pub(crate) fn representatives(&self) -> &[u32] {
        &self.representatives
    }

    /// The rows of each group.
    pub(crate) fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.len()];
        for (row, &group) in self.of_row.iter().enumerate() {
            members[group as usize].push(row);
        }
        members
    }
}

fn compare(points: Points<'_>, a: usize, b: usize) -> Ordering {
    let order = match (points.row(a), points.row(b)) {
        (Values::F32(a), Values::F32(b)) => a.partial_cmp(b),
        (Values::F64(a), Values::F64(b)) => a.partial_cmp(b),
        _ => None,
    };
    order.expect("the points are finite, and of one precision")
}

/// Whether a distance is 0, or all that rounding leaves between two rows of one direction.
fn is_zero(space: &Space<'_>, distance: f64) -> bool {
    const SINGLE: f64 = f32::EPSILON as f64;
    match (space.input().points().map(Points::values), space.metric()) {
        (Some(Values::F32(_)), Metric::Cosine) => distance <= SINGLE * SINGLE,
        (Some(Values::F64(_)), Metric::Cosine) => distance <= 1e-28,
        (Some(_), _) => distance == 0.0,
        // One minus a similarity of 1 leaves a few whole steps of its precision. A distance that
        // is merely small is no whole number of them.
        (None, _) => {
            let is_steps = |distance: f64, epsilon: f64| {
                distance <= 4.0 * epsilon && (2.0 * distance / epsilon).fract() == 0.0
            };
            is_steps(distance, f64::EPSILON)
                || distance > f64::EPSILON && is_steps(f64::from(distance as f32), SINGLE)
        }
    }
}
