//! From values to positions along an axis, and the values worth naming on it.

/// The smallest interval that holds some values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Span {
    /// The span of the finite `values`, given some width if it has none.
    pub(crate) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) =
            finite.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
        let span = if low <= high { Self { low, high } } else { Self { low: 0.0, high: 1.0 } };
        if span.radius() > f64::MIN_POSITIVE {
            span
        } else {
            span.with_radius((span.low.abs() * 1e-3).max(0.5))
        }
    }

    /// Half the width, which unlike the width cannot overflow.
    pub(crate) fn radius(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    /// A wider span with the same middle.
    pub(crate) fn with_radius(self, radius: f64) -> Self {
        let more = radius - self.radius();
        Self { low: (self.low - more).max(f64::MIN), high: (self.high + more).min(f64::MAX) }
    }

    /// The span with a margin, so that no mark touches the frame.
    pub(crate) fn padded(self) -> Self {
        self.with_radius(self.radius() * 1.08)
    }

    /// How far along the span a value is, from 0 to 1.
    #[inline]
    pub(crate) fn share(self, value: f64) -> f64 {
        (value / 2.0 - self.low / 2.0) / self.radius()
    }
}

/// A linear or logarithmic axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    Linear(Span),
    /// The span is that of the values' logarithms to base 10.
    Log(Span),
}

impl Scale {
    /// A scale that holds `values` with a margin.
    pub(crate) fn around(values: impl IntoIterator<Item = f64>, log: bool) -> Self {
        if log {
            Self::Log(Span::of(values.into_iter().map(libm::log10)).padded())
        } else {
            Self::Linear(Span::of(values).padded())
        }
    }

    /// How far along the axis a value is, from 0 to 1. Not finite if the value has no place.
    #[inline]
    pub(crate) fn share(self, value: f64) -> f32 {
        match self {
            Self::Linear(span) => span.share(value) as f32,
            Self::Log(span) => span.share(libm::log10(value)) as f32,
        }
    }

    /// Round values and their names, no more than about `most` of them.
    pub(crate) fn ticks(self, most: usize) -> Vec<(f64, String)> {
        let most = most.max(2);
        match self {
            Self::Linear(span) => linear_ticks(span, most),
            Self::Log(span) => log_ticks(span, most),
        }
    }
}

fn linear_ticks(span: Span, most: usize) -> Vec<(f64, String)> {
    let rough = span.radius() / most as f64 * 2.0;
    let exponent = libm::log10(rough).floor() as i32;
    let (digit, exponent) = [1.0, 2.0, 5.0]
        .into_iter()
        .find(|digit| digit * power_of_ten(exponent) >= rough)
        .map_or((1.0, exponent + 1), |digit| (digit, exponent));
    let step = digit * power_of_ten(exponent);
    let first = (span.low / step).ceil();
    let mut ticks: Vec<_> = (0..=most)
        .map(|index| (first + index as f64) * step)
        .filter(|value| (span.low..=span.high).contains(value))
        .map(|value| (value, name(value, exponent)))
        .collect();
    ticks.dedup();
    ticks
}

fn log_ticks(span: Span, most: usize) -> Vec<(f64, String)> {
    let decades = span.high - span.low;
    if decades < 0.8 {
        let (low, high) = (libm::exp10(span.low), libm::exp10(span.high));
        return linear_ticks(Span::of([low, high]), most);
    }
    let roomy = decades * 3.0 <= (most as f64).max(6.0);
    let digits: &[f64] = if roomy { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = (decades / most as f64).ceil() as i32;
    (span.low.floor() as i32..=span.high.floor() as i32)
        .filter(|exponent| exponent % stride == 0)
        .flat_map(|exponent| digits.iter().map(move |d| (d * power_of_ten(exponent), exponent)))
        .filter(|&(value, _)| (span.low..=span.high).contains(&libm::log10(value)))
        .map(|(value, exponent)| (value, name(value, exponent)))
        .collect()
}

fn power_of_ten(exponent: i32) -> f64 {
    libm::exp10(f64::from(exponent))
}

/// `value`, written down to the digit that is worth 10 to the `exponent`.
fn name(value: f64, exponent: i32) -> String {
    let text = if value == 0.0 {
        "0".to_owned()
    } else if (-5..=6).contains(&exponent) {
        format!("{value:.*}", (-exponent).max(0) as usize)
    } else {
        let leading = (libm::log10(value.abs()) + 1e-12).floor() as i32;
        format!("{value:.*e}", (leading - exponent).clamp(0, 16) as usize)
    };
    text.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(values: [f64; 2], log: bool) -> Vec<String> {
        Scale::around(values, log).ticks(6).into_iter().map(|(_, name)| name).collect()
    }

    #[test]
    fn ticks_are_round_and_as_precise_as_they_must_be() {
        assert_eq!(names([-0.2, 0.6], false), ["−0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(names([1.7e9, 1.7e9 + 2.0], false)[..2], ["1700000000.0", "1700000000.5"]);
        assert_eq!(names([0.0, 2e10], false), ["0", "5e9", "1.0e10", "1.5e10", "2.0e10"]);
        assert_eq!(names([0.01, 100.0], true), ["0.01", "0.1", "1", "10", "100"]);
        assert_eq!(names([1.0, 20.0], true), ["1", "2", "5", "10", "20"]);
    }

    #[test]
    fn extreme_values_stay_on_the_axis() {
        for values in [[f64::MIN, f64::MAX], [0.0, 5e-324], [f64::MAX; 2], [1e-300, 3e-300]] {
            let scale = Scale::around(values, false);
            assert!(values.iter().all(|&v| (0.0..=1.0).contains(&scale.share(v))), "{values:?}");
            assert!(!scale.ticks(6).is_empty(), "{values:?}");
        }
    }
}
