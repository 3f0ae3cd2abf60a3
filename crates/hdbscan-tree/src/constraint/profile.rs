//! The means and most frequent categories that the built-in constraints compare.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::error::check_length;
use crate::{Error, sum};

/// Attributes of the rows, by column.
#[derive(Clone, Debug)]
pub(super) struct Columns<'a> {
    rows: usize,
    numbers: Vec<Numbers<'a>>,
    categories: Vec<&'a [i64]>,
}

/// A column that is summed in fixed point, where the order of the terms does not matter.
#[derive(Clone, Debug)]
struct Numbers<'a> {
    values: &'a [f64],
    /// A power of two above half of every value's size.
    unit: f64,
}

/// The steps in a unit. This leaves an `i128` room for the sum of 2³¹ rows.
const STEPS: f64 = (1_u128 << 94) as f64;

impl<'a> Columns<'a> {
    pub(super) fn new(rows: usize) -> Self {
        Self { rows, numbers: Vec::new(), categories: Vec::new() }
    }

    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    /// Adds a column, and returns its place among those of numbers.
    pub(super) fn push_numbers(
        &mut self,
        what: &'static str,
        values: &'a [f64],
    ) -> Result<usize, Error> {
        check_length(what, values.len(), self.rows)?;
        if let Some(row) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::Attribute { row, value: values[row] });
        }
        let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        self.numbers.push(Numbers { values, unit: sum::power_of_two_below(largest) });
        Ok(self.numbers.len() - 1)
    }

    /// Adds a column, and returns its place among those of categories.
    pub(super) fn push_categories(
        &mut self,
        what: &'static str,
        codes: &'a [i64],
    ) -> Result<usize, Error> {
        check_length(what, codes.len(), self.rows)?;
        self.categories.push(codes);
        Ok(self.categories.len() - 1)
    }

    pub(super) fn profile(&self, row: usize) -> Profile {
        let fixed = |column: &Numbers| (column.values[row] / column.unit * STEPS) as i128;
        Profile {
            count: 1,
            sums: self.numbers.iter().map(fixed).collect(),
            categories: self
                .categories
                .iter()
                .map(|codes| CategoryCounts::new(codes[row]))
                .collect(),
        }
    }

    /// The greatest gap between the siblings' means in one column of numbers.
    pub(super) fn gap<'p>(
        &self,
        column: usize,
        siblings: impl Iterator<Item = &'p Profile>,
    ) -> f64 {
        let unit = self.numbers[column].unit;
        let means = siblings.map(|of| of.sums[column] as f64 / of.count as f64 / STEPS * unit);
        let (low, high) = means.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), mean| {
            (low.min(mean), high.max(mean))
        });
        high - low
    }

    /// The most frequent code in one column of categories, if all the siblings have the same.
    pub(super) fn shared_mode<'p>(
        &self,
        column: usize,
        siblings: impl Iterator<Item = &'p Profile>,
    ) -> Option<i64> {
        let mut modes = siblings.map(|of| of.categories[column].mode());
        modes.next().filter(|&first| modes.all(|mode| mode == first))
    }
}

/// The summary of a cluster under an [`Agreement`](super::Agreement).
#[derive(Clone, Debug)]
pub struct Profile {
    count: usize,
    sums: Vec<i128>,
    categories: Vec<CategoryCounts>,
}

impl Profile {
    pub(super) fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.sums.iter_mut().zip(other.sums).for_each(|(sum, other)| *sum += other);
        self.categories
            .iter_mut()
            .zip(other.categories)
            .for_each(|(counts, other)| counts.merge(other));
    }
}

#[derive(Clone, Debug)]
struct CategoryCounts {
    counts: BTreeMap<i64, usize>,
    /// The greatest count, and the smallest code that has it.
    most_frequent: (usize, Reverse<i64>),
}

impl CategoryCounts {
    fn new(code: i64) -> Self {
        Self { counts: BTreeMap::from([(code, 1)]), most_frequent: (1, Reverse(code)) }
    }

    fn mode(&self) -> i64 {
        self.most_frequent.1.0
    }

    fn merge(&mut self, mut other: Self) {
        // Merging the smaller into the larger keeps deep trees near linear.
        if other.counts.len() > self.counts.len() {
            std::mem::swap(self, &mut other);
        }
        for (code, count) in other.counts {
            let total = self.counts.entry(code).or_insert(0);
            *total += count;
            self.most_frequent = self.most_frequent.max((*total, Reverse(code)));
        }
    }
}
