//! The round values that are labelled along an axis.
//!
//! plotters picks them, but on a range of integers. Its ranges of floats call the system's
//! logarithm, whose last bit depends on the CPU, and fail on very wide and very narrow spans.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordi128;

use crate::font::Font;
use crate::scale::{Scale, Span};

/// The least space between two labels that are side by side.
const LABEL_GAP: f32 = 20.0;
/// A span is counted in integer steps that are this many powers of ten smaller.
const DIGITS: i32 = 5;
/// A logarithmic scale over fewer decades than this gets the ticks of a linear one.
const FEWEST_DECADES: f64 = 0.8;
/// One over more decades than this has ticks only at powers of ten.
const MOST_SUBDIVIDED_DECADES: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    pub(crate) value: f64,
    pub(crate) label: String,
}

/// Ticks for a horizontal axis that is `length` pixels long.
pub(crate) fn horizontal(scale: Scale, length: f32) -> Vec<Tick> {
    uncrowded(scale, length, 50.0, |tick| Font::SMALL.width(&tick.label) + LABEL_GAP)
}

/// Ticks for a vertical axis, about `spacing` pixels apart or more.
pub(crate) fn vertical(scale: Scale, length: f32, spacing: f32) -> Vec<Tick> {
    uncrowded(scale, length, spacing, |_| 2.0 * Font::SMALL.size)
}

/// The densest ticks whose labels keep their distance. `room` is what one needs along the axis.
fn uncrowded(scale: Scale, length: f32, spacing: f32, room: fn(&Tick) -> f32) -> Vec<Tick> {
    let are_apart = |[a, b]: &[Tick; 2]| {
        let distance = (scale.fraction(b.value) - scale.fraction(a.value)) as f32 * length;
        distance >= room(a).midpoint(room(b))
    };
    let sets = candidates(scale, ((length / spacing) as usize).max(2));
    // Where every set is crowded, the two ends of one may still fit.
    let ends = |ticks: &Vec<Tick>| Some(vec![ticks.first()?.clone(), ticks.last()?.clone()]);
    let pairs = Vec::from_iter(sets.iter().rev().filter_map(ends));
    let fits = |ticks: &&Vec<Tick>| ticks.len() > 1 && ticks.array_windows().all(are_apart);
    let roundest = || Vec::from_iter(sets.iter().rev().flatten().next().cloned());
    sets.iter().chain(&pairs).find(fits).cloned().unwrap_or_else(roundest)
}

/// Sets of ticks from dense to sparse. The first has about `most` intervals.
fn candidates(scale: Scale, most: usize) -> Vec<Vec<Tick>> {
    let counts = (1..=most).rev();
    match scale {
        Scale::Log(span) if span.high - span.low >= FEWEST_DECADES => {
            let decades = span.high - span.low;
            let all = Vec::from_iter(span.low.floor() as i128..=span.high.floor() as i128);
            let subdivided = [&[1.0, 2.0, 5.0][..], &[1.0, 3.0]]
                .into_iter()
                .filter(|_| decades <= MOST_SUBDIVIDED_DECADES)
                .filter(|digits| decades * digits.len() as f64 <= most.max(6) as f64)
                .map(|digits| logarithmic(span, &all, digits));
            let (low, high) = (span.low.ceil() as i128, span.high.floor() as i128);
            let whole = counts.map(|count| logarithmic(span, &round(low, high, count), &[1.0]));
            subdivided.chain(whole).collect()
        }
        _ => counts.map(|count| linear(Span::of(scale.ends()), count)).collect(),
    }
}

/// The round integers from `low` to `high`, with about `most` intervals between them.
fn round(low: i128, high: i128, most: usize) -> Vec<i128> {
    // Asked for n points, plotters allows n intervals if the step is a power of ten, else fewer.
    let key_points = |count| RangedCoordi128::from(low..high).key_points(count);
    let mut integers = key_points(most + 1);
    if matches!(integers[..], [a, b, ..] if (b - a) * (most as i128) < high - low) {
        integers = key_points(most);
    }
    // Below zero, plotters goes one step too far.
    integers.retain(|integer| (low..=high).contains(integer));
    integers
}

