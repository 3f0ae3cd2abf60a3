//! Brings near points together where no few axes tell them apart, as with text embeddings.
//!
//! A point's *sketch* says on which side of the median it lies on each axis. Each point joins the
//! pivot nearest in Hamming distance, and the pivots are ordered by single linkage. It is all
//! whole numbers, so the order is the same on every CPU.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use crate::{Space, vectorized};

const WORDS: usize = 8;
const BITS: usize = WORDS * u64::BITS as usize;

/// Several pivots to a block, so that a cluster of that size is likely to get one.
const ROWS_PER_PIVOT: usize = 24;

/// The rows of one task.
const CHUNK: usize = 256;

type Sketch = [u64; WORDS];

/// All rows, with similar ones side by side.
pub(crate) fn order(space: &Space<'_>, monitor: &Monitor) -> Result<Vec<u32>, Cancelled> {
    let sketches = sketches(space);
    let pivots = space.sample(space.len().div_ceil(ROWS_PER_PIVOT));
    let pivots = prim_order(pivots.map(|row| sketches[row as usize]).collect(), monitor)?;

    let stage = monitor.stage("ordering the points", space.len());
    let mut keyed = Vec::from_iter((0..space.len() as u32).map(|row| (0, row)));
    keyed.par_chunks_mut(CHUNK).try_for_each(|keyed| {
        for (pivot, row) in &mut *keyed {
            *pivot = most_similar(&sketches[*row as usize], &pivots);
        }
        stage.advance(keyed.len())
    })?;
    keyed.par_sort_unstable();
    Ok(keyed.into_iter().map(|(_, row)| row).collect())
}

fn sketches(space: &Space<'_>) -> Vec<Sketch> {
    let (median, step) = (space.median(), space.dim().div_ceil(BITS));
    let mut sketches = vec![[0; WORDS]; space.len()];
    sketches.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, sketches)| {
        let rows = (chunk * CHUNK..).take(sketches.len()).map(|row| row as u32);
        space.for_each_row(rows, |place, point| {
            for (bit, (x, median)) in point.iter().zip(&median).step_by(step).enumerate() {
                sketches[place][bit % WORDS] |= u64::from(x > median) << (bit / WORDS);
            }
        });
    });
    sketches
}

#[inline(always)]
fn hamming(a: &Sketch, b: &Sketch) -> u32 {
    a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones()).sum()
}

fn most_similar(sketch: &Sketch, pivots: &[Sketch]) -> u32 {
    vectorized(
        #[inline(always)]
        || {
            let mut best = u64::MAX;
            for (number, pivot) in (0..).zip(pivots) {
                best = best.min(u64::from(hamming(sketch, pivot)) << 32 | number);
            }
            best as u32
        },
    )
}

/// The order in which Prim's algorithm takes them, which finishes a cluster before it leaves it.
fn prim_order(pivots: Vec<Sketch>, monitor: &Monitor) -> Result<Vec<Sketch>, Cancelled> {
    let mut ordered = Vec::with_capacity(pivots.len());
    let mut waiting = Vec::from_iter(pivots.into_iter().map(|pivot| (u32::MAX, pivot)));
    while let Some(next) = (0..waiting.len()).min_by_key(|&place| waiting[place].0) {
        monitor.check()?;
        let (_, taken) = waiting.swap_remove(next);
        waiting.iter_mut().for_each(|(gap, pivot)| *gap = hamming(&taken, pivot).min(*gap));
        ordered.push(taken);
    }
    Ok(ordered)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;
    use types::{Metric, Points};

    use super::*;

    #[test]
    fn interleaved_clusters_come_out_one_after_another() {
        let (clusters, len, dim) = (6, 1200, 600);
        let mut rng = Pcg64::seed_from_u64(4);
        let centres: Vec<f64> = (0..clusters * dim).map(|_| rng.random()).collect();
        let values = centres.iter().cycle().take(len * dim).map(|x| x + rng.random::<f64>());
        let values = Vec::from_iter(values);
        let space = Space::new(Points::new(&values, dim).unwrap(), Metric::Euclidean).unwrap();
        let rows = order(&space, &Monitor::new()).unwrap();
        let mut runs = Vec::from_iter(rows.iter().map(|&row| row as usize % clusters));
        runs.dedup();
        assert_eq!(runs.len(), clusters);
    }
}
