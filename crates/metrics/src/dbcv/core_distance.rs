//! The all-points core distance: the power mean, with exponent −dim, of a row's distances to the
//! rest of its cluster. Distances of 0 add nothing to the sum, but count in the divisor.

use rayon::prelude::*;
use spatial::Pairwise;
use types::{Cancelled, Stage};

use crate::lanes;
use crate::tiles::{QUERIES, scan};

pub(super) fn core_distances(
    cluster: &Pairwise,
    size: usize,
    dim: usize,
    stage: &Stage,
) -> Result<Vec<f64>, Cancelled> {
    let mut cores = vec![0.0; size];
    cores.par_chunks_mut(QUERIES).enumerate().try_for_each(|(strip, cores)| {
        let first = strip * QUERIES;
        let mut sums = [PowerSum::EMPTY; QUERIES];
        scan(
            cluster,
            first..first + cores.len(),
            0..size,
            #[inline(always)]
            |query, _, distances| sums[query - first].add(distances, dim),
        );
        cores.iter_mut().zip(sums).for_each(|(core, sum)| *core = sum.mean(size - 1, dim));
        stage.advance(cores.len())
    })?;
    Ok(cores)
}

/// The sum of (`unit` / distance)^dim. The unit is the least distance so far, so no term exceeds
/// 1 and one equals it: the sum neither overflows nor vanishes, at any scale or dimension.
#[derive(Clone, Copy)]
struct PowerSum {
    unit: f64,
    sum: f64,
}

impl PowerSum {
    const EMPTY: Self = Self { unit: f64::INFINITY, sum: 0.0 };

    #[inline(always)]
    fn add(&mut self, distances: &mut [f64], dim: usize) {
        for distance in &mut *distances {
            *distance = if *distance == 0.0 { f64::INFINITY } else { *distance };
        }
        let unit = lanes::min(self.unit, lanes::least(distances));
        if unit == f64::INFINITY {
            return;
        }
        if unit < self.unit {
            self.sum *= powers([unit / self.unit], dim)[0];
            self.unit = unit;
        }
        let (blocks, rest) = distances.as_chunks_mut::<32>();
        for block in blocks {
            block.iter_mut().for_each(|distance| *distance = unit / *distance);
            *block = powers(*block, dim);
        }
        rest.iter_mut().for_each(|distance| *distance = powers([unit / *distance], dim)[0]);
        self.sum += lanes::sum(distances);
    }

    fn mean(self, count: usize, dim: usize) -> f64 {
        if self.sum == 0.0 {
            return 0.0;
        }
        self.unit * libm::pow(count as f64 / self.sum, 1.0 / dim as f64)
    }
}

/// Raises each base to a positive power, by squaring.
#[inline(always)]
fn powers<const N: usize>(bases: [f64; N], exponent: usize) -> [f64; N] {
    let mut powers = bases;
    for bit in (0..exponent.ilog2()).rev() {
        powers.iter_mut().for_each(|power| *power *= *power);
        if exponent >> bit & 1 == 1 {
            powers.iter_mut().zip(&bases).for_each(|(power, base)| *power *= base);
        }
    }
    powers
}
