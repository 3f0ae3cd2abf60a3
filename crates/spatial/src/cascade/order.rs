//! Brings near points together by bisecting k-means on their leading principal coordinates.
//!
//! Each cut leaves at least an eighth on either side, so this takes n log n steps.

use rayon::prelude::*;
use types::{Cancelled, Monitor, Stage};

use super::frame::Frame;
use super::matrix::{dot, sum};
use crate::mask::Mask;
use crate::space::spread;
use crate::tree::Tree;
use crate::{MIN_TASK, Space, vectorized};

/// The most rows from which a node's two means are estimated.
const SAMPLE: usize = 256;
const ITERATIONS: usize = 6;

/// A tree of full blocks, by the first `dim` axes of `frame`.
pub(super) fn build(
    space: &Space<'_>,
    frame: &Frame,
    dim: usize,
    monitor: &Monitor,
) -> Result<Tree, Cancelled> {
    let mut rows = Vec::from_iter(0..space.len() as u32);
    let mut values = vec![0.0; rows.len() * dim];
    let chunks = values.par_chunks_mut(Mask::LANES * dim).zip(rows.par_chunks(Mask::LANES));
    chunks.try_for_each(|(values, rows)| {
        values.copy_from_slice(&frame.project(&frame.centre(space, rows), dim));
        monitor.check()
    })?;
    let stage = monitor.stage("ordering the points", rows.len());
    let sizes = Projected { values, dim }.cut(&mut rows, &stage)?;
    Ok(Tree::new(rows, &sizes, Mask::LANES))
}

struct Projected {
    values: Vec<f32>,
    dim: usize,
}

impl Projected {
    #[inline(always)]
    fn point(&self, row: u32) -> &[f32] {
        &self.values[row as usize * self.dim..][..self.dim]
    }

    /// Orders `rows`, and returns the size of each node over them.
    fn cut(&self, rows: &mut [u32], stage: &Stage<'_>) -> Result<Vec<u32>, Cancelled> {
        let len = rows.len();
        if len <= Mask::LANES {
            return stage.advance(len).map(|()| vec![len as u32]);
        }
        let middle = vectorized(
            #[inline(always)]
            || self.divide(rows),
        );
        let (first, second) = rows.split_at_mut(middle);
        let (first, second) = if len > MIN_TASK {
            rayon::join(|| self.cut(first, stage), || self.cut(second, stage))
        } else {
            (self.cut(first, stage), self.cut(second, stage))
        };
        Ok([vec![len as u32], first?, second?].concat())
    }

    /// Moves whole blocks of the rows that are nearer to one mean to the front, and returns their
    /// number. Equal points are ordered by row, which lets a search for the lowest rows stop early.
    #[inline(always)]
    fn divide(&self, rows: &mut [u32]) -> usize {
        let (normal, offset) = self.bisector(rows);
        let mut keyed = Vec::with_capacity(rows.len());
        for &row in &*rows {
            keyed.push((dot(self.point(row), &normal), row));
        }
        keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        rows.iter_mut().zip(&keyed).for_each(|(row, keyed)| *row = keyed.1);

        let blocks = rows.len().div_ceil(Mask::LANES);
        let before =
            (keyed.partition_point(|&(key, _)| key < offset) + Mask::LANES / 2) / Mask::LANES;
        before.clamp(blocks.div_ceil(8), blocks - blocks.div_ceil(8)) * Mask::LANES
    }

    /// The normal and the offset of the plane halfway between two means, by Lloyd's algorithm.
    #[inline(always)]
    fn bisector(&self, rows: &[u32]) -> (Vec<f32>, f64) {
        let sample = spread(rows.len().min(SAMPLE), rows.len());
        let sample = Vec::from_iter(sample.map(|place| self.point(rows[place as usize])));
        // The second mean starts far from the first, but not at an outlier.
        let gap = |point: &[f32]| sum(point, sample[0], |a, b| f64::from((a - b) * (a - b)));
        let mut by_gap = Vec::from_iter(sample.iter().map(|&point| (gap(point), point)));
        by_gap.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut plane = between(sample[0], by_gap[sample.len() * 7 / 8].1);
        for _ in 0..ITERATIONS {
            let (mut means, mut counts) = ([vec![0.0; self.dim], vec![0.0; self.dim]], [0.0; 2]);
            for point in &sample {
                let side = usize::from(dot(point, &plane.0) >= plane.1);
                means[side].iter_mut().zip(*point).for_each(|(sum, x)| *sum += x);
                counts[side] += 1.0;
            }
            if counts.contains(&0.0) {
                break;
            }
            for (mean, count) in means.iter_mut().zip(counts) {
                mean.iter_mut().for_each(|sum| *sum /= count);
            }
            plane = between(&means[0], &means[1]);
        }
        plane
    }
}

fn between(a: &[f32], b: &[f32]) -> (Vec<f32>, f64) {
    (a.iter().zip(b).map(|(a, b)| b - a).collect(), (dot(b, b) - dot(a, a)) / 2.0)
}
