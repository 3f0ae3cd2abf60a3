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

/// The sum of a row's `term`s, each of which is also added to the total of its column.
#[inline(always)]
pub(crate) fn sum_both_ways(row: &[f64], term: impl Fn(f64) -> f64, totals: &mut [f64]) -> f64 {
    let add = |sum: &mut f64, value: f64, total: &mut f64| {
        let term = term(value);
        (*sum, *total) = (*sum + term, *total + term);
    };
    let ((blocks, rest), (block_totals, rest_totals)) =
        (row.as_chunks::<LANES>(), totals.as_chunks_mut::<LANES>());
    let mut sum = 0.0;
    rest.iter().zip(rest_totals).for_each(|(&value, total)| add(&mut sum, value, total));
    if blocks.is_empty() {
        return sum;
    }
    let mut lanes = [0.0; LANES];
    for (&block, totals) in blocks.iter().zip(block_totals) {
        for lane in 0..LANES {
            add(&mut lanes[lane], block[lane], &mut totals[lane]);
        }
    }
    lanes.into_iter().fold(sum, |sum, lane| sum + lane)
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
