use std::fmt;
use std::str::FromStr;

/// What becomes of a point that is not core, but is within `eps` of a core point.
///
/// Its text form is the name in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Border {
    /// It joins the lowest-numbered cluster within `eps`, as in scikit-learn.
    #[default]
    First,
    /// It joins the cluster of its nearest core point; among equally near ones, the lowest.
    Nearest,
    /// It is noise. This is DBSCAN*.
    Noise,
}

/// A cluster that a border point may join. The least one wins.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Candidate {
    /// The reduced distance to the core point, or 0 if the rule ignores it.
    distance: f64,
    pub(crate) cluster: u32,
}

impl Border {
    /// Replaces `best` if this rule prefers a core point of `cluster` at a reduced distance.
    #[inline]
    pub(crate) fn offer(self, best: &mut Option<Candidate>, cluster: u32, reduced: f64) {
        let candidate = match self {
            Self::First => Candidate { distance: 0.0, cluster },
            Self::Nearest => Candidate { distance: reduced, cluster },
            Self::Noise => return,
        };
        if best.is_none_or(|best| candidate < best) {
            *best = Some(candidate);
        }
    }
}

/// The text names no [`Border`] rule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a border rule; use first, nearest or noise")]
pub struct ParseBorderError(String);

impl FromStr for Border {
    type Err = ParseBorderError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "first" => Ok(Self::First),
            "nearest" => Ok(Self::Nearest),
            "noise" => Ok(Self::Noise),
            _ => Err(ParseBorderError(text.to_owned())),
        }
    }
}

impl fmt::Display for Border {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::First => "first",
            Self::Nearest => "nearest",
            Self::Noise => "noise",
        })
    }
}
