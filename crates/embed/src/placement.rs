//! Gradient descent for new rows, against an embedding that does not move.
//!
//! A row starts at the weighted mean of its neighbours' points. No edge is sampled: each attracts in
//! every epoch, by its weight. All rows meet the same negative samples. So a row's result depends on
//! its own neighbours alone, whichever rows share its block.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use spatial::{Neighbours, vectorized};
use types::{Monitor, Points};

use crate::Error;
use crate::curve::Curve;
use crate::gradient::{LANES, Lanes, step};
use crate::graph::membership_strengths;

const EPOCHS: usize = 100;

/// As in `umap-learn`, a quarter of the rate that training starts with.
const LEARNING_RATE: f32 = 0.25;

/// For each unit of weight, as in training: five negative samples to two attractive steps.
const REPULSION: f32 = 2.5;

pub(crate) struct Placement<'a> {
    pub(crate) embedding: Points<'a>,
    pub(crate) n_neighbors: usize,
    pub(crate) curve: Curve,
    pub(crate) seed: u64,
}

/// For each row of a block, the edge to its neighbour of one rank. A missing edge weighs 0.
#[derive(Clone)]
struct Edges {
    weights: Lanes,
    /// The neighbours' coordinates on each axis.
    ends: Vec<Lanes>,
}

impl Placement<'_> {
    /// Returns the coordinates of the rows that have these `neighbours`, row after row.
    pub(crate) fn place(
        &self,
        neighbours: &Neighbours,
        monitor: &Monitor,
    ) -> Result<Vec<f32>, Error> {
        let (len, dim) = (neighbours.len(), self.embedding.dim());
        if let Some(row) = (0..len).find(|&row| finite(neighbours.distances(row)).is_empty()) {
            return Err(Error::UnconnectedRow { row });
        }
        let stage = monitor.stage("placing rows in the embedding", len);
        let mut values = vec![0.0; len * dim];
        values.par_chunks_mut(LANES * dim).enumerate().try_for_each(|(block, values)| {
            let rows = block * LANES..len.min((block + 1) * LANES);
            let edges = self.edges(neighbours, rows.clone());
            let points = vectorized(
                #[inline(always)]
                || self.descend(&edges),
            );
            for ((lane, row), point) in rows.clone().enumerate().zip(values.chunks_mut(dim)) {
                let is_fitted = neighbours.distances(row)[0] == 0.0;
                let coordinates = if is_fitted { &edges[0].ends } else { &points };
                point.iter_mut().zip(coordinates).for_each(|(value, lanes)| *value = lanes[lane]);
            }
            stage.advance(rows.len())
        })?;
        Ok(values)
    }

    /// The edges of `rows`, nearest first.
    fn edges(&self, neighbours: &Neighbours, rows: Range<usize>) -> Vec<Edges> {
        let none = Edges { weights: [0.0; LANES], ends: vec![[0.0; LANES]; self.embedding.dim()] };
        let mut edges = vec![none; self.embedding.len().min(self.n_neighbors - 1)];
        for (lane, row) in rows.enumerate() {
            let weights = membership_strengths(finite(neighbours.distances(row)), self.n_neighbors);
            for ((edges, weight), &other) in edges.iter_mut().zip(weights).zip(neighbours.rows(row))
            {
                edges.weights[lane] = weight;
                for (lanes, value) in
                    edges.ends.iter_mut().zip(self.embedding.row(other as usize).iter())
                {
                    lanes[lane] = value as f32;
                }
            }
        }
        edges
    }

    /// The coordinates on each axis.
    #[inline(always)]
    fn descend(&self, edges: &[Edges]) -> Vec<Lanes> {
        // The nearest neighbour weighs 1, so only a lane without a row has a lower total.
        let totals: Lanes = std::array::from_fn(|lane| {
            edges.iter().map(|edges| edges.weights[lane]).sum::<f32>().max(1.0)
        });
        let mean = |axis: usize| {
            std::array::from_fn(|lane| {
                edges.iter().map(|e| e.weights[lane] / totals[lane] * e.ends[axis][lane]).sum()
            })
        };
        let mut points: Vec<Lanes> = (0..self.embedding.dim()).map(mean).collect();

        let (mut rng, mut sample) = (Pcg64Mcg::seed_from_u64(self.seed), points.clone());
        for epoch in 0..EPOCHS {
            let rate = LEARNING_RATE * (1.0 - epoch as f32 / EPOCHS as f32);
            let repulsion_rates = totals.map(|total| rate * REPULSION * total / edges.len() as f32);
            for Edges { weights, ends } in edges.iter().rev() {
                let row = rng.random_range(0..self.embedding.len() as u32);
                for (lanes, value) in sample.iter_mut().zip(self.embedding.row(row as usize).iter())
                {
                    lanes.fill(value as f32);
                }
                step(
                    &mut points,
                    |axis| &sample[axis],
                    &repulsion_rates,
                    |square| self.curve.repulsion(square),
                );
                let rates = weights.map(|weight| rate * weight);
                step(
                    &mut points,
                    |axis| &ends[axis],
                    &rates,
                    |square| self.curve.attraction(square),
                );
            }
        }
        points
    }
}

/// The start of a sorted list, up to any distance that overflowed.
fn finite(distances: &[f64]) -> &[f64] {
    &distances[..distances.partition_point(|distance| distance.is_finite())]
}
