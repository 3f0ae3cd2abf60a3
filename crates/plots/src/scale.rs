//! From values to positions along an axis.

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

    /// The span moved inside `limits`, or `limits` if it is too wide for that.
    pub(crate) fn within(self, limits: Self) -> Self {
        let shift = (limits.low - self.low).max(0.0) - (self.high - limits.high).max(0.0);
        if self.radius() >= limits.radius() {
            limits
        } else {
            Self { low: self.low + shift, high: self.high + shift }
        }
    }

    /// How far along the span a value is, from 0 to 1.
    #[inline]
    pub(crate) fn fraction(self, value: f64) -> f64 {
        (value / 2.0 - self.low / 2.0) / self.radius()
    }
}

/// A linear or logarithmic scale.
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

    /// The values at the two ends.
    pub(crate) fn ends(self) -> [f64; 2] {
        match self {
            Self::Linear(span) => [span.low, span.high],
            Self::Log(span) => [span.low, span.high].map(libm::exp10),
        }
    }

    /// How far along the scale a value is, from 0 to 1. Not finite if the value has no place.
    #[inline]
    pub(crate) fn fraction(self, value: f64) -> f64 {
        match self {
            Self::Linear(span) => span.fraction(value),
            Self::Log(span) => span.fraction(libm::log10(value)),
        }
    }
}
