//! Noise that flatters the scores.
//!
//! An island of noise is a kind of syllable that is too rare to be a cluster, and hides nothing.
//! Noise that was shaved off a cluster, or cut from between its halves, makes what is left look
//! tighter and further apart than it is. So the ranking charges for that a second time.

use spatial::{Neighbours, Space};
use types::{Labels, Metric, Monitor, Points};

use crate::{Error, Result};

/// A syllable is at a cluster's edge if that has one of its this many nearest.
const NEIGHBOURS: usize = 15;

/// What is near what in one embedding.
pub(super) struct Edges(Neighbours);

impl Edges {
    pub(super) fn of(points: Points<'_>, monitor: &Monitor) -> Result<Self> {
        let space = Space::new(points, Metric::Euclidean)
            .map_err(|error| Error::Parameter(error.to_string()))?;
        Ok(Self(Neighbours::of(&space, NEIGHBOURS, monitor)?))
    }

    /// The share of all the syllables that are noise at the edge of a cluster.
    pub(super) fn noise_share(&self, labels: &Labels) -> f64 {
        let is_noise = |row: usize| labels[row] == Labels::NOISE;
        let is_at_edge = |row: usize| self.0.rows(row).iter().any(|&to| !is_noise(to as usize));
        let count = (0..labels.len()).filter(|&row| is_noise(row) && is_at_edge(row)).count();
        count as f64 / labels.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_island_is_at_no_edge() {
        let line: Vec<f64> = (0..40).map(|at| f64::from(at + at / 20 * 1000)).collect();
        let edges = Edges::of(Points::new(&line, 1).unwrap(), &Monitor::new()).unwrap();
        let labels = (0..40).map(|at| if at < 18 { 0 } else { -1 }).collect();
        assert_eq!(edges.noise_share(&labels), 2.0 / 40.0);

        let alone = Edges::of(Points::new(&[0.0], 1).unwrap(), &Monitor::new()).unwrap();
        assert_eq!(alone.noise_share(&vec![-1].into()), 0.0);
    }
}
