use std::fmt;
use std::str::FromStr;

use crate::{Error, Noise};

/// A measure of a clustering. Its text form is its [name](Score::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "String", into = "&str"))]
#[non_exhaustive]
pub enum Score {
    /// The adjusted Rand index (Hubert and Arabie 1985).
    Ari,
    /// Mutual information over the arithmetic mean of the two entropies.
    Nmi,
    /// [`Nmi`](Self::Nmi) adjusted for chance (Vinh, Epps and Bailey 2010).
    Ami,
    /// The harmonic mean of homogeneity and completeness (Rosenberg and Hirschberg 2007).
    VMeasure,
    /// The geometric mean of the precision and recall of pairs (Fowlkes and Mallows 1983).
    Fmi,
    /// The harmonic mean of B-cubed precision and recall (Bagga and Baldwin 1998).
    B3f,
    /// The mean silhouette (Rousseeuw 1987).
    Silhouette,
    /// The index of Davies and Bouldin (1979). Lower is better.
    Dbi,
    /// The variance ratio of Caliński and Harabasz (1974).
    Ch,
    /// The least distance between clusters over the greatest within one (Dunn 1974).
    Dunn,
    /// Density-based clustering validation (Moulavi et al. 2014).
    Dbcv,
    /// The summed log-likelihood of a mixture with one full-covariance Gaussian per cluster.
    LogLikelihood,
    /// Akaike's information criterion of that mixture. Lower is better.
    Aic,
    /// The Bayesian information criterion of that mixture. Lower is better.
    Bic,
}

impl Score {
    /// Every score, those that need true labels first.
    pub const ALL: &[Self] = &[
        Self::Ari,
        Self::Nmi,
        Self::Ami,
        Self::VMeasure,
        Self::Fmi,
        Self::B3f,
        Self::Silhouette,
        Self::Dbi,
        Self::Ch,
        Self::Dunn,
        Self::Dbcv,
        Self::LogLikelihood,
        Self::Aic,
        Self::Bic,
    ];

    /// The name used on the command line and in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ari => "ari",
            Self::Nmi => "nmi",
            Self::Ami => "ami",
            Self::VMeasure => "v-measure",
            Self::Fmi => "fmi",
            Self::B3f => "b3f",
            Self::Silhouette => "silhouette",
            Self::Dbi => "dbi",
            Self::Ch => "ch",
            Self::Dunn => "dunn",
            Self::Dbcv => "dbcv",
            Self::LogLikelihood => "log-likelihood",
            Self::Aic => "aic",
            Self::Bic => "bic",
        }
    }

    /// Whether it compares the clustering with true labels. The others measure the data.
    pub fn needs_truth(self) -> bool {
        matches!(self, Self::Ari | Self::Nmi | Self::Ami | Self::VMeasure | Self::Fmi | Self::B3f)
    }

    /// Whether it works on means of coordinates, and so is Euclidean whatever the metric and
    /// cannot be had from a distance matrix.
    pub fn needs_coordinates(self) -> bool {
        matches!(self, Self::Dbi | Self::Ch | Self::LogLikelihood | Self::Aic | Self::Bic)
    }

    /// Whether a higher value means a better clustering.
    pub fn higher_is_better(self) -> bool {
        !matches!(self, Self::Dbi | Self::Aic | Self::Bic)
    }

    /// The policy that applies unless another is chosen.
    pub fn default_noise(self) -> Noise {
        if self.needs_truth() { Noise::Label } else { Noise::Drop }
    }
}

impl FromStr for Score {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_ascii_lowercase().replace('_', "-");
        let found = Self::ALL.iter().find(|score| score.name() == name);
        found.copied().ok_or_else(|| Error::UnknownScore(text.to_owned()))
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl TryFrom<String> for Score {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Score> for &'static str {
    fn from(score: Score) -> Self {
        score.name()
    }
}

/// The scores of one clustering, in the order asked for. Every value is finite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scores(pub(crate) Vec<(Score, Option<f64>)>);

impl Scores {
    /// The value of a score, unless it is undefined or was not asked for.
    pub fn get(&self, score: Score) -> Option<f64> {
        self.iter().find(|&(other, _)| other == score)?.1
    }

    /// Each score that was asked for, with its value unless that is undefined.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Score, Option<f64>)> + '_ {
        self.0.iter().copied()
    }
}
