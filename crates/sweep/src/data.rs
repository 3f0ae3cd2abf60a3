use types::{Dataset, InputError, Labels, Metric, PointBuf, Points};

/// A named set of points to sweep over, with its metric and perhaps its true labels.
#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    name: String,
    points: PointBuf,
    truth: Option<Labels>,
    metric: Metric,
}

impl Data {
    /// Points without true labels, under the Euclidean metric.
    pub fn new(name: impl Into<String>, points: PointBuf) -> Self {
        Self { name: name.into(), points, truth: None, metric: Metric::Euclidean }
    }

    /// Points with the labels that their generator gave them.
    pub fn labelled(name: impl Into<String>, dataset: Dataset) -> Self {
        let (points, truth) = dataset.into_parts();
        Self { truth: Some(truth), ..Self::new(name, points) }
    }

    /// Adds the true label of each point.
    pub fn with_truth(self, truth: Labels) -> Result<Self, InputError> {
        self.check_labels(&truth)?;
        Ok(Self { truth: Some(truth), ..self })
    }

    /// Sets the metric that algorithms and scores use.
    #[must_use]
    pub fn with_metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// The name that tables and reports show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The points.
    pub fn points(&self) -> Points<'_> {
        self.points.view()
    }

    /// The true labels, if they are known.
    pub fn truth(&self) -> Option<&Labels> {
        self.truth.as_ref()
    }

    /// How distances are measured.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// Fails unless there is a label for each point.
    pub fn check_labels(&self, labels: &Labels) -> Result<(), InputError> {
        let (labels, rows) = (labels.len(), self.points().len());
        if labels == rows { Ok(()) } else { Err(InputError::LabelCount { labels, rows }) }
    }
}
