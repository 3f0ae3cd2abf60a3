//! Folds over rows of distances, written so that the compiler vectorises them.
//!
//! The number of lanes is fixed, so a sum rounds alike whatever the width of the CPU's vectors.

const LANES: usize = 16;

#[inline(always)]
pub(crate) fn min(a: f64, b: f64) -> f64 {
    // `f64::min` spends extra instructions on NaN, which no distance is.
    if b < a { b } else { a }
}

#[inline(always)]
pub(crate) fn max(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline(always)]
pub(crate) fn sum(values: &[f64]) -> f64 {
    fold(values, 0.0, |a, b| a + b)
}

#[inline(always)]
pub(crate) fn least(values: &[f64]) -> f64 {
    fold(values, f64::INFINITY, min)
}

#[inline(always)]
pub(crate) fn greatest(values: &[f64]) -> f64 {
    fold(values, 0.0, max)
}

#[inline(always)]
fn fold(values: &[f64], neutral: f64, join: impl Fn(f64, f64) -> f64 + Copy) -> f64 {
    let (blocks, rest) = values.as_chunks::<LANES>();
    let rest = rest.iter().copied().fold(neutral, join);
    if blocks.is_empty() {
        return rest;
    }
    let mut lanes = [neutral; LANES];
    for block in blocks {
        for (lane, &value) in lanes.iter_mut().zip(block) {
            *lane = join(*lane, value);
        }
    }
    lanes.into_iter().fold(rest, join)
}
