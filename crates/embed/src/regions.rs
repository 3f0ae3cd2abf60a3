//! Rows that lie together, and so are trained one after another while their neighbours are cached.

use crate::gradient::LANES;
use crate::init::Axes;

/// The rows of a region. They are whole blocks, and their points fit in the second-level cache.
const LEN: usize = 128 * LANES;

/// The rows, in runs of `len`. The last run may be shorter.
pub(crate) struct Regions {
    pub(crate) rows: Vec<u32>,
    pub(crate) len: usize,
}

impl Regions {
    /// All the rows as one region.
    pub(crate) fn one(len: usize) -> Self {
        Self { rows: (0..len as u32).collect(), len }
    }

    /// The leaves of a k-d tree over `layout`.
    pub(crate) fn of(layout: &Axes) -> Self {
        let mut rows = Self::one(layout[0].len()).rows;
        split(&mut rows, layout);
        Self { rows, len: LEN }
    }
}

/// Cuts along the axis of the greatest variance, between two regions near the middle.
fn split(rows: &mut [u32], layout: &Axes) {
    if rows.len() <= LEN {
        return;
    }
    // Sorted rows are read in order, and make the sums the same however the last cut left them.
    rows.sort_unstable();
    let variance = |axis: &[f64]| {
        let values = rows.iter().map(|&row| axis[row as usize]);
        let mean = values.clone().sum::<f64>() / rows.len() as f64;
        values.map(|value| (value - mean) * (value - mean)).sum::<f64>()
    };
    let widest =
        layout.iter().map(|axis| (variance(axis), axis)).max_by(|a, b| a.0.total_cmp(&b.0));
    let (_, axis) = widest.expect("a layout has an axis");
    let middle = rows.len().div_ceil(LEN) / 2 * LEN;
    rows.select_nth_unstable_by(middle, |&a, &b| {
        axis[a as usize].total_cmp(&axis[b as usize]).then(a.cmp(&b))
    });
    let (low, high) = rows.split_at_mut(middle);
    rayon::join(|| split(low, layout), || split(high, layout));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regions_are_stretches_of_a_line() {
        let len = 3 * LEN + 5;
        let along = |row: usize| row * 7919 % len;
        let layout = vec![vec![1.0; len], (0..len).map(|row| along(row) as f64).collect()];
        let Regions { rows, .. } = Regions::of(&layout);
        assert_eq!(rows.len(), len);
        assert!(rows.iter().enumerate().all(|(at, &row)| along(row as usize) / LEN == at / LEN));
    }
}
