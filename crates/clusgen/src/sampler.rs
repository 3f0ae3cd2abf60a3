//! Draws one point at a time.

use gen_core::Random;

use crate::cluster::uniform;
use crate::params::Step;
use crate::{Axis, Clusgen, Cluster};

/// Draws the points of one kind: members or outliers.
pub(crate) struct Sampler<'a> {
    params: &'a Clusgen,
    /// The factor on each standard deviation.
    spread: f64,
    truncate: bool,
    coordinates: Random,
    errors: Random,
    noise_columns: Random,
    jitter: Random,
    noise_column_jitter: Random,
    rescaling: Random,
}

impl<'a> Sampler<'a> {
    pub(crate) fn members(params: &'a Clusgen) -> Self {
        Self::new(params, 1.0, params.truncate, |step| params.random(step))
    }

    pub(crate) fn outliers(params: &'a Clusgen) -> Self {
        Self::new(params, params.outlier_variance.sqrt(), false, |step| params.outlier_random(step))
    }

    fn new(
        params: &'a Clusgen,
        spread: f64,
        truncate: bool,
        random: impl Fn(Step) -> Random,
    ) -> Self {
        Self {
            params,
            spread,
            truncate,
            coordinates: random(Step::Coordinates),
            errors: random(Step::Errors),
            noise_columns: random(Step::NoiseColumns),
            jitter: random(Step::Jitter),
            noise_column_jitter: random(Step::NoiseColumnJitter),
            rescaling: random(Step::Rescaling),
        }
    }

    /// Fills `point` with all that comes before standardising. Noise columns reach up to `extent`.
    pub(crate) fn draw(&mut self, cluster: &Cluster, extent: f64, point: &mut [f64]) {
        let &Clusgen { error, random_noise, .. } = self.params;
        let (space, noise) = point.split_at_mut(self.params.space());
        space.fill(0.0);
        for &axis in cluster.axes() {
            space[axis.index()] = self.coordinate(axis);
        }
        if error > 0.0 {
            space.iter_mut().for_each(|x| *x += error * self.errors.normal());
        }
        noise.fill_with(|| self.noise_columns.unit() * extent);
        if random_noise > 0.0 {
            space.iter_mut().for_each(|x| *x += random_noise * self.jitter.unit());
            noise.iter_mut().for_each(|x| *x += random_noise * self.noise_column_jitter.unit());
        }
    }

    /// Applies all that comes after standardising.
    pub(crate) fn finish(&mut self, point: &mut [f64]) {
        let factor = match self.params.random_lengths {
            true => libm::exp10(uniform(&mut self.rescaling, -1.0, 1.0)),
            false => 1.0,
        };
        point.iter_mut().for_each(|x| *x = (*x + self.params.translate) * factor);
    }

    /// Redrawing single coordinates has the same law as rejecting whole points, at a cost that is
    /// linear in the dimension instead of exponential.
    fn coordinate(&mut self, axis: Axis) -> f64 {
        loop {
            let x = axis.mean() + self.spread * axis.sigma() * self.coordinates.normal();
            if !self.truncate || (axis.lower()..=axis.upper()).contains(&x) {
                return x;
            }
        }
    }
}
