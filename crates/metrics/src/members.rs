use std::ops::Range;

use crate::groups::Groups;

/// The rows of each group, laid end to end. An index into that layout is called a *slot*.
pub(crate) struct Members {
    rows: Vec<u32>,
    /// The first slot of each group, then the number of slots. No group is empty.
    starts: Vec<usize>,
}

impl Members {
    /// Sorts ascending `rows` into their groups, leaving out those that were dropped.
    pub(crate) fn new(groups: &Groups, rows: impl Iterator<Item = u32>) -> Self {
        let group = |row: &u32| groups.of_row()[*row as usize];
        let mut rows: Vec<u32> = rows.filter(|row| group(row) != Groups::DROPPED).collect();
        rows.sort_by_key(group);
        Self::from_groups(rows.chunk_by(|a, b| group(a) == group(b)))
    }

    pub(crate) fn from_groups<'a>(groups: impl Iterator<Item = &'a [u32]>) -> Self {
        let (mut rows, mut starts) = (Vec::new(), vec![0]);
        for group in groups {
            rows.extend_from_slice(group);
            starts.push(rows.len());
        }
        Self { rows, starts }
    }

    /// The row in each slot.
    pub(crate) fn rows(&self) -> &[u32] {
        &self.rows
    }

    pub(crate) fn group_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there are two groups to tell apart, and one of them has an inside to measure.
    pub(crate) fn is_nontrivial(&self) -> bool {
        (2..self.rows.len()).contains(&self.group_count())
    }

    /// The rows of each group.
    pub(crate) fn groups(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.group_count()).map(|group| &self.rows[self.slots(group)])
    }

    #[inline]
    pub(crate) fn slots(&self, group: usize) -> Range<usize> {
        self.starts[group]..self.starts[group + 1]
    }

    #[inline]
    pub(crate) fn group_at(&self, slot: usize) -> usize {
        self.starts.partition_point(|&start| start <= slot) - 1
    }

    /// The groups that `slots` touches, each with its part of them.
    #[inline]
    pub(crate) fn split(&self, slots: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
        (self.group_at(slots.start)..=self.group_at(slots.end - 1)).map(move |group| {
            let whole = self.slots(group);
            (group, whole.start.max(slots.start)..whole.end.min(slots.end))
        })
    }
}
