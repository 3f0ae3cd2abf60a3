//! Keeps the `k` least of a stream of values, with no branch that depends on them.
//!
//! To put x into a sorted list, each slot takes the middle one of itself, its predecessor and x.
//! Slots run across the vectors first, so that only one vector's predecessors need a shuffle.

use fearless_simd::{f64x4, prelude::*};

const LANES: usize = 4;

/// Less than any value, for the slots that come before the `k`.
const BOTTOM: f64 = -1.0;

/// One vector of slots.
pub(super) type Rung = [f64; LANES];

/// A ladder that holds nothing yet, unless `k` is too large for one to pay.
pub(super) fn empty(k: usize) -> Option<Vec<Rung>> {
    let rungs = [2, 3, 4, 8, 16].into_iter().find(|rungs| k <= rungs * LANES)?;
    let slot = |slot: usize| if slot + k < rungs * LANES { BOTTOM } else { f64::INFINITY };
    Some((0..rungs).map(|rung| std::array::from_fn(|lane| slot(lane * rungs + rung))).collect())
}

/// Adds `values`, and returns the `k`-th least so far, which is infinite until there are `k`.
#[inline(always)]
pub(super) fn extend<S: Simd>(
    simd: S,
    ladder: &mut [Rung],
    values: impl Iterator<Item = f64>,
) -> f64 {
    match ladder.len() {
        2 => climb::<S, 2>(simd, ladder, values),
        3 => climb::<S, 3>(simd, ladder, values),
        4 => climb::<S, 4>(simd, ladder, values),
        8 => climb::<S, 8>(simd, ladder, values),
        _ => climb::<S, 16>(simd, ladder, values),
    }
}

#[inline(always)]
fn climb<S: Simd, const R: usize>(
    simd: S,
    ladder: &mut [Rung],
    values: impl Iterator<Item = f64>,
) -> f64 {
    let bottom = f64x4::splat(simd, BOTTOM);
    let mut rungs = [bottom; R];
    for (rung, stored) in rungs.iter_mut().zip(&ladder[..R]) {
        *rung = f64x4::load_array_ref(simd, stored);
    }
    for value in values {
        let mut before = bottom.slide::<{ LANES - 1 }>(rungs[R - 1]);
        for rung in &mut rungs {
            (before, *rung) = (*rung, rung.min(before.max(value)));
        }
    }
    for (rung, stored) in rungs.into_iter().zip(&mut ladder[..R]) {
        rung.store_array(stored);
    }
    ladder[R - 1][LANES - 1]
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;

    #[test]
    fn every_instruction_set_finds_the_kth_least() {
        let mut rng = Pcg64::seed_from_u64(3);
        for level in crate::kernel::levels() {
            for k in 1..=64 {
                let (mut ladder, mut seen) = (empty(k).unwrap(), Vec::new());
                for _ in 0..20 {
                    let values: [f64; 7] = std::array::from_fn(|_| rng.random_range(0..99).into());
                    let kth =
                        dispatch!(level, simd => extend(simd, &mut ladder, values.into_iter()));
                    seen.extend(values);
                    seen.sort_by(f64::total_cmp);
                    assert_eq!(kth, seen.get(k - 1).copied().unwrap_or(f64::INFINITY));
                }
            }
        }
    }
}
