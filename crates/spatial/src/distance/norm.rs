//! How differences on the axes add up to a reduced distance.
//!
//! Rounded subtraction, multiplication and addition never reverse an order. So the same sum,
//! taken over the gaps to a box, bounds the reduced distance to everything in the box *exactly*.
//! A norm that takes powers needs some slack for that.

use super::minkowski::Minkowski;

/// The first three have SIMD kernels. Any other is measured one pair at a time, by
/// [`Self::reduce`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Norm {
    Squares,
    Sum,
    Max,
    Minkowski(Minkowski),
}

impl Norm {
    /// The definition that every kernel reproduces.
    #[inline]
    pub(crate) fn reduce(self, differences: impl Iterator<Item = f64> + Clone) -> f64 {
        match self {
            Self::Squares => differences.fold(0.0, |sum, x| sum + x * x),
            Self::Sum => differences.fold(0.0, |sum, x| sum + x.abs()),
            Self::Max => differences.fold(0.0, |sum, x| x.abs().max(sum)),
            Self::Minkowski(minkowski) => minkowski.reduce(differences),
        }
    }

    /// A reduced distance that no pair exceeds whose differences are at most `sides`.
    pub(crate) fn upper_bound(self, sides: impl Iterator<Item = f64> + Clone) -> f64 {
        let stretch = 1.0 + self.slack();
        self.reduce(sides.map(|side| side * stretch))
    }

    /// A reduced distance that no pair is under whose differences are at least `gaps`.
    pub(crate) fn lower_bound(self, gaps: impl Iterator<Item = f64> + Clone) -> f64 {
        let shrink = 1.0 - self.slack();
        self.reduce(gaps.map(|gap| gap * shrink))
    }

    fn slack(self) -> f64 {
        match self {
            Self::Squares | Self::Sum | Self::Max => 0.0,
            Self::Minkowski(_) => Minkowski::SLACK,
        }
    }

    /// One of each kind.
    #[cfg(test)]
    pub(crate) fn examples() -> [Self; 4] {
        [Self::Squares, Self::Sum, Self::Max, Self::Minkowski(Minkowski::new(2.5))]
    }
}
