//! Keeps the `k` least of a stream of values, with no branch that depends on them.
//!
//! To put x into a sorted list, each slot takes the middle one of itself, its predecessor and x.
//! Slots run across the vectors first, so that only one vector's predecessors need a shuffle.

use fearless_simd::{f64x4, prelude::*};

const LANES: usize = 4;

/// Less than any value, for the slots that come before the `k`.
const BOTTOM: f64 = -1.0;

/// One vector of slots.
pub(super) type Slots = [f64; LANES];

/// A list that holds nothing yet, unless `k` is too large for one to pay.
pub(super) fn empty(k: usize) -> Option<Vec<Slots>> {
    let vectors = [2, 3, 4, 8, 16].into_iter().find(|vectors| k <= vectors * LANES)?;
    let slot = |slot: usize| if slot + k < vectors * LANES { BOTTOM } else { f64::INFINITY };
    Some(
        (0..vectors)
            .map(|vector| std::array::from_fn(|lane| slot(lane * vectors + vector)))
            .collect(),
    )
}

/// Adds `values`, and returns the `k`-th least so far, which is infinite until there are `k`.
#[inline(always)]
pub(super) fn extend<S: Simd>(
    simd: S,
    list: &mut [Slots],
    values: impl Iterator<Item = f64>,
) -> f64 {
    match list.len() {
        2 => insert::<S, 2>(simd, list, values),
        3 => insert::<S, 3>(simd, list, values),
        4 => insert::<S, 4>(simd, list, values),
        8 => insert::<S, 8>(simd, list, values),
        _ => insert::<S, 16>(simd, list, values),
    }
}

#[inline(always)]
fn insert<S: Simd, const V: usize>(
    simd: S,
    list: &mut [Slots],
    values: impl Iterator<Item = f64>,
) -> f64 {
    let bottom = f64x4::splat(simd, BOTTOM);
    let mut vectors = [bottom; V];
    for (vector, stored) in vectors.iter_mut().zip(&list[..V]) {
        *vector = f64x4::load_array_ref(simd, stored);
    }
    for value in values {
        let mut before = bottom.slide::<{ LANES - 1 }>(vectors[V - 1]);
        for vector in &mut vectors {
            (before, *vector) = (*vector, vector.min(before.max(value)));
        }
    }
    for (vector, stored) in vectors.into_iter().zip(&mut list[..V]) {
        vector.store_array(stored);
    }
    list[V - 1][LANES - 1]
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
                let (mut list, mut seen) = (empty(k).unwrap(), Vec::new());
                for _ in 0..20 {
                    let values: [f64; 7] = std::array::from_fn(|_| rng.random_range(0..99).into());
                    let kth = dispatch!(level, simd => extend(simd, &mut list, values.into_iter()));
                    seen.extend(values);
                    seen.sort_by(f64::total_cmp);
                    assert_eq!(kth, seen.get(k - 1).copied().unwrap_or(f64::INFINITY));
                }
            }
        }
    }
}
