use super::Agreement;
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
    ) -> Result<Agreement<'a>, Error> {
        Agreement::new(x.len()).radar(self, x, y, velocity, motion)
    }

    /// Whether siblings of one motion code are too far apart, by their gaps in x, y and velocity.
    pub(super) fn is_exceeded(self, motion: i64, [x, y, velocity]: [f64; 3]) -> bool {
        let (along, across) = if motion == self.forward_motion { (x, y) } else { (y, x) };
        along > self.max_along || across > self.max_across || velocity > self.max_velocity_gap
    }
}
