use std::ops::RangeInclusive;

use crate::Error;

/// Which of a tree's clusters become labels. A point takes the largest one that is allowed.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[must_use]
pub struct Selection {
    min_size: Option<f64>,
    max_size: Option<f64>,
    pub(crate) exclude: Vec<usize>,
    pub(crate) edge: Option<usize>,
    pub(crate) fix_outliers: bool,
}

impl Selection {
    /// The defaults: every cluster from √n to just over half of the n points.
    pub fn new() -> Self {
        Self::default()
    }

    /// The smallest cluster: a number of points, or below 1 a share of them. More points than
    /// there are means no limit.
    pub fn min_size(self, size: f64) -> Self {
        Self { min_size: Some(size), ..self }
    }

    /// The largest cluster: a number of points, or up to 1 a share of them, plus one point. A limit
    /// that comes to a single point means none.
    pub fn max_size(self, size: f64) -> Self {
        Self { max_size: Some(size), ..self }
    }

    /// Both [`min_size`](Self::min_size) and [`max_size`](Self::max_size). `(1.0, 1.0)` allows all.
    pub fn size_range(self, low: f64, high: f64) -> Self {
        self.min_size(low).max_size(high)
    }

    /// Breaks clusters up into those inside them. They go by their
    /// [node numbers](crate::Clustering::nodes), which stay the same from one labelling to the next.
    pub fn exclude(mut self, nodes: impl IntoIterator<Item = usize>) -> Self {
        self.exclude.extend(nodes);
        self
    }

    /// Stops each point's climb through the tree below the first edge that is heavier than edge
    /// `number`, by more than one part in 10,000.
    pub fn edge(self, number: usize) -> Self {
        Self { edge: Some(number), ..self }
    }

    /// Whether noise takes the label of the first cluster that the tree joins it to.
    pub fn fix_outliers(self, fix_outliers: bool) -> Self {
        Self { fix_outliers, ..self }
    }

    /// The sizes, in points, that are allowed among `len` points.
    pub fn sizes(&self, len: usize) -> Result<RangeInclusive<usize>, Error> {
        let mut limits = self.min_size.into_iter().chain(self.max_size);
        if let Some(limit) = limits.find(|limit| limit.is_nan() || *limit < 0.0) {
            return Err(Error::SizeLimit { limit });
        }
        let points = len as f64;
        let low = match self.min_size {
            None => len.isqrt(),
            Some(share @ ..1.0) => (share * points) as usize,
            Some(count) => count as usize,
        };
        let high = match self.max_size {
            None => len / 2 + 1,
            Some(share @ ..=1.0) => (share * points + 1.0) as usize,
            Some(count) => count as usize,
        };
        let (low, high) = (if low > len { 0 } else { low }, if high == 1 { len + 1 } else { high });
        if low > high && self.min_size.and(self.max_size).is_some() {
            return Err(Error::EmptySizeRange { low, high });
        }
        Ok(low..=high)
    }
}
