use std::ops::Range;

use gen_core::Random;
use gen_core::internal::{random_direction, share_of, watched};
use types::{Cancelled, Labels};

use crate::{NoiseBox, SeedSpreader, Source};

/// The Seed Spreader's points, in the order of the walk and then the noise.
/// [`SeedSpreader::sample`] makes one, and [`Source`] reads it.
#[derive(Clone, Debug)]
pub struct Sample {
    params: SeedSpreader,
    /// The number of points that are not noise.
    spread: usize,
}

impl Sample {
    pub(crate) fn new(params: SeedSpreader) -> Self {
        Self { spread: share_of(params.n, 1.0 - params.ratio_noise), params }
    }

    fn walk<E>(
        &self,
        random: &mut Random,
        mut emit: impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let &SeedSpreader { dim, domain_size, reset_counter, radius, .. } = &self.params;
        let step = self.params.step.unwrap_or(radius / 2.0 * dim as f64);
        let jump_chance = self.params.restart_chance_mult / self.spread as f64;

        let mut here: Vec<f64> = (0..dim).map(|_| random.unit() * domain_size).collect();
        let (mut point, mut direction) = (vec![0.0; dim], vec![0.0; dim]);
        let (mut cluster, mut until_step) = (0, reset_counter);
        for row in 0..self.spread {
            // Taken before the jump, as `densired` does: a cluster's first point has the old one.
            let factor = if self.params.var_density { f64::from(cluster % 10 + 1) } else { 1.0 };
            if random.unit() < jump_chance {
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
    fn noise_box(&self, walked: Vec<Range<f64>>) -> Vec<Range<f64>> {
        let widen = |Range { start, end }: Range<f64>| {
            let margin = 0.1 * (end - start);
            start - margin..end + margin
        };
        match self.params.noise_adapt {
            NoiseBox::Dim if self.spread > 0 => walked.into_iter().map(widen).collect(),
            NoiseBox::Square if self.spread > 0 => {
                vec![widen(walked.iter().fold(NOWHERE, |all, axis| join(&all, axis))); walked.len()]
            }
            _ => vec![0.0..self.params.domain_size; walked.len()],
        }
    }
}

const NOWHERE: Range<f64> = f64::INFINITY..f64::NEG_INFINITY;

#[inline]
fn join(a: &Range<f64>, b: &Range<f64>) -> Range<f64> {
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
        let mut sink = watched(&self.params.monitor, self.rows(), sink);
        let mut random = Random::new(self.params.seed);
        let mut walked = vec![NOWHERE; self.dim()];
        self.walk(&mut random, |point, label| {
            walked.iter_mut().zip(point).for_each(|(axis, &x)| *axis = join(axis, &(x..x)));
            sink(point, label)
        })?;

        let noise_box = self.noise_box(walked);
        let mut point = vec![0.0; self.dim()];
        (self.spread..self.rows()).try_for_each(|_| {
            for (x, axis) in point.iter_mut().zip(&noise_box) {
                *x = axis.start + random.unit() * (axis.end - axis.start);
            }
            // `densired` draws a number for the label's column too.
            random.unit();
            sink(&point, Labels::NOISE)
        })
    }
}
