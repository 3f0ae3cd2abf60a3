use crate::internal::within;
use crate::vector::squared_length;
use crate::{Error, Random};

/// How points lie around the centre of a core.
///
/// Spelled `uniform`, `paper`, `gaussian`, `studentt` (2 degrees of freedom), or as a number of
/// degrees of freedom.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Distribution {
    /// Uniform in the ball.
    Uniform,
    /// In the ball but leaning to its centre, as in the paper's data.
    Paper,
    /// Normal, with the radius as the *variance* on each axis.
    Gaussian,
    /// Student's t with these degrees of freedom, at least 0.1, and the radius on the diagonal of
    /// its scale matrix.
    StudentT(f64),
}

impl Distribution {
    /// Fills `point` with one draw around `centre`. Only parameters that a generator would accept
    /// give a finite point.
    #[doc(hidden)]
    #[inline]
    pub fn draw(self, random: &mut Random, centre: &[f64], radius: f64, point: &mut [f64]) {
        let scale = match self {
            Self::Uniform | Self::Paper => {
                let length = self.draw_direction(random, point);
                radius * draw_radial_distance(random, point.len()) / length
            }
            Self::Gaussian => {
                point.fill_with(|| random.normal());
                radius.sqrt()
            }
            Self::StudentT(degrees) => {
                point.fill_with(|| random.normal());
                let chi_squared = (2.0 * gamma(random, degrees / 2.0)).max(f64::MIN_POSITIVE);
                (radius * degrees).sqrt() / chi_squared.sqrt()
            }
        };
        scale_around(point, centre, scale);
    }

    /// Passes `count` draws to `emit`, using up `random` as one call of the Python package does.
    pub(crate) fn draw_many<E>(
        self,
        random: &mut Random,
        centre: &[f64],
        radius: f64,
        count: usize,
        mut emit: impl FnMut(&[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        if count == 0 {
            return Ok(());
        }
        let dim = centre.len();
        let mut point = vec![0.0; dim];
        if let Self::Uniform | Self::Paper = self {
            // All the directions are drawn before the first radial distance.
            let mut directions =
                random.split_off(|random| (0..count * (dim + 1)).for_each(|_| _ = random.normal()));
            (0..count).try_for_each(|_| {
                let length = self.draw_direction(&mut directions, &mut point);
                scale_around(
                    &mut point,
                    centre,
                    radius * draw_radial_distance(random, dim) / length,
                );
                emit(&point)
            })
        } else {
            // Taking a single number keeps the balls of other clusters equal to the package's.
            let mut own = Random::new(random.unit().to_bits());
            (0..count).try_for_each(|_| {
                self.draw(&mut own, centre, radius, &mut point);
                emit(&point)
            })
        }
    }

    /// Fills `point` with normal numbers, and returns the length to divide them by. One more is
    /// drawn than there are axes; counting it in the length is what moves `Paper` inward.
    #[inline]
    fn draw_direction(self, random: &mut Random, point: &mut [f64]) -> f64 {
        point.fill_with(|| random.normal());
        let extra = random.normal();
        let extra = if self == Self::Paper { extra * extra } else { 0.0 };
        (squared_length(point) + extra).sqrt().max(1e-150)
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        match self {
            // Tails heavier than this leave the range of an f64.
            Self::StudentT(degrees) => {
                within("the number of degrees of freedom", degrees, 0.1..=1e30)
            }
            _ => Ok(()),
        }
    }
}

/// The distance of a uniform point in the unit ball from its centre.
#[inline]
fn draw_radial_distance(random: &mut Random, dim: usize) -> f64 {
    let unit = random.unit();
    // `pow` would take three times as long, for a last bit that nothing here needs.
    if dim == 2 { unit.sqrt() } else { libm::exp(libm::log(unit) / dim as f64) }
}

#[inline]
fn scale_around(offset: &mut [f64], centre: &[f64], scale: f64) {
    offset.iter_mut().zip(centre).for_each(|(x, centre)| *x = centre + *x * scale);
}

/// Marsaglia and Tsang's gamma sampler, on `libm` so that every platform draws the same.
fn gamma(random: &mut Random, shape: f64) -> f64 {
    if shape > 0.0 && shape < 1.0 {
        return gamma(random, shape + 1.0) * libm::pow(1.0 - random.unit(), 1.0 / shape);
    }
    let d = shape - 1.0 / 3.0;
    loop {
        let x = random.normal();
        let root = 1.0 + x / (9.0 * d).sqrt();
        let v = root * root * root;
        if v.is_nan()
            || v > 0.0 && libm::log(random.unit()) < 0.5 * x * x + d * (1.0 - v + libm::log(v))
        {
            return d * v;
        }
    }
}
