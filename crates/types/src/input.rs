use crate::{DenseDistances, PointBuf, Points, SparseDistances};

/// What an algorithm clusters: coordinates, or the distances themselves.
///
/// Functions take `impl Into<Input>`, so any of the three can be passed as it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input<'a> {
    /// Coordinates, to be measured with a [`Metric`](crate::Metric).
    Points(Points<'a>),
    /// Every distance. The metric plays no part.
    Dense(DenseDistances<'a>),
    /// Some distances, the rest being infinite. The metric plays no part.
    Sparse(&'a SparseDistances),
}

impl<'a> Input<'a> {
    /// The number of points.
    pub fn len(self) -> usize {
        match self {
            Self::Points(points) => points.len(),
            Self::Dense(matrix) => matrix.len(),
            Self::Sparse(list) => list.len(),
        }
    }

    /// Whether there are no points.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The coordinates, if there are any.
    pub fn points(self) -> Option<Points<'a>> {
        match self {
            Self::Points(points) => Some(points),
            Self::Dense(_) | Self::Sparse(_) => None,
        }
    }
}

impl<'a> From<Points<'a>> for Input<'a> {
    fn from(points: Points<'a>) -> Self {
        Self::Points(points)
    }
}

impl<'a> From<&'a PointBuf> for Input<'a> {
    fn from(points: &'a PointBuf) -> Self {
        Self::Points(points.view())
    }
}

impl<'a> From<DenseDistances<'a>> for Input<'a> {
    fn from(matrix: DenseDistances<'a>) -> Self {
        Self::Dense(matrix)
    }
}

impl<'a> From<&'a SparseDistances> for Input<'a> {
    fn from(list: &'a SparseDistances) -> Self {
        Self::Sparse(list)
    }
}
