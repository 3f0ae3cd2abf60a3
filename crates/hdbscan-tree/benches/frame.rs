//! The time from one radar frame's detections to its labels, as a sensor loop would see it.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use hdbscan_tree::constraint::{Order, Radar};
use hdbscan_tree::{Hdbscan, Labels, Limits, Points};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const DETECTIONS: usize = 100;
const FRAMES: u64 = 5000;

struct Frame {
    /// x, y and velocity.
    columns: [Vec<f64>; 3],
    motion: Vec<i64>,
}

impl Frame {
    /// Twelve vehicles, a quarter of them crossing, and a tenth of clutter.
    fn random(seed: u64) -> Self {
        let mut rng = Pcg64::seed_from_u64(seed);
        let anywhere = |rng: &mut Pcg64| [80.0, 40.0, 15.0].map(|top| rng.random_range(0.0..top));
        let vehicles: Vec<_> = (0..12).map(|_| anywhere(&mut rng)).collect();
        let mut frame = Self { columns: Default::default(), motion: Vec::new() };
        for _ in 0..DETECTIONS {
            let vehicle = rng.random_range(0..vehicles.len());
            let centre = if rng.random_bool(0.1) { anywhere(&mut rng) } else { vehicles[vehicle] };
            let (motion, spreads) =
                if vehicle < 3 { (6, [1.0, 2.5, 0.3]) } else { (0, [2.5, 1.0, 0.3]) };
            for (axis, column) in frame.columns.iter_mut().enumerate() {
                column.push(centre[axis] + spreads[axis] * rng.random_range(-1.0..1.0));
            }
            frame.motion.push(motion);
        }
        frame
    }

    fn cluster(&self) -> Result<Labels, Box<dyn Error>> {
        let [x, y, velocity] = &self.columns;
        let values: Vec<f64> = (0..x.len()).flat_map(|i| [x[i], y[i], velocity[i]]).collect();
        let tree = Hdbscan::new().min_samples(2).tree(Points::new(&values, 3)?)?.condense(2)?;
        let violations = tree.violations(&Radar::new().frame(x, y, velocity, &self.motion)?)?;
        let limits = Limits::new().allow_single_cluster(true).epsilon(1.5);
        Ok(violations.select(Order::ConstraintFirst, limits)?.into_labels())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut times = Vec::new();
    for frame in (0..FRAMES).map(Frame::random) {
        let started = Instant::now();
        black_box(frame.cluster()?);
        times.push(started.elapsed());
    }
    times.sort();
    let percentile = |percent: usize| times[times.len() * percent / 100];
    println!(
        "{FRAMES} frames of {DETECTIONS} points: median {:.0?}, 99th percentile {:.0?}",
        percentile(50),
        percentile(99)
    );
    Ok(())
}