fn linear(span: Span, most: usize) -> Vec<Tick> {
    let exponent = libm::log10(span.radius()).floor() as i32 - DIGITS;
    let unit = libm::exp10(f64::from(exponent));
    let [low, high] = [span.low, span.high].map(|end| (end / unit).round() as i128);
    let multiples = round(low, high, most);
    // All labels end at the same digit: the last that is not 0 in one of them.
    let are_round = |zeros: &u32| multiples.iter().all(|it| it % 10_i128.pow(*zeros) == 0);
    let last_digit = exponent + (1..30).take_while(are_round).count() as i32;
    let values = multiples.iter().map(|&multiple| multiple as f64 * unit);
    let mut ticks = Vec::from_iter(values.map(|value| Tick::new(value, last_digit)));
    ticks.dedup();
    ticks
}

/// Each of `digits` in each of the decades, as far as they lie in `span`.
fn logarithmic(span: Span, exponents: &[i128], digits: &[f64]) -> Vec<Tick> {
    let decade = |&exponent: &i128| {
        let power = libm::exp10(exponent as f64);
        digits.iter().map(move |digit| Tick::new(digit * power, exponent as i32))
    };
    let is_inside = |tick: &Tick| (span.low..=span.high).contains(&libm::log10(tick.value));
    exponents.iter().flat_map(decade).filter(is_inside).collect()
}

impl Tick {
    /// A tick whose label ends at the digit that is worth 10 to the `exponent`.
    fn new(value: f64, exponent: i32) -> Self {
        let label = if value == 0.0 {
            "0".to_owned()
        } else if (-5..=6).contains(&exponent) {
            format!("{value:.*}", (-exponent).max(0) as usize)
        } else {
            let leading = (libm::log10(value.abs()) + 1e-12).floor() as i32;
            format!("{value:.*e}", leading.saturating_sub(exponent).clamp(0, 16) as usize)
        };
        Self { value, label: label.replace('-', "−") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: [f64; 2], log: bool) -> Vec<String> {
        let ticks = vertical(Scale::around(values, log), 300.0, 50.0);
        ticks.into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_are_round_and_as_precise_as_they_must_be() {
        assert_eq!(labels([-0.2, 0.6], false), ["−0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(labels([-95.0, -25.0], false), ["−80", "−60", "−40"]);
        assert_eq!(labels([1.7e9, 1.7e9 + 2.0], false)[..2], ["1700000000.0", "1700000000.5"]);
        assert_eq!(labels([0.0, 2e10], false), ["0", "5e9", "1.0e10", "1.5e10", "2.0e10"]);
        assert_eq!(labels([0.01, 100.0], true), ["0.01", "0.1", "1", "10", "100"]);
        assert_eq!(labels([1.0, 20.0], true), ["1", "2", "5", "10", "20"]);
    }

    #[test]
    fn ticks_rise_inside_the_scale_at_any_magnitude_and_length() {
        let ends = [0.0, 5e-324, 3e-308, 1e-17, 0.3, 1.0, 1.0 + 3e-16, 7.0, 1e16, 1e300, f64::MAX];
        for (a, b) in ends.iter().flat_map(|a| ends.iter().map(move |b| (*a, *b))) {
            for (values, log) in [([a, b], true), ([a, b], false), ([-a, b], false)] {
                let scale = Scale::around(values, log);
                for ticks in [1.0, 130.0, 700.0].map(|length| horizontal(scale, length)) {
                    let places = Vec::from_iter(ticks.iter().map(|it| scale.fraction(it.value)));
                    assert!(places.is_sorted_by(|a, b| a < b), "{ticks:?}");
                    assert!(places.iter().all(|at| (-1e-4..1.0001).contains(at)), "{scale:?}");
                }
            }
        }
    }

    #[test]
    fn extreme_values_stay_on_the_axis() {
        for values in [[f64::MIN, f64::MAX], [0.0, 5e-324], [f64::MAX; 2], [1e-300, 3e-300]] {
            let scale = Scale::around(values, false);
            assert!(values.iter().all(|&v| (0.0..=1.0).contains(&scale.fraction(v))), "{values:?}");
            assert!(!horizontal(scale, 300.0).is_empty(), "{values:?}");
        }
    }
}
