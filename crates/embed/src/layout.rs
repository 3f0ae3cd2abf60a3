//! Stochastic gradient descent with the same result on any number of threads.
//!
//! Within an epoch a point moves only itself, and sees the others where the last epoch left them.
//! Its random choices depend on the seed, the epoch and its block alone. So blocks can be trained
//! in any order, on any thread, and the points of a block in the lanes of a vector.
//!
//! In expectation a point gets the updates of the usual sequential form. For each unit of weight on
//! its edges, an epoch has two attractive steps (one as either end of the edge) and five negative
//! samples.

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use spatial::vectorized;
use types::{Cancelled, Monitor};

use crate::Graph;
use crate::curve::Curve;
use crate::edge_sampler::EdgeSampler;
use crate::gradient::{LANES, Lanes, step};

/// The negative samples that follow each of a round's two attractive steps.
const NEGATIVE_SAMPLES: [usize; 2] = [2, 3];

/// 2³² over the golden ratio. Draws this far apart cover the range evenly, so each edge is sampled
/// at close to regular intervals.
const GOLDEN: u32 = 0x9E37_79B9;

/// The fewest blocks that are worth handing to another thread for one epoch.
const MIN_TASK: usize = 16;

pub(crate) struct Schedule {
    pub(crate) curve: Curve,
    pub(crate) epochs: usize,
    pub(crate) seed: u64,
}

/// Returns the coordinates, row after row.
pub(crate) fn train(
    graph: &Graph,
    schedule: &Schedule,
    monitor: &Monitor,
) -> Result<Vec<f32>, Cancelled> {
    let (rows, dim) = (graph.sampler.rows(), graph.initial_layout.len());
    let mut rng = Pcg64Mcg::seed_from_u64(schedule.seed);
    let mut blocks: Vec<Block> =
        (0..rows.len()).step_by(LANES).map(|first| Block::new(graph, first, &mut rng)).collect();
    let mut snapshot = Snapshot::new(rows.len(), dim);

    let stage = monitor.stage("training the embedding", schedule.epochs);
    for epoch in 0..schedule.epochs {
        snapshot.take(&blocks);
        let learning_rate = 1.0 - epoch as f32 / schedule.epochs as f32;
        blocks.par_iter_mut().with_min_len(MIN_TASK).for_each(|block| {
            vectorized(
                #[inline(always)]
                || block.train(&graph.sampler, &snapshot, schedule.curve, learning_rate),
            );
        });
        stage.advance(1)?;
    }

    let coordinates = |&group: &u32| {
        let position = graph.sampler.position(group);
        blocks[position / LANES].points.iter().map(move |lanes| lanes[position % LANES])
    };
    Ok(graph.groups.of_row().iter().flat_map(coordinates).collect())
}

/// The points at [`LANES`] consecutive positions.
struct Block {
    positions: std::ops::Range<usize>,
    /// The coordinates on each axis.
    points: Vec<Lanes>,
    /// The coordinates of the neighbours that were sampled last.
    neighbours: Vec<Lanes>,
    /// The point of the greatest degree sets the rounds in an epoch. The others take shorter steps.
    rounds: usize,
    step_scales: Lanes,
    /// The last uniform draw that picked each point's edge.
    draws: [u32; LANES],
    rng: Pcg64Mcg,
}

impl Block {
    fn new(graph: &Graph, first: usize, rng: &mut Pcg64Mcg) -> Self {
        let positions = first..graph.len().min(first + LANES);
        let rows = &graph.sampler.rows()[positions.clone()];
        let degrees = &graph.sampler.degrees()[positions.clone()];
        let rounds = degrees[0].ceil().max(1.0);
        // Smoothing can leave points in one spot, where the gradient has no direction.
        let mut jittered = |axis: &Vec<f64>| {
            lanes(rows.iter().map(|&row| axis[row as usize] as f32 + 1e-4 * rng.random::<f32>()))
        };
        Self {
            points: graph.initial_layout.iter().map(&mut jittered).collect(),
            neighbours: vec![[0.0; LANES]; graph.initial_layout.len()],
            rounds: rounds as usize,
            step_scales: lanes(degrees.iter().map(|degree| degree / rounds)),
            draws: std::array::from_fn(|_| rng.next_u32()),
            rng: Pcg64Mcg::from_rng(rng),
            positions,
        }
    }

    #[inline(always)]
    fn train(
        &mut self,
        sampler: &EdgeSampler,
        snapshot: &Snapshot,
        curve: Curve,
        learning_rate: f32,
    ) {
        let rates = self.step_scales.map(|scale| scale * learning_rate);
        for _ in 0..self.rounds {
            for samples in NEGATIVE_SAMPLES {
                self.sample_neighbours(sampler, snapshot);
                let neighbours = &self.neighbours;
                step(
                    &mut self.points,
                    |axis| &neighbours[axis],
                    &rates,
                    |square| curve.attraction(square),
                );

                // A window at a random position gives each lane a uniform sample, with no gather.
                for _ in 0..samples {
                    let first =
                        ((u64::from(self.rng.next_u32()) * snapshot.len as u64) >> 32) as usize;
                    if first != self.positions.start {
                        let negative_samples = |axis| snapshot.window(axis, first);
                        step(&mut self.points, negative_samples, &rates, |square| {
                            curve.repulsion(square)
                        });
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn sample_neighbours(&mut self, sampler: &EdgeSampler, snapshot: &Snapshot) {
        let mut sampled = [0; LANES];
        for ((sampled, draw), position) in
            sampled.iter_mut().zip(&mut self.draws).zip(self.positions.clone())
        {
            *draw = draw.wrapping_add(GOLDEN);
            *sampled = sampler.sample(position, *draw);
        }
        for (neighbours, axis) in self.neighbours.iter_mut().zip(&snapshot.axes) {
            neighbours
                .iter_mut()
                .zip(sampled)
                .for_each(|(neighbour, position)| *neighbour = axis[position]);
        }
    }
}

/// Fills the first lanes, and leaves the rest 0.
fn lanes(values: impl Iterator<Item = f32>) -> Lanes {
    let mut lanes = [0.0; LANES];
    lanes.iter_mut().zip(values).for_each(|(lane, value)| *lane = value);
    lanes
}

/// Where every point was when the epoch began. Each axis wraps round for one more window.
struct Snapshot {
    len: usize,
    axes: Vec<Vec<f32>>,
}

impl Snapshot {
    fn new(len: usize, dim: usize) -> Self {
        Self { len, axes: vec![vec![0.0; len + LANES]; dim] }
    }

    fn take(&mut self, blocks: &[Block]) {
        for (axis, values) in self.axes.iter_mut().enumerate() {
            for (values, block) in values.as_chunks_mut().0.iter_mut().zip(blocks) {
                *values = block.points[axis];
            }
            (0..LANES).for_each(|position| values[self.len + position] = values[position]);
        }
    }

    #[inline(always)]
    fn window(&self, axis: usize, first: usize) -> &Lanes {
        &self.axes[axis][first..].as_chunks().0[0]
    }
}
