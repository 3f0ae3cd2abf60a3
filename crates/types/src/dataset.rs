use crate::{InputError, Labels, PointBuf, Points};

/// Points with their true labels, as a generator makes them.
#[derive(Clone, Debug, PartialEq)]
pub struct Dataset {
    points: PointBuf,
    labels: Labels,
}

impl Dataset {
    /// Pairs points with one label each.
    pub fn new(points: PointBuf, labels: Labels) -> Result<Self, InputError> {
        let rows = points.view().len();
        if labels.len() != rows {
            return Err(InputError::LabelCount { labels: labels.len(), rows });
        }
        Ok(Self { points, labels })
    }

    /// The points.
    pub fn points(&self) -> Points<'_> {
        self.points.view()
    }

    /// The true label of each point.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Takes the data set apart.
    pub fn into_parts(self) -> (PointBuf, Labels) {
        (self.points, self.labels)
    }
}
