//! The recall of a table, on a sample of the rows whose true neighbours are known.

use types::{Cancelled, Monitor};

use super::codes::Codes;
use super::copies::Copies;
use super::mix;
use super::table::{Neighbour, Table};

/// So many rows put the standard error of a recall near 0.97 at about 0.004.
const SAMPLE_ROWS: u64 = 384;

/// Some rows, each with the true distance to its `k`-th nearest.
pub(super) struct Sample {
    k: usize,
    radii: Vec<(usize, f64)>,
}

impl Sample {
    /// Searches exactly. A true neighbour is no further than the last one in `table`, and the
    /// codes prove of nearly all points that they are.
    pub(super) fn new(
        codes: &Codes<'_>,
        copies: &Copies,
        table: &Table,
        k: usize,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (k, point_of_row) = (k.max(1), copies.point_of_row());
        let draw = |nth| (mix(0, nth) % point_of_row.len() as u64) as usize;
        let rows = Vec::from_iter((0..SAMPLE_ROWS).map(draw));
        let points = Vec::from_iter(rows.iter().map(|&row| point_of_row[row]));

        let gather = |near: &mut Vec<Neighbour>, point: u32, others: &[u32], estimates: &[f32]| {
            let known = near.len();
            let within =
                codes.may_be_within(point, table.radius(point as usize), others, estimates);
            near.extend(within.filter(|&to| to != point).map(|to| Neighbour { distance: 0.0, to }));
            if near.len() > known {
                codes.measure(point, &mut near[known..], &mut Vec::new());
                near.sort_unstable_by_key(Neighbour::key);
                near.truncate(k);
            }
        };
        let nearest = codes.scan(&points, "measuring recall", monitor, gather)?;

        let mut list = Vec::new();
        let radius = |(row, nearest): (usize, Vec<Neighbour>)| {
            copies.expand(row, &nearest, k, &mut list);
            (row, list[k - 1].distance)
        };
        Ok(Self { k, radii: rows.into_iter().zip(nearest).map(radius).collect() })
    }

    /// The share of the listed neighbours that are no further than the true `k`-th.
    pub(super) fn recall(&self, copies: &Copies, table: &Table) -> f64 {
        let (mut list, mut found) = (Vec::new(), 0);
        for &(row, radius) in &self.radii {
            copies.expand(row, table.of(copies.point_of_row()[row] as usize), self.k, &mut list);
            found += list.partition_point(|listed| listed.distance <= radius);
        }
        found as f64 / (self.radii.len() * self.k) as f64
    }
}
