use spatial::Index;
use spatial::search::{Mask, Radii};
use types::{Cancelled, Labels, Monitor};

use crate::weights::Weights;
use crate::{Border, components, core_points, labelling};

/// What DBSCAN made of each row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Fit {
    pub(crate) labels: Labels,
    pub(crate) core_mask: Vec<bool>,
}

impl Fit {
    /// Each row's cluster, or -1 for noise.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Whether each row is a core point.
    pub fn core_mask(&self) -> &[bool] {
        &self.core_mask
    }

    /// The labels and the core mask.
    pub fn into_parts(self) -> (Labels, Vec<bool>) {
        (self.labels, self.core_mask)
    }
}

/// What every stage of one fit needs.
pub(crate) struct Job<'a> {
    pub(crate) index: &'a Index<'a>,
    /// The reduced form of `eps`, in every lane.
    pub(crate) radii: Radii,
    pub(crate) weights: &'a Weights,
    pub(crate) monitor: &'a Monitor,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        index: &'a Index<'a>,
        reduced_eps: f64,
        weights: &'a Weights,
        monitor: &'a Monitor,
    ) -> Self {
        Self { index, radii: [reduced_eps; Mask::LANES], weights, monitor }
    }
}

pub(crate) fn run(job: Job<'_>, border: Border) -> Result<Fit, Cancelled> {
    let (point_types, sets) = core_points::find(&job)?;
    log::debug!(
        "{} points are core",
        point_types.iter().map(|point_types| point_types.core.len()).sum::<usize>()
    );
    components::join(&job, &point_types, &sets)?;
    labelling::label(&job, &point_types, &sets, border)
}
