use std::collections::HashMap;

use types::Labels;

use crate::Noise;

/// A labelling under a noise policy, with its groups numbered from 0 by their lowest rows. So no
/// score depends, even in its rounding, on the numbers that the labels came with.
#[derive(Clone, Debug)]
pub(crate) struct Groups {
    of_row: Vec<u32>,
    len: usize,
}

impl Groups {
    /// The group of a row that is left out.
    pub(crate) const DROPPED: u32 = u32::MAX;

    pub(crate) fn new(labels: &[i32], noise: Noise) -> Self {
        const UNSEEN: u32 = u32::MAX;
        // Labels from -1 up to the number of rows, which is nearly all of them, need no hashing.
        let mut small = vec![UNSEEN; labels.len() + 1];
        let mut other = HashMap::new();
        let mut len = 0;
        let group = |&label: &i32| {
            let mut alone = UNSEEN;
            let group = match (label, noise) {
                (Labels::NOISE, Noise::Drop) => return Self::DROPPED,
                (Labels::NOISE, Noise::Singletons) => &mut alone,
                _ => match small.get_mut(label.wrapping_add(1) as u32 as usize) {
                    Some(group) => group,
                    None => other.entry(label).or_insert(UNSEEN),
                },
            };
            if *group == UNSEEN {
                *group = len as u32;
                len += 1;
            }
            *group
        };
        Self { of_row: labels.iter().map(group).collect(), len }
    }

    /// The number of groups.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn of_row(&self) -> &[u32] {
        &self.of_row
    }
}
