//! A counting sort.

/// The numbers that have each key, in rising order.
pub(super) struct Buckets {
    starts: Vec<usize>,
    members: Vec<u32>,
}

impl Buckets {
    /// `keys` has a key below `count` for each number from 0.
    pub(super) fn new(keys: &[u32], count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        keys.iter().for_each(|&key| starts[key as usize] += 1);
        (0..count).for_each(|key| starts[key + 1] += starts[key]);
        let mut members = vec![0; keys.len()];
        for (number, &key) in keys.iter().enumerate().rev() {
            starts[key as usize] -= 1;
            members[starts[key as usize]] = number as u32;
        }
        Self { starts, members }
    }

    pub(super) fn of(&self, key: usize) -> &[u32] {
        &self.members[self.starts[key]..self.starts[key + 1]]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.starts.len() - 1).map(|key| self.of(key))
    }
}
