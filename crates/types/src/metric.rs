use std::fmt;
use std::str::FromStr;

/// How the distance between two points is measured.
///
/// Its text form is the name in lower case, with the exponent after a colon for `minkowski:3`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "String", into = "String"))]
#[non_exhaustive]
pub enum Metric {
    /// The straight line.
    #[default]
    Euclidean,
    /// The sum of the differences on each axis.
    Manhattan,
    /// The largest difference on any axis.
    Chebyshev,
    /// The p-norm of the difference, for a finite p of at least 1.
    Minkowski(f64),
    /// One minus the cosine of the angle between the two points, neither of which may be zero.
    Cosine,
    /// Metres over the Earth's surface, between points given as latitude and longitude in degrees.
    Haversine,
}

/// The metrics that take no parameter. Parsing, printing and the error message all read this.
const NAMES: &[(&str, Metric)] = &[
    ("euclidean", Metric::Euclidean),
    ("manhattan", Metric::Manhattan),
    ("chebyshev", Metric::Chebyshev),
    ("cosine", Metric::Cosine),
    ("haversine", Metric::Haversine),
];

/// The text names no [`Metric`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a metric; use {names} or minkowski:P (with P at least 1)", names = names())]
pub struct ParseMetricError(String);

fn names() -> String {
    NAMES.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ")
}

impl FromStr for Metric {
    type Err = ParseMetricError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let lower = text.to_ascii_lowercase();
        if let Some(&(_, metric)) = NAMES.iter().find(|&&(name, _)| name == lower) {
            return Ok(metric);
        }
        match lower.strip_prefix("minkowski:").and_then(|p| p.parse().ok()) {
            Some(p @ 1.0..f64::INFINITY) => Ok(Self::Minkowski(p)),
            _ => Err(ParseMetricError(text.to_owned())),
        }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Minkowski(p) = self {
            return write!(f, "minkowski:{p}");
        }
        let entry = NAMES.iter().find(|(_, metric)| metric == self);
        f.write_str(entry.expect("every other metric is in the table").0)
    }
}

impl TryFrom<String> for Metric {
    type Error = ParseMetricError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Metric> for String {
    fn from(metric: Metric) -> Self {
        metric.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_back() {
        for name in ["euclidean", "manhattan", "chebyshev", "minkowski:2.5", "cosine", "haversine"]
        {
            assert_eq!(name.parse::<Metric>().unwrap().to_string(), name);
        }
    }

    #[test]
    fn an_exponent_must_make_a_norm() {
        for name in ["minkowski", "minkowski:0.5", "minkowski:inf", "minkowski:nan", "taxi"] {
            assert!(name.parse::<Metric>().unwrap_err().to_string().contains(name));
        }
    }
}
