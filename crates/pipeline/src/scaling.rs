use embed::PrepareError;
use serde::{Deserialize, Serialize};
use types::{PointBuf, Points};

use crate::Error;

/// [`embed::Scaling`], with this crate's [`Error`].
///
/// ```
/// let points = types::Points::new(&[1.0, 7.0, 5.0, 7.0], 2)?;
/// let scaling = pipeline::Scaling::of(points);
/// assert!(scaling.apply(points)?.view().values().iter().eq([-1.0, 0.0, 1.0, 0.0]));
///
/// let refused = scaling.apply(types::Points::new(&[1.0], 1)?);
/// assert!(matches!(refused, Err(pipeline::Error::Dimensions { found: 1, expected: 2 })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(transparent)]
pub struct Scaling(embed::Scaling);

impl Scaling {
    /// The scaling that standardises `points`.
    pub fn of(points: Points<'_>) -> Self {
        Self(embed::Scaling::of(points))
    }

    /// The mean of each axis.
    pub fn means(&self) -> &[f64] {
        self.0.means()
    }

    /// The population standard deviation of each axis, or 1 where it is constant.
    pub fn scales(&self) -> &[f64] {
        self.0.scales()
    }

    /// A scaled copy of `points`, in their own precision.
    pub fn apply(&self, points: Points<'_>) -> Result<PointBuf, Error> {
        self.0.apply(points).map_err(|error| match error {
            PrepareError::Dimensions { found, expected } => Error::Dimensions { found, expected },
            PrepareError::Input(error) => Error::Input(error),
            other => unreachable!("scaling has no such error: {other}"),
        })
    }
}
