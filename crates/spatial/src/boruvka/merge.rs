//! Joins each component to the one that it chose.

use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::{NONE, numbers, shared};
use crate::MIN_TASK;
use crate::union_find::ConcurrentUnionFind;

/// Joins the components to their `choices`, and replaces one choice in each cycle by [`NONE`].
///
/// Ties can close cycles of any length, and all the edges of one weigh the same. Timing decides
/// which of its joins fails, so it is always the highest component whose choice is dropped.
pub(super) fn join(choices: &mut [u32]) -> ConcurrentUnionFind {
    let sets = ConcurrentUnionFind::new(numbers(choices.len()).collect());
    let choice = |component: u32| choices[component as usize];
    let highest_of_cycle = |start: u32| {
        let next = |&member: &u32| Some(choice(member)).filter(|&next| next != start);
        std::iter::successors(Some(start), next).fold(0, u32::max)
    };
    let closes_cycle = |&own: &u32| choice(own) != NONE && !sets.union(own, choice(own));
    let dropped: Vec<u32> =
        numbers(choices.len()).filter(closes_cycle).map(highest_of_cycle).collect();
    dropped.into_iter().for_each(|component| choices[component as usize] = NONE);
    sets
}

/// Numbers the sets of `count` old components from 0, and returns how many there are.
pub(super) fn renumber(sets: &ConcurrentUnionFind, count: usize, components: &mut [u32]) -> usize {
    let roots: Vec<u32> = numbers(count).filter(|&old| sets.find(old) == old).collect();
    let new_numbers = shared(count, NONE);
    (numbers(roots.len()).zip(&roots))
        .for_each(|(new, &root)| new_numbers[root as usize].store(new, Relaxed));
    (components.par_iter_mut().with_min_len(MIN_TASK))
        .for_each(|own| *own = new_numbers[sets.find(*own) as usize].load(Relaxed));
    roots.len()
}
