//! Partitions a slice in place, in parallel, and in the same way on any number of threads.

use rayon::prelude::*;

const CHUNK: usize = 1 << 15;

/// Up to this many items, one thread does it.
pub(crate) const LARGE: usize = 4 * CHUNK;

/// Moves the items that `goes_first` to the front, and returns their number.
#[inline]
pub(crate) fn partition<T: Copy + Send>(
    items: &mut [T],
    goes_first: impl Fn(T) -> bool + Sync,
) -> usize {
    if items.len() <= LARGE {
        return serially(items, goes_first);
    }
    let counts: Vec<usize> =
        items.par_chunks_mut(CHUNK).map(|chunk| serially(chunk, &goes_first)).collect();
    let middle: usize = counts.iter().sum();

    let (mut too_early, mut too_late) = (Vec::new(), Vec::new());
    for (number, (chunk, count)) in items.chunks_mut(CHUNK).zip(counts).enumerate() {
        let border = middle.saturating_sub(number * CHUNK).min(chunk.len());
        let misplaced = &mut chunk[border.min(count)..border.max(count)];
        if count < border { too_early.push(misplaced) } else { too_late.push(misplaced) }
    }
    let mut swaps = Vec::new();
    while let (Some(early), Some(late)) = (too_early.pop(), too_late.pop()) {
        let len = early.len().min(late.len());
        let ((early, more_early), (late, more_late)) =
            (early.split_at_mut(len), late.split_at_mut(len));
        swaps.push((early, late));
        too_early.extend(Some(more_early).filter(|more| !more.is_empty()));
        too_late.extend(Some(more_late).filter(|more| !more.is_empty()));
    }
    swaps.into_par_iter().for_each(|(early, late)| early.swap_with_slice(late));
    middle
}

#[inline]
fn serially<T: Copy>(items: &mut [T], goes_first: impl Fn(T) -> bool) -> usize {
    let mut middle = 0;
    for next in 0..items.len() {
        // Swapping every time is cheaper than a branch that cannot be predicted.
        let is_first = goes_first(items[next]);
        items.swap(middle, next);
        middle += usize::from(is_first);
    }
    middle
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_lost_or_left_on_the_wrong_side() {
        let len = 5 * CHUNK + 77;
        let tests: [fn(usize) -> bool; 5] = [
            |_| true,
            |_| false,
            |x| x % 3 == 0,
            |x| x > 2 * CHUNK + 5,
            |x| x * x % 1013 < x / 200,
        ];
        for goes_first in tests {
            let mut items = Vec::from_iter(0..len);
            let middle = partition(&mut items, goes_first);
            assert!(items.iter().enumerate().all(|(at, &x)| goes_first(x) == (at < middle)));
            items.sort_unstable();
            assert!(items.into_iter().eq(0..len));
        }
    }
}
