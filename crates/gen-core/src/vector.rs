//! The little vector arithmetic that the walks need.

use crate::Random;

#[inline]
pub(crate) fn squared_length(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum()
}

#[inline]
pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// Scales `vector` to length 1. One of length 0 has no direction, and is given the first axis.
pub(crate) fn normalise(vector: &mut [f64]) {
    let length = squared_length(vector).sqrt();
    if length > 0.0 {
        vector.iter_mut().for_each(|x| *x /= length);
    } else {
        vector[0] = 1.0;
    }
}

/// Fills `direction` with the direction of a uniform point in a cube around the origin.
pub fn random_direction(random: &mut Random, direction: &mut [f64]) {
    direction.fill_with(|| random.unit() - 0.5);
    normalise(direction);
}

/// Blends `direction` with `other` by `momentum`, and scales it to length 1 again. Where the two
/// cancel, as they often do in one dimension, the direction stays as it is.
pub(crate) fn apply_momentum(direction: &mut [f64], other: &[f64], momentum: f64) {
    let mix = |own: f64, other: f64| own * (1.0 - momentum) + other * momentum;
    if direction.iter().zip(other).any(|(&own, &other)| mix(own, other) != 0.0) {
        direction.iter_mut().zip(other).for_each(|(own, &other)| *own = mix(*own, other));
        normalise(direction);
    }
}

/// The vector from `from` to `to`.
pub(crate) fn between(from: &[f64], to: &[f64]) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| to - from).collect()
}

/// The position at `length` from `from` along `direction`.
pub(crate) fn moved(from: &[f64], direction: &[f64], length: f64) -> Vec<f64> {
    from.iter().zip(direction).map(|(from, along)| from + along * length).collect()
}
