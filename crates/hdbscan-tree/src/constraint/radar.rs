use super::profile::Columns;
use super::{Constraint, Profile};
use crate::Error;
use crate::error::check_threshold;

/// The thresholds at which two clusters of radar detections cannot be one vehicle.
///
/// Siblings conflict if their most frequent motion codes differ, or if their means are further
/// apart than a threshold. The defaults are Malzer and Baum's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[must_use]
pub struct Radar {
    max_along: f64,
    max_across: f64,
    max_velocity_gap: f64,
    forward_motion: i64,
}

impl Default for Radar {
    fn default() -> Self {
        Self { max_along: 15.0, max_across: 3.0, max_velocity_gap: 4.0, forward_motion: 0 }
    }
}

impl Radar {
    /// The default thresholds.
    pub fn new() -> Self {
        Self::default()
    }

    /// The greatest gap along the direction of travel. The default is 15 m.
    pub fn max_along(self, max_along: f64) -> Self {
        Self { max_along, ..self }
    }

    /// The greatest gap across the direction of travel. The default is 3 m.
    pub fn max_across(self, max_across: f64) -> Self {
        Self { max_across, ..self }
    }

    /// The greatest gap in velocity. The default is 4 m/s.
    pub fn max_velocity_gap(self, max_velocity_gap: f64) -> Self {
        Self { max_velocity_gap, ..self }
    }

    /// The motion code of travel along x. Any other means travel along y. The default is 0.
    pub fn forward_motion(self, forward_motion: i64) -> Self {
        Self { forward_motion, ..self }
    }

    /// Fails if a threshold is out of range.
    pub fn check(self) -> Result<(), Error> {
        check_threshold("max_along", self.max_along)?;
        check_threshold("max_across", self.max_across)?;
        check_threshold("max_velocity_gap", self.max_velocity_gap)
    }

    /// The constraint on one frame: each detection's position, velocity and motion code.
    pub fn frame<'a>(
        self,
        x: &'a [f64],
        y: &'a [f64],
        velocity: &'a [f64],
        motion: &'a [i64],
    ) -> Result<RadarFrame<'a>, Error> {
        self.check()?;
        let mut columns = Columns::new(x.len());
        columns.push_numbers("x", x)?;
        columns.push_numbers("y", y)?;
        columns.push_numbers("velocities", velocity)?;
        columns.push_categories("motion codes", motion)?;
        Ok(RadarFrame { thresholds: self, columns })
    }
}

/// The [`Radar`] constraint on the detections of one frame.
#[derive(Clone, Debug)]
pub struct RadarFrame<'a> {
    thresholds: Radar,
    columns: Columns<'a>,
}

impl RadarFrame<'_> {
    fn disagree<'p>(&self, siblings: impl Iterator<Item = &'p Profile> + Clone) -> bool {
        let Radar { max_along, max_across, max_velocity_gap, forward_motion } = self.thresholds;
        let Some(motion) = self.columns.shared_mode(0, siblings.clone()) else { return true };
        let [x, y, velocity] = [0, 1, 2].map(|column| self.columns.gap(column, siblings.clone()));
        let (along, across) = if motion == forward_motion { (x, y) } else { (y, x) };
        along > max_along || across > max_across || velocity > max_velocity_gap
    }
}

impl Constraint for RadarFrame<'_> {
    type Summary = Profile;

    fn rows(&self) -> usize {
        self.columns.rows()
    }

    fn summarise(&self, row: usize) -> Profile {
        self.columns.profile(row)
    }

    fn merge(&self, summary: &mut Profile, other: Profile) {
        summary.merge(other);
    }

    fn conflict(&self, a: &Profile, b: &Profile) -> bool {
        self.disagree([a, b].into_iter())
    }

    fn any_conflict(&self, siblings: &[Profile]) -> bool {
        siblings.len() > 1 && self.disagree(siblings.iter())
    }
}
