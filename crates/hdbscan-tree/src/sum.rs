//! Floating-point sums whose bits do not depend on the order of their terms.

/// Adds numbers with about twice the precision of a plain sum, and the same result in any order.
///
/// Each term is split on two grids, chosen from the largest term and the count, so coarse that
/// the parts add up without rounding (Demmel and Nguyen, 2013).
pub(crate) fn unordered(terms: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
    let largest = terms.clone().fold(0.0, |largest: f64, term| largest.max(term.abs()));
    if largest == 0.0 || largest.is_infinite() {
        return terms.sum();
    }
    // Scaling by a power of two is exact, and keeps the grids from overflowing.
    let unit = power_of_two_below(largest);
    let headroom = 8.0 * terms.len().next_power_of_two() as f64;
    let coarse_grid = 1.5 * headroom;
    let fine_grid = coarse_grid * headroom * f64::EPSILON;
    let (mut coarse, mut fine) = (0.0, 0.0);
    let scale = unit.recip();
    for term in terms.map(|term| term * scale) {
        let high = (term + coarse_grid) - coarse_grid;
        coarse += high;
        fine += ((term - high) + fine_grid) - fine_grid;
    }
    (coarse + fine) * unit
}

/// The greatest normal power of two that is at most `value`, or the least if there is none.
pub(crate) fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_order_gives_the_same_nearly_exact_sum() {
        for scale in [1e-300, 1.0, 1e300] {
            let mut terms: Vec<f64> = (1..1000).map(|i| scale / f64::from(i * (i + 1))).collect();
            let forward = unordered(terms.iter().copied());
            assert!((forward / scale - 0.999).abs() < 3e-16);
            for shift in [1, 77, 500] {
                terms.rotate_left(shift);
                terms.reverse();
                assert_eq!(unordered(terms.iter().copied()), forward);
            }
        }
    }

    #[test]
    fn extremes_add_up() {
        let sum = |terms: &[f64]| unordered(terms.iter().copied());
        assert_eq!(sum(&[]), 0.0);
        assert_eq!(sum(&[1e16, 1.0, -1e16]), 1.0);
        assert_eq!(sum(&[5e-324, 5e-324]), 1e-323);
        assert_eq!(sum(&[f64::MAX, -f64::MAX, f64::MAX]), f64::MAX);
        assert_eq!(sum(&[1.0, f64::INFINITY]), f64::INFINITY);
    }
}
