use std::fmt;
use std::str::FromStr;

use crate::Error;

/// What a score makes of the rows that are labelled as noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Noise {
    /// Noise is one more cluster.
    Label,
    /// The rows that the clustering calls noise are left out. True noise among the other rows is
    /// one more class. This rewards throwing points away, so show the noise share beside it.
    Drop,
    /// Each noise row is a cluster of its own, in the true labels too.
    Singletons,
}

impl FromStr for Noise {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().as_str() {
            "label" => Ok(Self::Label),
            "drop" => Ok(Self::Drop),
            "singletons" => Ok(Self::Singletons),
            _ => Err(Error::UnknownNoise(text.to_owned())),
        }
    }
}

impl fmt::Display for Noise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Label => "label",
            Self::Drop => "drop",
            Self::Singletons => "singletons",
        })
    }
}
