//! How differences on the axes add up to a reduced distance.
//!
//! Rounded subtraction, multiplication and addition never reverse an order. So the same sum,
//! taken over the gaps to a box, bounds the reduced distance to everything in the box *exactly*.

use fearless_simd::{f64x8, prelude::*};

/// `pow` is only accurate to a unit in the last place, so it may reverse the order of two gaps
/// that are closer than this.
const POW_SLACK: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Norm {
    Squares,
    Sum,
    Max,
    Powers(f64),
}

impl Norm {
    /// The definition that every kernel reproduces.
    pub(crate) fn reduce(self, differences: impl Iterator<Item = f64>) -> f64 {
        match self {
            Self::Squares => differences.fold(0.0, |sum, x| sum + x * x),
            Self::Sum => differences.fold(0.0, |sum, x| sum + x.abs()),
            Self::Max => differences.fold(0.0, |sum, x| x.abs().max(sum)),
            Self::Powers(p) => differences.fold(0.0, |sum, x| sum + libm::pow(x.abs(), p)),
        }
    }

    /// A reduced distance that no two points in a box with these sides exceed.
    pub(crate) fn diagonal(self, sides: impl Iterator<Item = f64>) -> f64 {
        let stretch = if matches!(self, Self::Powers(_)) { 1.0 + POW_SLACK } else { 1.0 };
        self.reduce(sides.map(|side| side * stretch))
    }
}

/// One axis's step of [`Norm::reduce`], for eight pairs at once.
pub(crate) trait Term: Copy {
    fn add<S: Simd>(self, sum: f64x8<S>, difference: f64x8<S>) -> f64x8<S>;

    /// As `add`, but never more than `add` gives for a larger difference.
    #[inline(always)]
    fn add_lower_bound<S: Simd>(self, sum: f64x8<S>, gap: f64x8<S>) -> f64x8<S> {
        self.add(sum, gap)
    }
}

/// [`Norm::Squares`], known when the kernel is compiled.
#[derive(Clone, Copy)]
pub(crate) struct Squares;

impl Term for Squares {
    #[inline(always)]
    fn add<S: Simd>(self, sum: f64x8<S>, difference: f64x8<S>) -> f64x8<S> {
        sum + difference * difference
    }
}

impl Term for Norm {
    #[inline(always)]
    fn add<S: Simd>(self, sum: f64x8<S>, difference: f64x8<S>) -> f64x8<S> {
        match self {
            Self::Squares => Squares.add(sum, difference),
            Self::Sum => sum + difference.abs(),
            Self::Max => sum.max(difference.abs()),
            Self::Powers(p) => sum + f64x8::load_array(sum.simd, powers(difference.to_array(), p)),
        }
    }

    #[inline(always)]
    fn add_lower_bound<S: Simd>(self, sum: f64x8<S>, gap: f64x8<S>) -> f64x8<S> {
        let shrink = if matches!(self, Self::Powers(_)) { 1.0 - POW_SLACK } else { 1.0 };
        self.add(sum, gap * shrink)
    }
}

#[inline(never)]
fn powers(differences: [f64; 8], p: f64) -> [f64; 8] {
    differences.map(|x| libm::pow(x.abs(), p))
}
