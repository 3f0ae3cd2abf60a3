//! The fuzzy graph of neighbours, whose weights the embedding tries to reproduce.

use rayon::prelude::*;
use spatial::Neighbours;
use types::{Cancelled, Monitor};

use crate::sampler::Sampler;
use crate::start::{self, Axes};

/// The weighted graph of one `n_neighbors`, with the positions that training starts from.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) sampler: Sampler,
    pub(crate) start: Axes,
    unconnected: Vec<usize>,
}

/// For each row, its neighbours in ascending order, with weights in (0, 1]. It is symmetric.
pub(crate) type Edges = [Vec<(u32, f32)>];

impl Graph {
    pub(crate) fn new(
        neighbours: &Neighbours,
        n_neighbors: usize,
        sketch: &Axes,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let edges = fuzzy_union(neighbours, n_neighbors, monitor)?;
        let unconnected = (0..edges.len()).filter(|&row| edges[row].is_empty()).collect();
        let start = start::relax(sketch, &edges, monitor)?;
        Ok(Self { start, sampler: Sampler::new(&edges), unconnected })
    }

    /// The rows that are infinitely far from all others, in rising order. Their places in an
    /// embedding mean nothing, and may be side by side, so leave them out before clustering it.
    pub fn unconnected_rows(&self) -> &[usize] {
        &self.unconnected
    }

    pub(crate) fn len(&self) -> usize {
        self.sampler.rows().len()
    }
}

/// An edge's weight is the chance that at least one of its ends chooses the other.
fn fuzzy_union(
    neighbours: &Neighbours,
    n_neighbors: usize,
    monitor: &Monitor,
) -> Result<Vec<Vec<(u32, f32)>>, Cancelled> {
    let stage = monitor.stage("weighing neighbours", neighbours.len());
    let of_row = |row: usize| {
        let distances = neighbours.distances(row);
        let nearest = &distances[..distances.len().min(n_neighbors - 1)];
        stage.advance(1).map(|()| memberships(nearest, n_neighbors))
    };
    let chosen: Vec<_> =
        (0..neighbours.len()).into_par_iter().map(of_row).collect::<Result<_, _>>()?;

    let mut edges = vec![Vec::new(); neighbours.len()];
    for (row, weights) in chosen.into_iter().enumerate() {
        for (&other, weight) in neighbours.rows(row).iter().zip(weights).filter(|(_, w)| *w > 0.0) {
            edges[row].push((other, weight));
            edges[other as usize].push((row as u32, weight));
        }
    }
    edges.par_iter_mut().for_each(|edges| {
        edges.sort_unstable_by_key(|&(other, _)| other);
        edges.dedup_by(|(other, a), (same, b)| {
            let is_mutual = other == same;
            if is_mutual {
                *b = *a + *b - *a * *b;
            }
            is_mutual
        });
    });
    Ok(edges)
}

/// How strongly a row chooses each neighbour: fully up to the nearest one that is not a duplicate,
/// then decaying at the rate that makes the strengths add up to log₂ `n_neighbors`.
fn memberships(distances: &[f64], n_neighbors: usize) -> Vec<f32> {
    let Some(nearest) = distances.iter().find(|&&distance| distance > 0.0) else {
        return vec![1.0; distances.len()];
    };
    let mean: f64 = distances.iter().map(|distance| distance / n_neighbors as f64).sum();
    let beyond = |distance: &f64| (distance - nearest).max(0.0) / mean.max(f64::MIN_POSITIVE);
    let beyond: Vec<f64> = distances.iter().map(beyond).collect();

    // The total is convex and falling in the rate, so Newton's steps from 0 never overshoot.
    const STEEPEST: f64 = 1000.0;
    let (target, mut rate) = (libm::log2(n_neighbors as f64), 0.0);
    while rate < STEEPEST {
        let (mut excess, mut slope) = (-target, 0.0);
        for &beyond in &beyond {
            let strength = libm::exp(-rate * beyond);
            (excess, slope) = (excess + strength, slope + strength * beyond);
        }
        if excess < 1e-5 {
            break;
        }
        rate = (rate + excess / slope).min(STEEPEST);
    }
    beyond.iter().map(|beyond| libm::exp(-rate * beyond) as f32).collect()
}

#[cfg(test)]
mod tests {
    use spatial::Space;
    use types::{Metric, Points};

    use super::*;

    #[test]
    fn strengths_add_up_to_the_logarithm_at_any_scale() {
        for scale in [1e-200, 1.0, 1e200] {
            let strengths = memberships(&[0.0, 1.0, 1.5, 2.0, 4.0, 4.0, 9.0].map(|d| d * scale), 8);
            assert_eq!(strengths[..2], [1.0, 1.0]);
            assert!((strengths.iter().sum::<f32>() - 3.0).abs() < 1e-4);
            assert!((strengths[2].powi(2) - strengths[3]).abs() < 1e-6);
        }
        assert_eq!(memberships(&[2.0; 7], 8), [1.0; 7]);
    }

    #[test]
    fn weights_are_the_union_of_both_choices() {
        let line = [0.0, 1.0, 3.0, 7.0, 15.0, 16.0];
        let space = Space::new(Points::new(&line, 1).unwrap(), Metric::Euclidean).unwrap();
        let neighbours = Neighbours::of(&space, 5, &Monitor::new()).unwrap();
        let choice = |from: u32, to: u32| {
            let slot = neighbours.rows(from as usize)[..3].iter().position(|&row| row == to);
            slot.map_or(0.0, |slot| memberships(&neighbours.distances(from as usize)[..3], 4)[slot])
        };
        for (a, edges) in (0..).zip(fuzzy_union(&neighbours, 4, &Monitor::new()).unwrap()) {
            let union = |b| (b, choice(a, b) + choice(b, a) - choice(a, b) * choice(b, a));
            assert_eq!(edges, Vec::from_iter((0..6).map(union).filter(|&(_, w)| w > 0.0)));
        }
    }
}
