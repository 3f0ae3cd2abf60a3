use types::Labels;

use crate::{Algorithm, FitError, Key, Parameter, Work};

/// Labels that another tool made for one data set. They pass as an algorithm without parameters, so
/// that they are scored, stored and ranked like any other.
#[derive(Debug)]
pub(crate) struct Imported {
    pub(crate) tool: String,
    pub(crate) labels: Labels,
}

impl Algorithm for Imported {
    fn name(&self) -> &str {
        &self.tool
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[]
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        work.fit_each(|_| Ok(self.labels.clone()))
    }

    fn configuration(&self) -> String {
        Key::default().and_numbers(&self.labels, i32::to_le_bytes).to_string()
    }
}
