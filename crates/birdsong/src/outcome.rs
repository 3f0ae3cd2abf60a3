use crate::{Error, Result};

/// What a stage did for one bird.
#[derive(Debug, Default)]
pub struct Outcome {
    written: usize,
    reused: usize,
    failures: Vec<Error>,
}

/// How one output came to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Made {
    Written,
    Reused,
}

impl Outcome {
    /// The number of the stage's files that were made anew, pictures aside.
    pub fn written(&self) -> usize {
        self.written
    }

    /// The number that were already up to date.
    pub fn reused(&self) -> usize {
        self.reused
    }

    /// The files and settings that failed. The others were done all the same.
    pub fn failures(&self) -> &[Error] {
        &self.failures
    }

    pub(crate) fn count(&mut self, made: Made) {
        match made {
            Made::Written => self.written += 1,
            Made::Reused => self.reused += 1,
        }
    }

    /// Takes the error out of a result, so that the work can go on without it.
    pub(crate) fn tolerate<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.failures.push(error)).ok()
    }

    /// Ends a stage that has nothing to work on: with the causes if there are any, else `error`.
    pub(crate) fn give_up(self, error: Error) -> Result<Self> {
        if self.failures.is_empty() { Err(error) } else { Ok(self) }
    }
}
