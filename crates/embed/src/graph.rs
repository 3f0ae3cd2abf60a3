//! The fuzzy graph of neighbours, whose weights the embedding tries to reproduce.
//!
//! A row's membership strength for a neighbour at distance d is exp(−(d − ρ) / σ). Here ρ is the
//! distance to its nearest neighbour, and σ makes the strengths add up to log₂ `n_neighbors`. An
//! edge weighs the fuzzy union of its two directions. The vertices are the groups of duplicates.

use rayon::prelude::*;
use spatial::Neighbours;
use types::{Cancelled, Monitor};

use crate::Search;
use crate::duplicates::Groups;
use crate::edge_sampler::EdgeSampler;
use crate::init::{self, Axes};
use crate::regions::Regions;

const SMOOTHING_ROUNDS: usize = 30;
/// On many rows, more rounds cost time and give no better an embedding.
const REGIONAL_SMOOTHING_ROUNDS: usize = 10;

/// The weighted graph of one `n_neighbors`, with the positions that training starts from.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) groups: Groups,
    pub(crate) sampler: EdgeSampler,
    pub(crate) initial_layout: Axes,
    unconnected: Vec<usize>,
}

/// For each vertex, its neighbours in ascending order, with weights in (0, 1]. It is symmetric.
pub(crate) type Edges = [Vec<(u32, f32)>];

impl Graph {
    /// A neighbour takes 12 bytes in the search, and at each end 8 as an edge and 12 in the
    /// sampler.
    pub(crate) const BYTES_PER_NEIGHBOUR: usize = 12 + 2 * (8 + 12);

    pub(crate) fn new(
        search: &Search,
        n_neighbors: usize,
        is_regional: bool,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let Search { groups, neighbours, rough_layout, .. } = search;
        let edges = fuzzy_union(neighbours, n_neighbors.min(groups.len()), monitor)?;
        let mut sizes = vec![0_u32; groups.len()];
        groups.of_row().iter().for_each(|&group| sizes[group as usize] += 1);
        let unconnected = (0..groups.len())
            .filter(|&group| edges[group].is_empty() && sizes[group] == 1)
            .map(|group| groups.representatives()[group] as usize);
        let rounds = if is_regional { REGIONAL_SMOOTHING_ROUNDS } else { SMOOTHING_ROUNDS };
        let initial_layout = init::smooth(rough_layout, &edges, rounds, monitor)?;
        let regions =
            if is_regional { Regions::of(&initial_layout) } else { Regions::one(edges.len()) };
        Ok(Self {
            groups: groups.clone(),
            unconnected: unconnected.collect(),
            initial_layout,
            sampler: EdgeSampler::new(&edges, regions),
        })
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

/// An edge's weight is a + b − ab, from the membership strengths a and b of its two directions.
fn fuzzy_union(
    neighbours: &Neighbours,
    n_neighbors: usize,
    monitor: &Monitor,
) -> Result<Vec<Vec<(u32, f32)>>, Cancelled> {
    let stage = monitor.stage("weighing neighbours", neighbours.len());
    let of_row = |row: usize| {
        let distances = neighbours.distances(row);
        let nearest = &distances[..distances.len().min(n_neighbors - 1)];
        stage.advance(1).map(|()| membership_strengths(nearest, n_neighbors))
    };
    let strengths: Vec<Vec<f32>> =
        (0..neighbours.len()).into_par_iter().map(of_row).collect::<Result<_, _>>()?;

    // Lists that grew by doubling could take twice the memory that was checked.
    let mut degrees = Vec::from_iter(strengths.iter().map(Vec::len));
    for (row, weights) in strengths.iter().enumerate() {
        neighbours.rows(row)[..weights.len()].iter().for_each(|&to| degrees[to as usize] += 1);
    }
    let mut edges = Vec::from_iter(degrees.into_iter().map(Vec::with_capacity));
    for (row, weights) in strengths.into_iter().enumerate() {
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

/// A row's membership strength for each of its neighbours.
pub(crate) fn membership_strengths(distances: &[f64], n_neighbors: usize) -> Vec<f32> {
    let Some(rho) = distances.iter().find(|&&distance| distance > 0.0) else {
        return vec![1.0; distances.len()];
    };
    // Everything from here on is in units of the mean distance, so that no scale overflows.
    let mean: f64 = distances.iter().map(|distance| distance / n_neighbors as f64).sum();
    let beyond_rho = |distance: &f64| (distance - rho).max(0.0) / mean.max(f64::MIN_POSITIVE);
    let beyond_rho: Vec<f64> = distances.iter().map(beyond_rho).collect();
    let inverse_sigma = inverse_sigma(&beyond_rho, libm::log2(n_neighbors as f64));
    beyond_rho.iter().map(|distance| libm::exp(-inverse_sigma * distance) as f32).collect()
}

/// The 1 / σ at which the strengths add up to `target`. Their sum is convex and falling in it, so
/// Newton's steps from 0 never overshoot.
fn inverse_sigma(beyond_rho: &[f64], target: f64) -> f64 {
    /// As in `umap-learn`, σ is at least a thousandth of the mean distance.
    const GREATEST: f64 = 1000.0;
    let mut inverse_sigma = 0.0;
    while inverse_sigma < GREATEST {
        let (mut excess, mut slope) = (-target, 0.0);
        for &distance in beyond_rho {
            let strength = libm::exp(-inverse_sigma * distance);
            (excess, slope) = (excess + strength, slope + strength * distance);
        }
        if excess < 1e-5 {
            break;
        }
        inverse_sigma = (inverse_sigma + excess / slope).min(GREATEST);
    }
    inverse_sigma
}

#[cfg(test)]
mod tests {
    use spatial::Space;
    use types::{Metric, Points};

    use super::*;

    #[test]
    fn strengths_add_up_to_the_logarithm_at_any_scale() {
        for scale in [1e-200, 1.0, 1e200] {
            let strengths =
                membership_strengths(&[0.0, 1.0, 1.5, 2.0, 4.0, 4.0, 9.0].map(|d| d * scale), 8);
            assert_eq!(strengths[..2], [1.0, 1.0]);
            assert!((strengths.iter().sum::<f32>() - 3.0).abs() < 1e-4);
            assert!((strengths[2].powi(2) - strengths[3]).abs() < 1e-6);
        }
        assert_eq!(membership_strengths(&[2.0; 7], 8), [1.0; 7]);
    }

    #[test]
    fn weights_are_the_union_of_both_choices() {
        let line = [0.0, 1.0, 3.0, 7.0, 15.0, 16.0];
        let space = Space::new(Points::new(&line, 1).unwrap(), Metric::Euclidean).unwrap();
        let neighbours = Neighbours::of(&space, 5, &Monitor::new()).unwrap();
        let strength = |from: u32, to: u32| {
            let slot = neighbours.rows(from as usize)[..3].iter().position(|&row| row == to);
            slot.map_or(0.0, |slot| {
                membership_strengths(&neighbours.distances(from as usize)[..3], 4)[slot]
            })
        };
        for (a, edges) in (0..).zip(fuzzy_union(&neighbours, 4, &Monitor::new()).unwrap()) {
            let union = |b| (b, strength(a, b) + strength(b, a) - strength(a, b) * strength(b, a));
            assert_eq!(edges, Vec::from_iter((0..6).map(union).filter(|&(_, w)| w > 0.0)));
        }
    }
}
