use super::profile::Columns;
use super::{Constraint, Profile, Radar};
use crate::Error;
use crate::error::check_threshold;

/// A constraint made of rules over columns: siblings conflict if they break any of them.
///
/// [`Radar::frame`] makes one too.
#[derive(Clone, Debug)]
pub struct Agreement<'a> {
    columns: Columns<'a>,
    rules: Vec<Rule>,
}

/// A rule, with the numbers of its columns.
#[derive(Clone, Copy, Debug)]
enum Rule {
    MaxGap { values: usize, gap: f64 },
    SameMode { categories: usize },
    Radar { thresholds: Radar, values: [usize; 3], motion: usize },
}

impl<'a> Agreement<'a> {
    /// No rules yet, for this many rows.
    pub fn new(rows: usize) -> Self {
        Self { columns: Columns::new(rows), rules: Vec::new() }
    }

    /// Siblings conflict if their means of `values` are more than `gap` apart.
    pub fn max_gap(mut self, values: &'a [f64], gap: f64) -> Result<Self, Error> {
        check_threshold("the greatest gap", gap)?;
        let values = self.columns.push_numbers("values", values)?;
        self.rules.push(Rule::MaxGap { values, gap });
        Ok(self)
    }

    /// Siblings conflict if their most frequent `categories` differ. The smallest wins a tie.
    pub fn same_mode(mut self, categories: &'a [i64]) -> Result<Self, Error> {
        let categories = self.columns.push_categories("categories", categories)?;
        self.rules.push(Rule::SameMode { categories });
        Ok(self)
    }

    pub(super) fn radar(
        mut self,
        thresholds: Radar,
        x: &'a [f64],
        y: &'a [f64],
        velocity: &'a [f64],
        motion: &'a [i64],
    ) -> Result<Self, Error> {
        thresholds.check()?;
        let values = [
            self.columns.push_numbers("x", x)?,
            self.columns.push_numbers("y", y)?,
            self.columns.push_numbers("velocities", velocity)?,
        ];
        let motion = self.columns.push_categories("motion codes", motion)?;
        self.rules.push(Rule::Radar { thresholds, values, motion });
        Ok(self)
    }

    fn disagree<'p>(&self, siblings: impl Iterator<Item = &'p Profile> + Clone) -> bool {
        let gap_in = |column| self.columns.gap(column, siblings.clone());
        let mode_in = |column| self.columns.shared_mode(column, siblings.clone());
        self.rules.iter().any(|&rule| match rule {
            Rule::MaxGap { values, gap } => gap_in(values) > gap,
            Rule::SameMode { categories } => mode_in(categories).is_none(),
            Rule::Radar { thresholds, values, motion } => {
                mode_in(motion).is_none_or(|code| thresholds.is_exceeded(code, values.map(gap_in)))
            }
        })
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
