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

/// The text names no [`Metric`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "`{0}` is not a metric; use euclidean, manhattan, chebyshev, \
     minkowski:P (with P at least 1), cosine or haversine"
)]
pub struct ParseMetricError(String);

impl FromStr for Metric {
    type Err = ParseMetricError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "euclidean" => Ok(Self::Euclidean),
            "manhattan" => Ok(Self::Manhattan),
            "chebyshev" => Ok(Self::Chebyshev),
            "cosine" => Ok(Self::Cosine),
            "haversine" => Ok(Self::Haversine),
            other => other
                .strip_prefix("minkowski:")
                .and_then(|p| p.parse().ok())
                .filter(|p| (1.0..f64::INFINITY).contains(p))
                .map(Self::Minkowski)
                .ok_or_else(|| ParseMetricError(text.to_owned())),
        }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Euclidean => f.write_str("euclidean"),
            Self::Manhattan => f.write_str("manhattan"),
            Self::Chebyshev => f.write_str("chebyshev"),
            Self::Minkowski(p) => write!(f, "minkowski:{p}"),
            Self::Cosine => f.write_str("cosine"),
            Self::Haversine => f.write_str("haversine"),
        }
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
