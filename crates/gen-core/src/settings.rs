//! The parameters that are more than a number.

use crate::internal::require;
use crate::{Distribution, Error, Random};

/// Which release of the Python package a seed agrees with. Spelled `current` or `paper`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edition {
    /// `densired` 1.2.0: NumPy's PCG64, and [`Distribution::Uniform`] by default.
    #[default]
    Current,
    /// `densired` 1.1.0 and the paper's published files: NumPy's legacy `RandomState`, and
    /// [`Distribution::Paper`] by default. Seeds are below 2³².
    Paper,
}

impl Edition {
    pub(crate) fn check_seed(self, name: &'static str, seed: u64) -> Result<(), Error> {
        let valid = self == Self::Current || u32::try_from(seed).is_ok();
        require(valid, name, seed, "at most 4294967295 in the paper edition")
    }

    /// The random source for a seed that has passed [`Self::check_seed`].
    pub(crate) fn random(self, seed: u64) -> Random {
        match self {
            Self::Current => Random::new(seed),
            Self::Paper => Random::legacy(seed as u32),
        }
    }

    pub(crate) fn distribution(self) -> Distribution {
        match self {
            Self::Current => Distribution::Uniform,
            Self::Paper => Distribution::Paper,
        }
    }
}

/// A number for each cluster, or for each connection. Spelled as a number, a list or `random`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PerGroup {
    /// The same for all.
    All(f64),
    /// One for each.
    Each(Vec<f64>),
    /// Drawn for each.
    Random,
}

impl PerGroup {
    pub(crate) fn resolve(&self, count: usize, mut draw: impl FnMut() -> f64) -> Vec<f64> {
        match self {
            Self::All(value) => vec![*value; count],
            Self::Each(values) => values.clone(),
            Self::Random => (0..count).map(|_| draw()).collect(),
        }
    }
}

/// How many cores the clusters have. Spelled as a number or a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoreCount {
    /// About this many in all, shared out by the clusters' weights, with at least one each.
    Total(usize),
    /// A count for each cluster.
    Each(Vec<usize>),
}

/// Which clusters are connected. Spelled as a count, or as a list of `from;to`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Connections {
    /// This many random pairs.
    Random(usize),
    /// These pairs, each walked from the first cluster to the second.
    Pairs(Vec<(usize, usize)>),
}

/// The clusters' distributions. Spelled as one [`Distribution`] or a list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Distributions {
    /// The same for all clusters.
    All(Distribution),
    /// One for each cluster.
    Each(Vec<Distribution>),
}

/// Where a cluster starts. Spelled as a list of coordinates or `random`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// Wherever it would without a position.
    Random,
    /// Here, unless another cluster is in the way.
    At(Vec<f64>),
}

/// Lets a setter take one value, a vector or an array.
macro_rules! one_or_many {
    ($type:ident::$one:ident($value:ty) | $many:ident($item:ty)) => {
        impl From<$value> for $type {
            fn from(value: $value) -> Self {
                Self::$one(value)
            }
        }

        impl From<Vec<$item>> for $type {
            fn from(items: Vec<$item>) -> Self {
                Self::$many(items)
            }
        }

        impl<const N: usize> From<[$item; N]> for $type {
            fn from(items: [$item; N]) -> Self {
                Self::$many(items.into())
            }
        }
    };
}

one_or_many!(PerGroup::All(f64) | Each(f64));
one_or_many!(CoreCount::Total(usize) | Each(usize));
one_or_many!(Connections::Random(usize) | Pairs((usize, usize)));
one_or_many!(Distributions::All(Distribution) | Each(Distribution));

impl From<Distribution> for Option<Distributions> {
    fn from(distribution: Distribution) -> Self {
        Some(distribution.into())
    }
}
