//! Equal rows. They are searched for as one point, or they would fill each other's lists and lead
//! nowhere.

use rayon::prelude::*;
use types::{Points, Values};

use super::buckets::Buckets;
use super::mix;
use super::table::Neighbour;

/// The searched rows, grouped into points. Points are numbered in the order of their first rows.
pub(super) struct Copies {
    point_of_row: Vec<u32>,
    rows: Buckets,
    distinct_rows: Vec<u32>,
}

impl Copies {
    /// Groups `searched`. From here on, a row is a place among those.
    pub(super) fn new(points: Points<'_>, searched: &[u32]) -> Self {
        let values = |row: u32| points.row(searched[row as usize] as usize);
        let rows = (0..searched.len() as u32).into_par_iter();
        let mut hashes: Vec<_> = rows.map(|row| (hash(values(row)), row)).collect();
        hashes.par_sort_unstable();

        // Copies that a collision of hashes hides stay apart, which only costs time.
        let mut first_copies = Vec::from_iter(0..searched.len() as u32);
        for run in hashes.chunk_by(|a, b| a.0 == b.0) {
            let first = run[0].1;
            for &(_, row) in run[1..].iter().filter(|&&(_, row)| values(row) == values(first)) {
                first_copies[row as usize] = first;
            }
        }
        let (mut point_of_row, mut distinct_rows) = (vec![0; searched.len()], Vec::new());
        for (row, &first) in first_copies.iter().enumerate() {
            if first as usize == row {
                point_of_row[row] = distinct_rows.len() as u32;
                distinct_rows.push(searched[row]);
            } else {
                point_of_row[row] = point_of_row[first as usize];
            }
        }
        Self { rows: Buckets::new(&point_of_row, distinct_rows.len()), point_of_row, distinct_rows }
    }

    /// Where each point's coordinates are in the input.
    pub(super) fn distinct_rows(&self) -> Vec<u32> {
        self.distinct_rows.clone()
    }

    pub(super) fn point_of_row(&self) -> &[u32] {
        &self.point_of_row
    }

    pub(super) fn rows_of(&self, point: usize) -> &[u32] {
        self.rows.of(point)
    }

    /// Fills `list` with the `k` nearest other rows to `row`, given the `nearest` other points.
    pub(super) fn expand(
        &self,
        row: usize,
        nearest: &[Neighbour],
        k: usize,
        list: &mut Vec<Neighbour>,
    ) {
        list.clear();
        let own = Neighbour { distance: 0.0, to: self.point_of_row[row] };
        for &Neighbour { distance, to } in std::iter::once(&own).chain(nearest) {
            if list.len() >= k && list.last().is_none_or(|last| last.distance < distance) {
                break;
            }
            let others = self.rows_of(to as usize).iter().filter(|&&other| other as usize != row);
            list.extend(others.take(k).map(|&to| Neighbour { distance, to }));
        }
        list.sort_unstable_by_key(Neighbour::key);
        list.truncate(k);
    }
}

fn hash(values: Values<'_>) -> u64 {
    // A sum has no chain of dependent multiplications.
    let sum = |sum: u64, (axis, bits): (usize, u64)| sum.wrapping_add(mix(bits, axis as u64));
    match values {
        Values::F32(values) => values.iter().map(|x| x.to_bits().into()).enumerate().fold(0, sum),
        Values::F64(values) => values.iter().map(|x| x.to_bits()).enumerate().fold(0, sum),
    }
}
