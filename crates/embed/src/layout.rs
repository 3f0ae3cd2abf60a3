//! Stochastic gradient descent with the same result on any number of threads.
//!
//! Within an epoch a point moves only itself, and sees the others where the last epoch left them.
//! Its random choices depend on the seed, the epoch and its block alone. So blocks can be trained
//! in any order, on any thread, and the points of a block in the lanes of a vector.
//!
//! In expectation a point gets the updates of the usual sequential form. For each unit of weight on
//! its edges, an epoch has two attractive steps (one as either end of the edge) and five negative
//! samples.
//!
//! Large inputs wait for memory, not for arithmetic. No sample depends on where the points are, so
//! a block draws many at once, and their cache misses overlap.

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use spatial::vectorized;
use types::{Cancelled, Monitor};

use crate::Graph;
use crate::curve::Curve;
use crate::edge_sampler::EdgeSampler;
use crate::gradient::{LANES, Lanes, step};
use crate::snapshot::{Pool, Snapshot};

/// The negative samples that follow each of a round's two attractive steps.
const NEGATIVE_SAMPLES: [usize; 2] = [2, 3];

/// 2³² over the golden ratio. Draws this far apart cover the range evenly, so each edge is sampled
/// at close to regular intervals.
const GOLDEN: u32 = 0x9E37_79B9;

/// The most rounds whose samples are drawn together.
const ROUNDS_PER_BATCH: usize = 8;

/// The points that regional training draws an epoch's negative samples from.
const REGIONAL_POOL: usize = 4096;

/// The fewest blocks that are worth handing to another thread for one epoch.
const MIN_TASK: usize = 16;

pub(crate) struct Schedule {
    pub(crate) curve: Curve,
    pub(crate) epochs: usize,
    pub(crate) seed: u64,
    /// Regional training avoids cache misses: its graph is numbered region by region, and its pool
    /// of negative samples is small, and new in each epoch.
    pub(crate) is_regional: bool,
}

/// What all blocks share in one epoch.
struct Epoch<'a> {
    sampler: &'a EdgeSampler,
    snapshot: &'a Snapshot,
    curve: Curve,
    learning_rate: f32,
    pool: &'a Pool,
    /// Whether the pool holds every point, at its own position.
    is_pool_whole: bool,
}

/// Turns a uniform draw into one below `len`.
#[inline(always)]
fn scale(draw: u32, len: usize) -> usize {
    ((u64::from(draw) * len as u64) >> 32) as usize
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
    let mut pool = Pool::new(if schedule.is_regional { REGIONAL_POOL } else { rows.len() }, dim);

    let stage = monitor.stage("training the embedding", schedule.epochs);
    for epoch in 0..schedule.epochs {
        snapshot.take(|block| &blocks[block].points);
        if schedule.is_regional {
            pool.take_sample(&snapshot, || scale(rng.next_u32(), rows.len()) as u32);
        } else {
            pool.take(|block| &blocks[block].points);
        }
        let epoch = Epoch {
            sampler: &graph.sampler,
            snapshot: &snapshot,
            curve: schedule.curve,
            learning_rate: 1.0 - epoch as f32 / schedule.epochs as f32,
            pool: &pool,
            is_pool_whole: !schedule.is_regional,
        };
        blocks.par_iter_mut().with_min_len(MIN_TASK).for_each_init(
            || Samples::new(dim),
            |samples, block| {
                vectorized(
                    #[inline(always)]
                    || block.train(&epoch, samples),
                );
            },
        );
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
    /// The point of the greatest degree sets the rounds in an epoch. The others take shorter steps.
    rounds: usize,
    step_scales: Lanes,
    /// The last uniform draw that picked each point's edge.
    draws: [u32; LANES],
    rng: Pcg64Mcg,
}

/// A thread's room for the samples of the block that it trains.
struct Samples {
    /// For each attractive step of a batch, the position of each lane's neighbour.
    edges: Vec<[u32; LANES]>,
    /// The coordinates of one step's neighbours, on each axis.
    neighbours: Vec<Lanes>,
}

impl Samples {
    fn new(dim: usize) -> Self {
        Self { edges: Vec::new(), neighbours: vec![[0.0; LANES]; dim] }
    }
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
            rounds: rounds as usize,
            step_scales: lanes(degrees.iter().map(|degree| degree / rounds)),
            draws: std::array::from_fn(|_| rng.next_u32()),
            rng: Pcg64Mcg::from_rng(rng),
            positions,
        }
    }

    #[inline(always)]
    fn train(&mut self, epoch: &Epoch<'_>, Samples { edges, neighbours }: &mut Samples) {
        let Epoch { snapshot, curve, pool, is_pool_whole, .. } = *epoch;
        let rates = self.step_scales.map(|scale| scale * epoch.learning_rate);
        let (attraction, repulsion) =
            (|square| curve.attraction(square), |square| curve.repulsion(square));
        let own_window = is_pool_whole.then_some(self.positions.start);
        for done in (0..self.rounds).step_by(ROUNDS_PER_BATCH) {
            let rounds = ROUNDS_PER_BATCH.min(self.rounds - done);
            edges.resize(rounds * NEGATIVE_SAMPLES.len(), [0; LANES]);
            self.sample_edges(epoch.sampler, edges);
            for (positions, &samples) in edges.iter().zip(NEGATIVE_SAMPLES.iter().cycle()) {
                let windows = &mut [0; NEGATIVE_SAMPLES[1]][..samples];
                windows.fill_with(|| scale(self.rng.next_u32(), pool.len()));
                if is_pool_whole {
                    windows.iter().for_each(|&first| pool.prefetch_window(first));
                }
                snapshot.gather(positions, neighbours);
                step(&mut self.points, |axis| &neighbours[axis], &rates, attraction);
                for &first in windows.iter().filter(|&&first| Some(first) != own_window) {
                    step(&mut self.points, |axis| pool.window(axis, first), &rates, repulsion);
                }
            }
        }
    }

    /// Goes point by point, which reads the sampler in the order that it is stored in.
    #[inline(always)]
    fn sample_edges(&mut self, sampler: &EdgeSampler, edges: &mut [[u32; LANES]]) {
        for (lane, position) in (0..LANES).zip(self.positions.clone()) {
            let (table, mut draw) = (sampler.table(position), self.draws[lane]);
            for positions in &mut *edges {
                draw = draw.wrapping_add(GOLDEN);
                positions[lane] = table.sample(draw);
            }
            self.draws[lane] = draw;
        }
    }
}

/// Fills the first lanes, and leaves the rest 0.
fn lanes(values: impl Iterator<Item = f32>) -> Lanes {
    let mut lanes = [0.0; LANES];
    lanes.iter_mut().zip(values).for_each(|(lane, value)| *lane = value);
    lanes
}
