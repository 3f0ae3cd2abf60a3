use crate::Metric;

impl Metric {
    /// Starts at 1, and rises with every change to the distances. Whoever stores a result should
    /// keep this beside it, to know when the result is out of date.
    pub fn revision(self) -> u32 {
        match self {
            Self::Euclidean
            | Self::Manhattan
            | Self::Chebyshev
            | Self::Cosine
            | Self::Haversine => 1,
            // The first under- and overflowed at large exponents.
            Self::Minkowski(_) => 2,
        }
    }
}
