//! Stochastic gradient descent that no thread can disturb.
//!
//! Within an epoch a point moves only itself, and sees the others where the last epoch left them.
//! Its random choices depend on the seed, the epoch and its block alone. So blocks can be trained
//! in any order, on any thread, and the points of a block in the lanes of a vector.
//!
//! In expectation a point feels what it does in the usual sequential form: for each unit of weight
//! on its edges, two pulls (one as either end of the edge) and five pushes an epoch.

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use spatial::vectorized;
use types::{Cancelled, Monitor};

use crate::Graph;
use crate::curve::Curve;
use crate::forces::{LANES, Lanes, step};
use crate::sampler::Sampler;

/// The pushes that follow each of a round's two pulls.
const PUSHES: [usize; 2] = [2, 3];

/// 2³² over the golden ratio. Tickets this far apart cover the range evenly, so each edge is drawn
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
    let (rows, dim) = (graph.sampler.rows(), graph.start.len());
    let mut rng = Pcg64Mcg::seed_from_u64(schedule.seed);
    let mut blocks: Vec<Block> =
        (0..rows.len()).step_by(LANES).map(|first| Block::new(graph, first, &mut rng)).collect();
    let mut snapshot = Snapshot::new(rows.len(), dim);

    let stage = monitor.stage("training the embedding", schedule.epochs);
    for epoch in 0..schedule.epochs {
        snapshot.take(&blocks);
        let rate = 1.0 - epoch as f32 / schedule.epochs as f32;
        blocks.par_iter_mut().with_min_len(MIN_TASK).for_each(|block| {
            vectorized(
                #[inline(always)]
                || block.train(&graph.sampler, &snapshot, schedule.curve, rate),
            );
        });
        stage.advance(1)?;
    }

    let mut values = vec![0.0; rows.len() * dim];
    for (place, &row) in rows.iter().enumerate() {
        for (axis, lanes) in blocks[place / LANES].points.iter().enumerate() {
            values[row as usize * dim + axis] = lanes[place % LANES];
        }
    }
    Ok(values)
}

/// The points at [`LANES`] consecutive places.
struct Block {
    places: std::ops::Range<usize>,
    /// The coordinates on each axis.
    points: Vec<Lanes>,
    /// The coordinates of the neighbours that were drawn last.
    partners: Vec<Lanes>,
    /// The heaviest point sets the rounds in an epoch; lighter ones take shorter steps.
    rounds: usize,
    shares: Lanes,
    tickets: [u32; LANES],
    rng: Pcg64Mcg,
}

impl Block {
    fn new(graph: &Graph, first: usize, rng: &mut Pcg64Mcg) -> Self {
        let places = first..graph.len().min(first + LANES);
        let rows = &graph.sampler.rows()[places.clone()];
        let totals = &graph.sampler.totals()[places.clone()];
        let rounds = totals[0].ceil().max(1.0);
        // Smoothing can leave points in one spot, where no force has a direction.
        let mut jittered = |axis: &Vec<f64>| {
            lanes(rows.iter().map(|&row| axis[row as usize] as f32 + 1e-4 * rng.random::<f32>()))
        };
        Self {
            points: graph.start.iter().map(&mut jittered).collect(),
            partners: vec![[0.0; LANES]; graph.start.len()],
            rounds: rounds as usize,
            shares: lanes(totals.iter().map(|total| total / rounds)),
            tickets: std::array::from_fn(|_| rng.next_u32()),
            rng: Pcg64Mcg::from_rng(rng),
            places,
        }
    }

    #[inline(always)]
    fn train(&mut self, sampler: &Sampler, snapshot: &Snapshot, curve: Curve, rate: f32) {
        let rates = self.shares.map(|share| share * rate);
        for _ in 0..self.rounds {
            for pushes in PUSHES {
                self.draw_neighbours(sampler, snapshot);
                let partners = &self.partners;
                step(
                    &mut self.points,
                    |axis| &partners[axis],
                    &rates,
                    |square| curve.attraction(square),
                );

                // A window at a random place gives each lane a uniform stranger, with no gather.
                for _ in 0..pushes {
                    let first =
                        ((u64::from(self.rng.next_u32()) * snapshot.len as u64) >> 32) as usize;
                    if first != self.places.start {
                        let strangers = |axis| snapshot.window(axis, first);
                        step(&mut self.points, strangers, &rates, |square| curve.repulsion(square));
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn draw_neighbours(&mut self, sampler: &Sampler, snapshot: &Snapshot) {
        let mut drawn = [0; LANES];
        for ((drawn, ticket), place) in
            drawn.iter_mut().zip(&mut self.tickets).zip(self.places.clone())
        {
            *ticket = ticket.wrapping_add(GOLDEN);
            *drawn = sampler.draw(place, *ticket);
        }
        for (partners, axis) in self.partners.iter_mut().zip(&snapshot.axes) {
            partners.iter_mut().zip(drawn).for_each(|(partner, place)| *partner = axis[place]);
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
            (0..LANES).for_each(|place| values[self.len + place] = values[place]);
        }
    }

    #[inline(always)]
    fn window(&self, axis: usize, first: usize) -> &Lanes {
        &self.axes[axis][first..].as_chunks().0[0]
    }
}
