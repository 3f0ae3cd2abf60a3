use super::minkowski::Minkowski;

/// Converts between distances and reduced distances, which order pairs alike but cost less.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reduction {
    Identity,
    SquareRoot,
    Half,
    Minkowski(Minkowski),
    /// Any rising function, and its inverse.
    Other {
        distance: fn(f64) -> f64,
        reduce: fn(f64) -> f64,
    },
}

impl Reduction {
    #[inline]
    pub(crate) fn distance(&self, reduced: f64) -> f64 {
        match self {
            Self::Identity => reduced,
            Self::SquareRoot => reduced.sqrt(),
            Self::Half => reduced / 2.0,
            Self::Minkowski(minkowski) => minkowski.distance(reduced),
            Self::Other { distance, .. } => distance(reduced),
        }
    }

    /// The reduced form of `distance`. It is finite, so that it never takes in unconnected pairs.
    #[inline]
    pub(crate) fn reduce(&self, distance: f64) -> f64 {
        let reduced = match self {
            Self::Identity => distance,
            Self::SquareRoot => distance * distance,
            Self::Half => distance * 2.0,
            Self::Minkowski(minkowski) => minkowski.reduce_radius(distance),
            Self::Other { reduce, .. } => reduce(distance),
        };
        reduced.min(f64::MAX)
    }

    /// A reduced distance that takes in every pair at most `distance` apart, whichever way the
    /// conversions round.
    #[inline]
    pub(crate) fn upper_bound(&self, distance: f64) -> f64 {
        const MARGIN: f64 = 1.0 + 1e-12;
        (self.reduce(distance * MARGIN) * MARGIN + f64::MIN_POSITIVE).min(f64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distance::haversine;

    fn magnitudes() -> impl Iterator<Item = f64> {
        (-7400..7000).map(|step| libm::exp(f64::from(step) / 10.0))
    }

    #[track_caller]
    fn check(reduction: Reduction, reduced: f64) {
        let bound = reduction.upper_bound(reduction.distance(reduced));
        assert!(bound >= reduced, "{reduction:?} {reduced}");
    }

    #[test]
    fn the_upper_bound_takes_in_the_pair_that_it_came_from() {
        use Reduction::{Half, Identity, SquareRoot};
        for reduction in [Identity, SquareRoot, Half, haversine::REDUCTION] {
            magnitudes().for_each(|reduced| check(reduction, reduced));
        }
        for minkowski in [1.001, 3.7, 200.0, 1e20].map(Minkowski::new) {
            let reduced = magnitudes().map(|x| minkowski.reduce([x, 0.999 * x].into_iter()));
            for reduced in reduced.filter(|reduced| reduced.is_finite()) {
                check(Reduction::Minkowski(minkowski), reduced);
            }
        }
    }
}
