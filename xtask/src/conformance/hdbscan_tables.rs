//! The published HDBSCAN rows come from an approximate spanning tree with ties broken by row order,
//! so they can only be near ours.

use std::path::Path;

use anyhow::{Result, ensure};

use super::paper_tables::side_by_side;

/// The highest ARI on each data set's grid, with an exact tree, to three decimals.
const EXACT: [(&str, f64); 7] = [
    ("high_data_2", 0.811),
    ("high_data_5", 0.948),
    ("high_data_10", 1.0),
    ("low_data_2", 0.932),
    ("low_data_5", 0.956),
    ("low_data_10", 0.931),
    ("new_data_scaled_2", 0.876),
];

const MOST_MEDIAN_GAP: f64 = 0.01;

pub(super) fn check(reference: &Path) -> Result<String> {
    let pairs = side_by_side(reference, "hdbscan")?;
    for (data, exact) in EXACT {
        let aris = pairs.iter().filter(|pair| pair.data == data).map(|pair| pair.ours[0]);
        let best = aris.fold(f64::NEG_INFINITY, f64::max);
        ensure!((best - exact).abs() <= 0.0005, "the best ARI on {data} is {best}, not {exact}");
    }
    let mut gaps = Vec::from_iter(pairs.iter().map(|it| (it.ours[0] - it.published[0]).abs()));
    gaps.sort_by(f64::total_cmp);
    let median = gaps[gaps.len() / 2];
    ensure!(median <= MOST_MEDIAN_GAP, "the median gap to the published ARI is {median}");
    Ok(format!(
        "the best ARI of {} sets is the exact tree's; the median gap to {} published rows is \
         {median:.1e}",
        EXACT.len(),
        gaps.len()
    ))
}
