use super::profile::Columns;
use super::{Constraint, Profile};
use crate::Error;
use crate::error::check_threshold;

/// A constraint made of rules over columns: siblings conflict if they break any of them.
#[derive(Clone, Debug)]
pub struct Agreement<'a> {
    columns: Columns<'a>,
    max_gaps: Vec<f64>,
    categories: usize,
}

impl<'a> Agreement<'a> {
    /// No rules yet, for this many rows.
    pub fn new(rows: usize) -> Self {
        Self { columns: Columns::new(rows), max_gaps: Vec::new(), categories: 0 }
    }

    /// Siblings conflict if their means of `values` are more than `gap` apart.
    pub fn max_gap(mut self, values: &'a [f64], gap: f64) -> Result<Self, Error> {
        check_threshold("the greatest gap", gap)?;
        self.columns.push_numbers("values", values)?;
        self.max_gaps.push(gap);
        Ok(self)
    }

    /// Siblings conflict if their most frequent `categories` differ. The smallest wins a tie.
    pub fn same_mode(mut self, categories: &'a [i64]) -> Result<Self, Error> {
        self.columns.push_categories("categories", categories)?;
        self.categories += 1;
        Ok(self)
    }

    fn disagree<'p>(&self, siblings: impl Iterator<Item = &'p Profile> + Clone) -> bool {
        let too_far = |(column, &gap)| self.columns.gap(column, siblings.clone()) > gap;
        let mixed = |column| self.columns.shared_mode(column, siblings.clone()).is_none();
        self.max_gaps.iter().enumerate().any(too_far) || (0..self.categories).any(mixed)
    }
}

impl Constraint for Agreement<'_> {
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
