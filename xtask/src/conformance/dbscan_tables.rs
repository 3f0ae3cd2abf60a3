use std::path::Path;

use anyhow::{Result, ensure};

use super::paper_tables::side_by_side;

const PUBLISHED_ROWS: usize = 7733;
const TOLERANCE: f64 = 1e-9;

pub(super) fn check(reference: &Path) -> Result<String> {
    let pairs = side_by_side(reference, "dbscan")?;
    let mut largest = 0.0_f64;
    for pair in &pairs {
        for (ours, theirs) in pair.ours.into_iter().zip(pair.published) {
            let gap = (ours - theirs).abs();
            ensure!(gap <= TOLERANCE, "{}, {}: {ours}, not {theirs}", pair.data, pair.setting);
            largest = largest.max(gap);
        }
    }
    let rows = pairs.len();
    ensure!(rows == PUBLISHED_ROWS, "there are {rows} rows, not {PUBLISHED_ROWS}");
    Ok(format!("ARI and NMI of all {rows} published rows differ by {largest:.1e} at most"))
}
