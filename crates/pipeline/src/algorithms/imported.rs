use types::Labels;

use super::{Algorithm, Profile};
use crate::engine::{Halt, Key, Parameter, Work};
use crate::{Error, Grid};

/// Labels that another tool made for one data set. They pass as an algorithm without parameters, so
/// that they are scored, stored and ranked like any other.
#[derive(Debug)]
pub(crate) struct Imported {
    pub(crate) tool: String,
    pub(crate) labels: Labels,
    /// The tool's own time, if the user gave it.
    pub(crate) seconds: Option<f64>,
}

impl Algorithm for Imported {
    fn name(&self) -> &str {
        &self.tool
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[]
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), Halt> {
        work.fit_each(|_| Ok(self.labels.clone()))
    }

    fn suggest(&self, grid: Grid, _: &Profile) -> Result<Grid, Error> {
        Ok(grid)
    }

    fn identity(&self) -> String {
        let labels = Key::default().and_numbers(&self.labels, i32::to_le_bytes);
        format!("imported {labels} {}", self.seconds.unwrap_or(f64::NAN))
    }

    fn reported_seconds(&self, _: f64) -> Option<f64> {
        self.seconds
    }
}
