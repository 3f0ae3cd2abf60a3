use std::f64::consts::FRAC_PI_2;

/// The Earth's mean radius in metres, as the International Union of Geodesy and Geophysics has it.
const EARTH_RADIUS: f64 = 6_371_008.8;

/// Converts between distances and reduced distances.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ruler {
    Same,
    SquareRoot,
    Root(f64),
    /// Between unit vectors, the squared distance is twice the cosine distance.
    Half,
    /// From the squared chord of the unit sphere to metres over the Earth.
    Arc,
}

impl Ruler {
    #[inline]
    pub(crate) fn distance(self, reduced: f64) -> f64 {
        match self {
            Self::Same => reduced,
            Self::SquareRoot => reduced.sqrt(),
            Self::Root(p) => libm::pow(reduced, p.recip()),
            Self::Half => reduced / 2.0,
            Self::Arc => 2.0 * EARTH_RADIUS * libm::asin((reduced.sqrt() / 2.0).min(1.0)),
        }
    }

    /// The reduced form of `distance`. It is finite, so that it never takes in unconnected pairs.
    #[inline]
    pub(crate) fn reduce(self, distance: f64) -> f64 {
        let reduced = match self {
            Self::Same => distance,
            Self::SquareRoot => distance * distance,
            Self::Root(p) => libm::pow(distance, p),
            Self::Half => distance * 2.0,
            Self::Arc => match distance / (2.0 * EARTH_RADIUS) {
                FRAC_PI_2.. => f64::MAX,
                half_angle => {
                    let chord = 2.0 * libm::sin(half_angle);
                    chord * chord
                }
            },
        };
        reduced.min(f64::MAX)
    }

    /// A reduced distance that takes in every pair at most `distance` apart, whichever way the
    /// conversions round.
    #[inline]
    pub(crate) fn ceiling(self, distance: f64) -> f64 {
        const MARGIN: f64 = 1.0 + 1e-12;
        (self.reduce(distance * MARGIN) * MARGIN + f64::MIN_POSITIVE).min(f64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ceiling_takes_in_the_pair_that_it_came_from() {
        for ruler in [Ruler::Same, Ruler::SquareRoot, Ruler::Root(3.7), Ruler::Half, Ruler::Arc] {
            for reduced in (-7400..7000).map(|step| libm::exp(f64::from(step) / 10.0)) {
                assert!(ruler.ceiling(ruler.distance(reduced)) >= reduced, "{ruler:?} {reduced}");
            }
        }
    }
}
