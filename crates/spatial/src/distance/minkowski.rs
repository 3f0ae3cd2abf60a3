//! The Minkowski distance, for any exponent and at any scale.
//!
//! Its reduced form is the sum of the p-th powers, so that a radius is compared without a root.
//! But with p = 200 that sum vanishes below a distance of 0.03, and overflows above 35. So only
//! sums from 2⁻⁵¹² to 2⁵¹² stand for themselves. Beyond them, the reduced form is the distance
//! itself, moved below or above that range by a power of two, which is exact and keeps the order.

use std::ops::RangeInclusive;

use types::{Metric, Points};

use super::{Distance, Norm, Reduction};
use crate::Error;

const SUM_EXPONENT: i32 = 512;
const GREATEST_SUM: f64 = f64::from_bits((1023 + SUM_EXPONENT as u64) << 52);
const SUMS: RangeInclusive<f64> = 1.0 / GREATEST_SUM..=GREATEST_SUM;

/// Between coordinates of these sizes, any distance can be moved by 2⁵¹⁴ and stay a normal number.
const ORDINARY: RangeInclusive<f64> = 1e-130..=1e130;

pub(super) fn distance(points: Points<'_>, p: f64) -> Result<Distance, Error> {
    match p {
        1.0 => Distance::new(Metric::Manhattan, points),
        2.0 => Distance::new(Metric::Euclidean, points),
        1.0..f64::INFINITY => {
            let is_ordinary = |x: f64| x == 0.0 || ORDINARY.contains(&x.abs());
            let minkowski = if points.values().iter().all(is_ordinary) {
                Minkowski::new(p)
            } else {
                Minkowski { p, shift: 1.0 }
            };
            Ok(Distance::of_norm(Norm::Minkowski(minkowski), Reduction::Minkowski(minkowski)))
        }
        _ => Err(Error::Exponent { p }),
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Minkowski {
    p: f64,
    /// The power of two that moves a distance out of [`SUMS`]. It is 1 where the coordinates leave
    /// no room for that, and then every reduced distance is the distance itself.
    shift: f64,
}

impl Minkowski {
    /// Powers and roots are rounded, so they can reverse the order of two distances that differ
    /// by less than this share. It covers a sum over millions of axes.
    pub(super) const SLACK: f64 = 1e-9;

    pub(crate) fn new(p: f64) -> Self {
        let root_exponent = (f64::from(SUM_EXPONENT) / p) as i32;
        Self { p, shift: libm::scalbn(1.0, SUM_EXPONENT - root_exponent + 2) }
    }

    /// The reduced distance, from the differences on the axes.
    #[inline]
    pub(super) fn reduce(self, differences: impl Iterator<Item = f64> + Clone) -> f64 {
        let sum = self.sum_of_powers(differences.clone());
        if self.stands_for_itself(sum) { sum } else { self.shifted(sum, differences) }
    }

    /// The reduced distance where the `sum` of the powers cannot stand for itself.
    #[inline(never)]
    fn shifted(self, sum: f64, differences: impl Iterator<Item = f64> + Clone) -> f64 {
        let distance = if sum.is_normal() { self.root(sum) } else { self.rescaled(differences) };
        if sum < 1.0 { distance / self.shift } else { distance * self.shift }
    }

    /// A radius is reduced as a difference on one axis is, so that the two tie exactly.
    #[inline(never)]
    pub(super) fn reduce_radius(self, radius: f64) -> f64 {
        self.reduce(std::iter::once(radius))
    }

    #[inline(never)]
    pub(super) fn distance(self, reduced: f64) -> f64 {
        if self.stands_for_itself(reduced) {
            self.root(reduced)
        } else if reduced < 1.0 {
            reduced * self.shift
        } else {
            reduced / self.shift
        }
    }

    fn stands_for_itself(self, sum: f64) -> bool {
        self.shift != 1.0 && SUMS.contains(&sum)
    }

    /// The distance, taken in units of the largest difference. The sum is then between 1 and the
    /// number of axes.
    fn rescaled(self, differences: impl Iterator<Item = f64> + Clone) -> f64 {
        let largest = differences.clone().map(f64::abs).fold(0.0, f64::max);
        if largest == 0.0 || largest.is_infinite() {
            return largest;
        }
        largest * self.root(self.sum_of_powers(differences.map(|x| x / largest)))
    }

    fn sum_of_powers(self, differences: impl Iterator<Item = f64>) -> f64 {
        differences.fold(0.0, |sum, x| sum + libm::pow(x.abs(), self.p))
    }

    fn root(self, sum: f64) -> f64 {
        libm::pow(sum, self.p.recip())
    }
}
