use std::ops::Range;

use gen_core::Random;
use gen_core::internal::{random_direction, share_of, with_progress};
use types::{Cancelled, Labels};

use crate::{NoiseBox, SeedSpreader, Source};

/// The Seed Spreader's points, in the order of the walk and then the noise.
/// [`SeedSpreader::sample`] makes one, and [`Source`] reads it.
#[derive(Clone, Debug)]
pub struct Sample {
    params: SeedSpreader,
    /// The number of points that are not noise.
    cluster_points: usize,
}

impl Sample {
    pub(crate) fn new(params: SeedSpreader) -> Self {
        Self { cluster_points: share_of(params.n, 1.0 - params.ratio_noise), params }
    }

    fn walk<E>(
        &self,
        random: &mut Random,
        mut emit: impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let &SeedSpreader { dim, domain_size, reset_counter, radius, .. } = &self.params;
        let step = self.params.step.unwrap_or(radius / 2.0 * dim as f64);
        let restart_chance = self.params.restart_chance_mult / self.cluster_points as f64;

        let mut here: Vec<f64> = (0..dim).map(|_| random.unit() * domain_size).collect();
        let (mut point, mut direction) = (vec![0.0; dim], vec![0.0; dim]);
        let (mut cluster, mut until_step) = (0, reset_counter);
        for row in 0..self.cluster_points {
            // Taken before the restart, as `densired` does: a cluster's first point has the old
            // one.
            let factor = if self.params.var_density { f64::from(cluster % 10 + 1) } else { 1.0 };
            if random.unit() < restart_chance {
                here.fill_with(|| random.unit() * domain_size);
                until_step = reset_counter;
                cluster += i32::from(row > 0);
            }
            self.params.distribution.draw(random, &here, radius * factor, &mut point);
            emit(&point, cluster)?;

            until_step -= 1;
            if until_step == 0 {
                random_direction(random, &mut direction);
                here.iter_mut().zip(&direction).for_each(|(x, along)| *x += along * step * factor);
                until_step = reset_counter;
            }
        }
        Ok(())
    }

    /// The noise's range on each axis, given that of the walk's points.
    fn noise_box(&self, ranges: Vec<Range<f64>>) -> Vec<Range<f64>> {
        let widen = |Range { start, end }: Range<f64>| {
            let margin = 0.1 * (end - start);
            start - margin..end + margin
        };
        match self.params.noise_adapt {
            NoiseBox::Dim if self.cluster_points > 0 => ranges.into_iter().map(widen).collect(),
            NoiseBox::Square if self.cluster_points > 0 => {
                vec![widen(ranges.iter().fold(EMPTY, |all, axis| hull(&all, axis))); ranges.len()]
            }
            _ => vec![0.0..self.params.domain_size; ranges.len()],
        }
    }
}

const EMPTY: Range<f64> = f64::INFINITY..f64::NEG_INFINITY;

/// The least range that holds both.
#[inline]
fn hull(a: &Range<f64>, b: &Range<f64>) -> Range<f64> {
    a.start.min(b.start)..a.end.max(b.end)
}

impl Source for Sample {
    fn dim(&self) -> usize {
        self.params.dim
    }

    fn rows(&self) -> usize {
        self.params.n
    }

    fn try_for_each<E: From<Cancelled>>(
        &self,
        sink: impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut sink = with_progress(&self.params.monitor, self.rows(), sink);
        let mut random = Random::new(self.params.seed);
        let mut ranges = vec![EMPTY; self.dim()];
        self.walk(&mut random, |point, label| {
            ranges.iter_mut().zip(point).for_each(|(axis, &x)| *axis = hull(axis, &(x..x)));
            sink(point, label)
        })?;

        let noise_box = self.noise_box(ranges);
        let mut point = vec![0.0; self.dim()];
        (self.cluster_points..self.rows()).try_for_each(|_| {
            for (x, axis) in point.iter_mut().zip(&noise_box) {
                *x = axis.start + random.unit() * (axis.end - axis.start);
            }
            // `densired` draws a number for the label's column too.
            random.unit();
            sink(&point, Labels::NOISE)
        })
    }
}
