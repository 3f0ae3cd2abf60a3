//! The gradient of UMAP's loss, for a block of points at once.
//!
//! All of it is plain `f32` arithmetic on arrays, which the compiler vectorises and which rounds
//! alike on every CPU.

use crate::curve::Curve;

/// The points that are trained side by side: enough vectors to hide their latency.
pub(crate) const LANES: usize = 64;

/// One number for each point of a block.
pub(crate) type Lanes = [f32; LANES];

/// The longest step along one axis, at the full learning rate.
const CLIP: f32 = 4.0;

impl Curve {
    /// The step away from a neighbour, as a multiple of the offset from it. It is negative.
    #[inline(always)]
    pub(crate) fn attraction(self, square: f32) -> f32 {
        let term = self.a * power(square, self.b);
        -2.0 * self.b * term / (square * (1.0 + term))
    }

    /// The step away from a negative sample, as a multiple of the offset from it.
    #[inline(always)]
    pub(crate) fn repulsion(self, square: f32) -> f32 {
        2.0 * self.b / ((0.001 + square) * (1.0 + self.a * power(square, self.b)))
    }
}

/// Moves each point of a block along the gradient from one other point. The `coefficient` is a
/// function of their squared distance, and `others` gives their coordinates on an axis.
#[inline(always)]
pub(crate) fn step<'a>(
    points: &mut [Lanes],
    others: impl Fn(usize) -> &'a Lanes,
    rates: &Lanes,
    coefficient: impl Fn(f32) -> f32,
) {
    let mut coefficients = [0.0; LANES];
    for (axis, own) in points.iter().enumerate() {
        let other = others(axis);
        for lane in 0..LANES {
            coefficients[lane] += (own[lane] - other[lane]) * (own[lane] - other[lane]);
        }
    }
    for value in &mut coefficients {
        *value = coefficient(clamp(*value, 1e-12, 1e12));
    }
    for (axis, own) in points.iter_mut().enumerate() {
        let other = *others(axis);
        for lane in 0..LANES {
            own[lane] +=
                rates[lane] * clamp(coefficients[lane] * (own[lane] - other[lane]), -CLIP, CLIP);
        }
    }
}

/// Unlike `f32::clamp`, this never gives NaN.
#[inline(always)]
fn clamp(value: f32, low: f32, high: f32) -> f32 {
    let value = if value > low { value } else { low };
    if value < high { value } else { high }
}

/// `base` to the `exponent`, within 0.2 %, for a result between 2⁻¹²⁵ and 2¹²⁵. That error is far
/// below the noise of sampling, and the polynomials join up, so the gradient has no jumps.
#[inline(always)]
fn power(base: f32, exponent: f32) -> f32 {
    const ONE: u32 = 1_f32.to_bits();
    const MANTISSA: u32 = (1 << 23) - 1;
    /// Adding this leaves the nearest whole number in the low bits.
    const ROUNDER: f32 = (3 << 22) as f32;

    let octave = (base.to_bits() as i32 - ONE as i32) >> 23;
    let t = f32::from_bits(base.to_bits() & MANTISSA | ONE) - 1.0;
    let log2 = exponent * (octave as f32 + t * (1.422_865 + t * (-0.582_085 + t * 0.159_22)));

    let rounded = log2 + ROUNDER;
    let t = log2 - (rounded - ROUNDER);
    let fraction = 1.0 + t * (std::f32::consts::LN_2 + t * (0.242_641 + t * 0.055_838));
    f32::from_bits(fraction.to_bits().wrapping_add(rounded.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coefficients_are_the_slopes_of_the_cross_entropy() {
        for curve in [0.0, 0.1, 1.0].map(|min_dist| Curve::fit(min_dist, 1.0)) {
            let odds = |d: f64| f64::from(curve.a) * d.powf(2.0 * f64::from(curve.b));
            for distance in (-300..300).map(|step| 1.03_f64.powi(step)) {
                // The step down a loss, as a multiple of the offset.
                let descent = |loss: &dyn Fn(f64) -> f64| {
                    (loss(distance * 0.9999) - loss(distance * 1.0001))
                        / (2e-4 * distance * distance)
                };
                let square = distance * distance;
                let attraction = descent(&|d| odds(d).ln_1p());
                let repulsion = descent(&|d| odds(d).recip().ln_1p()) * square / (square + 0.001);
                assert!(
                    (f64::from(curve.attraction(square as f32)) / attraction - 1.0).abs() < 2e-3
                );
                assert!((f64::from(curve.repulsion(square as f32)) / repulsion - 1.0).abs() < 2e-3);
            }
        }
    }
}
