//! Clusters from a reachability plot: valleys between a steep fall and a steep rise.
//!
//! This is section 4.3 of the OPTICS paper, with the two misprints corrected as scikit-learn does,
//! and the predecessor correction of Schubert and Gertz (2018).

use std::ops::RangeInclusive;

use types::Labels;

use crate::Error;

/// One point, as OPTICS came to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Visit {
    pub(crate) row: usize,
    pub(crate) reachability: f64,
    /// The position in the order of the point that it was reached from.
    pub(crate) predecessor: Option<usize>,
}

/// The points in the order that [`Optics`](crate::Optics) visited them.
#[derive(Clone, Debug, PartialEq)]
pub struct Reachability {
    visits: Vec<Visit>,
    min_samples: usize,
}

/// A stretch of the plot that starts and ends steeply, and never turns back.
#[derive(Clone, Copy)]
struct Slope {
    first: usize,
    last: usize,
}

/// A steep fall that a later rise may still close.
struct OpenFall {
    slope: Slope,
    /// The highest point between its foot and here.
    ridge: f64,
}

pub(crate) fn check(xi: f64, min_cluster_size: Option<usize>) -> Result<(), Error> {
    let (name, value, expected) = match min_cluster_size {
        _ if !(xi > 0.0 && xi < 1.0) => ("xi", xi, "between 0 and 1"),
        Some(size @ ..2) => ("min_cluster_size", size as f64, "at least 2"),
        _ => return Ok(()),
    };
    Err(Error::Parameter { name, value, expected })
}

impl Reachability {
    pub(crate) fn new(visits: Vec<Visit>, min_samples: usize) -> Self {
        Self { visits, min_samples }
    }

    /// Labels the innermost valleys whose walls change by a share of `xi` or more from one point to
    /// the next. The least size of a cluster defaults to `min_samples`.
    pub fn labels(&self, xi: f64, min_cluster_size: Option<usize>) -> Result<Labels, Error> {
        check(xi, min_cluster_size)?;
        let size = min_cluster_size.unwrap_or(self.min_samples);
        let mut labels = vec![Labels::NOISE; self.visits.len()];
        // Valleys come by their right ends, so one overlaps a taken one only if it reaches the
        // last.
        let mut free_from = 0;
        for (label, valley) in (0..).zip(self.innermost_valleys(1.0 - xi, size)) {
            if *valley.start() >= free_from {
                free_from = valley.end() + 1;
                self.visits[valley].iter().for_each(|visit| labels[visit.row] = label);
            }
        }
        Ok(Labels::from(labels).renumbered())
    }

    /// The plot ends in a wall, which closes the last valley.
    fn height(&self, at: usize) -> f64 {
        self.visits.get(at).map_or(f64::INFINITY, |visit| visit.reachability)
    }

    /// For each steep rise, the narrowest valley that it closes. `keep` is 1 − xi.
    fn innermost_valleys(&self, keep: f64, size: usize) -> Vec<RangeInclusive<usize>> {
        let ratio = |at| self.height(at) / self.height(at + 1);
        let falls_steeply = |at| ratio(at) >= 1.0 / keep;
        let rises_steeply = |at| ratio(at) <= keep;

        let mut valleys = Vec::new();
        let mut open: Vec<OpenFall> = Vec::new();
        let (mut at, mut ridge) = (0, 0.0_f64);
        while at < self.visits.len() {
            ridge = ridge.max(self.height(at));
            if !falls_steeply(at) && !rises_steeply(at) {
                at += 1;
                continue;
            }
            open.retain(|fall| ridge.is_finite() && ridge <= self.height(fall.slope.first) * keep);
            open.iter_mut().for_each(|fall| fall.ridge = fall.ridge.max(ridge));

            let slope;
            if falls_steeply(at) {
                slope = self.slope(at, falls_steeply, |at| ratio(at) < 1.0);
                open.push(OpenFall { slope, ridge: 0.0 });
            } else {
                slope = self.slope(at, rises_steeply, |at| ratio(at) > 1.0);
                let closed = open.iter().rev().filter_map(|fall| self.valley(fall, slope, keep));
                valleys.extend(closed.filter(|valley| valley.clone().count() >= size).take(1));
            }
            (at, ridge) = (slope.last + 1, 0.0);
        }
        valleys
    }

    /// The slope that starts at `first`. It survives up to `min_samples` gentle steps in a row.
    fn slope(
        &self,
        first: usize,
        is_steep: impl Fn(usize) -> bool,
        turns_back: impl Fn(usize) -> bool,
    ) -> Slope {
        let mut last = first;
        for at in first + 1..self.visits.len() {
            if is_steep(at) {
                last = at;
            } else if turns_back(at) || at - last > self.min_samples {
                break;
            }
        }
        Slope { first, last }
    }

    /// The valley between a fall and a rise, with the higher wall cut down to the lower one.
    fn valley(&self, fall: &OpenFall, rise: Slope, keep: f64) -> Option<RangeInclusive<usize>> {
        let (mut start, mut end) = (fall.slope.first, rise.last);
        let (left, right) = (self.height(start), self.height(end + 1));
        if right * keep < fall.ridge {
            return None;
        }
        if left * keep >= right {
            start = (start..fall.slope.last)
                .find(|&at| self.height(at + 1) <= right)
                .unwrap_or(fall.slope.last);
        } else if right * keep >= left {
            end = (rise.first + 1..=end)
                .rfind(|&at| self.height(at - 1) <= left)
                .unwrap_or(rise.first);
        }
        // A high point at the end belongs only if it was reached from inside.
        let belongs = |&at: &usize| {
            self.height(at) < self.height(start)
                || self.visits[at].predecessor.is_some_and(|from| from >= start)
        };
        Some(start..=(rise.first..=end).rfind(belongs)?)
    }
}
