//! Values for an axis of a grid, the same on every machine.

/// `count` values from `first` to `last`, each the same multiple of the one before.
pub fn geometric(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> {
    let (from, to) = (libm::log(first), libm::log(last));
    let steps = count.saturating_sub(1).max(1) as f64;
    (0..count).map(move |step| libm::exp(from + (to - from) * step as f64 / steps))
}

/// `value` rounded to so many digits, from 1 to 17, which makes it easy to read and to type.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.clamp(1, 17) - 1).parse().unwrap_or(value)
}
