//! The table that a sweep makes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use types::{Labels, Monitor};

use crate::unit::Subject;
use crate::{Criterion, Data, Error, Setting, Store, work};

/// What became of one setting. This is also its form in the store.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    Ok(Measured),
    Failed(String),
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub(crate) struct Measured {
    pub(crate) n_clusters: usize,
    pub(crate) noise_share: f64,
    pub(crate) scores: Vec<Option<f64>>,
    pub(crate) seconds: Option<f64>,
    pub(crate) time_is_shared: bool,
}

/// One setting of one algorithm on one data set.
#[derive(Clone, Debug)]
pub struct Row {
    pub(crate) subject: Arc<Subject>,
    pub(crate) setting: Setting,
    pub(crate) outcome: Outcome,
    /// Only where there is no store to keep them in.
    pub(crate) labels: Option<Labels>,
}

impl Row {
    /// The data set.
    pub fn data(&self) -> &Data {
        &self.subject.data
    }

    /// The position of the data set among the sweep's, which tells apart two of one name.
    pub fn data_index(&self) -> usize {
        self.subject.data_index
    }

    /// The name of the algorithm, or of the tool that made the labels.
    pub fn algorithm(&self) -> &str {
        self.subject.algorithm.name()
    }

    /// The parameters, with the seed if the algorithm takes one.
    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// Why the setting failed, if it did.
    pub fn failure(&self) -> Option<&str> {
        match &self.outcome {
            Outcome::Ok(_) => None,
            Outcome::Failed(reason) => Some(reason),
        }
    }

    /// The number of clusters, noise aside; 0 if the setting failed.
    pub fn n_clusters(&self) -> usize {
        self.measured().map_or(0, |measured| measured.n_clusters)
    }

    /// The share of the points that are noise; 1 if the setting failed.
    pub fn noise_share(&self) -> f64 {
        self.measured().map_or(1.0, |measured| measured.noise_share)
    }

    /// A score for each of [`Results::criteria`], absent where it is undefined. Empty if the
    /// setting failed.
    pub fn scores(&self) -> &[Option<f64>] {
        self.measured().map_or(&[], |measured| &measured.scores)
    }

    /// The time that clustering took, scoring aside. Work done once for several settings is shared
    /// out evenly among them.
    pub fn seconds(&self) -> Option<f64> {
        self.measured()?.seconds
    }

    /// Whether [`Row::seconds`] holds a share of such work, so that a fit alone would take longer.
    pub fn time_is_shared(&self) -> bool {
        self.measured().is_some_and(|measured| measured.time_is_shared)
    }

    fn measured(&self) -> Option<&Measured> {
        match &self.outcome {
            Outcome::Ok(measured) => Some(measured),
            Outcome::Failed(_) => None,
        }
    }
}

/// The rows of a finished sweep.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) criteria: Vec<Criterion>,
    pub(crate) parameters: Vec<&'static str>,
    pub(crate) rows: Vec<Row>,
    pub(crate) reused: usize,
    pub(crate) missing: usize,
    pub(crate) store: Option<Store>,
    pub(crate) monitor: Monitor,
}

impl Results {
    /// What each row's scores are.
    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// The parameters that the sweep sets anywhere, in this shard or another.
    pub fn parameters(&self) -> &[&'static str] {
        &self.parameters
    }

    /// The rows by data set, algorithm and setting, each in the order given.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// How many rows came from the store.
    pub fn reused(&self) -> usize {
        self.reused
    }

    /// How many rows are left to other shards.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// The labels of a row. Unless they were kept, its setting is fitted again.
    ///
    /// Panics if there is no such row.
    pub fn labels(&self, row: usize) -> Result<Labels, Error> {
        let Row { subject, setting, labels, .. } = &self.rows[row];
        if let Some(labels) = labels {
            return Ok(labels.clone());
        }
        let Some(store) = &self.store else {
            return work::fit_alone(subject, setting, &self.monitor);
        };
        match store.labels(subject.key, setting)? {
            Some(labels) if subject.data.check_labels(&labels).is_ok() => Ok(labels),
            _ => {
                let labels = work::fit_alone(subject, setting, &self.monitor)?;
                store.add_labels(subject.key, setting, &labels)?;
                Ok(labels)
            }
        }
    }
}
