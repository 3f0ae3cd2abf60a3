//! The scores that describe each cluster by its mean.

use rayon::prelude::*;
use types::{Cancelled, Monitor, Points};

use crate::members::Members;

/// The mean of some rows. It is summed as offsets from the first, so a large common offset costs
/// no precision and an axis that is constant comes out exactly.
pub(crate) fn mean(points: Points, rows: &[u32]) -> Vec<f64> {
    let origin: Vec<f64> = points.row(rows[0] as usize).iter().collect();
    let mut sums = vec![0.0; points.dim()];
    for &row in rows {
        for (sum, offset) in sums.iter_mut().zip(offsets(points, row, &origin)) {
            *sum += offset;
        }
    }
    origin.iter().zip(sums).map(|(origin, sum)| origin + sum / rows.len() as f64).collect()
}

/// The coordinates of a row as seen from `origin`.
pub(crate) fn offsets(points: Points, row: u32, origin: &[f64]) -> impl Iterator<Item = f64> {
    points.row(row as usize).iter().zip(origin).map(|(value, origin)| value - origin)
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The centroid of a cluster, and how far its rows lie from it.
struct Scatter {
    size: f64,
    centre: Vec<f64>,
    mean_radius: f64,
    squared_radii: f64,
}

fn scatters(points: Points, members: &Members) -> Vec<Scatter> {
    let scatter = |rows: &[u32]| {
        let (size, centre) = (rows.len() as f64, mean(points, rows));
        let (mut radii, mut squared_radii) = (0.0, 0.0);
        for &row in rows {
            let square: f64 = offsets(points, row, &centre).map(|offset| offset * offset).sum();
            radii += square.sqrt();
            squared_radii += square;
        }
        Scatter { size, centre, mean_radius: radii / size, squared_radii }
    };
    members.groups().collect::<Vec<_>>().into_par_iter().map(scatter).collect()
}

/// Two clusters with the same mean are not compared, as in scikit-learn.
pub(crate) fn davies_bouldin(
    points: Points,
    members: &Members,
    monitor: &Monitor,
) -> Result<Option<f64>, Cancelled> {
    if !members.is_nontrivial() {
        return Ok(None);
    }
    let scatters = scatters(points, members);
    let stage = monitor.stage("Davies-Bouldin index", scatters.len());
    let worst_similarity = |scatter: &Scatter| {
        let similarity = |other: &Scatter| {
            let apart = squared_distance(&scatter.centre, &other.centre).sqrt();
            if apart > 0.0 { (scatter.mean_radius + other.mean_radius) / apart } else { 0.0 }
        };
        stage.advance(1).map(|()| scatters.iter().map(similarity).fold(0.0, f64::max))
    };
    let similarities: Vec<f64> =
        scatters.par_iter().map(worst_similarity).collect::<Result<_, _>>()?;
    let overflowed = scatters.iter().any(|scatter| !scatter.mean_radius.is_finite());
    Ok((!overflowed).then(|| similarities.iter().sum::<f64>() / scatters.len() as f64))
}

/// Clusters with no spread at all score 1, as in scikit-learn.
pub(crate) fn calinski_harabasz(points: Points, members: &Members) -> Option<f64> {
    if !members.is_nontrivial() {
        return None;
    }
    let (scatters, centre) = (scatters(points, members), mean(points, members.rows()));
    let within: f64 = scatters.iter().map(|scatter| scatter.squared_radii).sum();
    let between: f64 = scatters
        .iter()
        .map(|scatter| scatter.size * squared_distance(&scatter.centre, &centre))
        .sum();
    let (rows, groups) = (members.rows().len() as f64, scatters.len() as f64);
    Some(if within == 0.0 { 1.0 } else { between / within * (rows - groups) / (groups - 1.0) })
}
