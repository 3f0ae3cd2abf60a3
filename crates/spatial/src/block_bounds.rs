use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// For each pair of blocks that has been compared in full, a lower bound on its distances.
///
/// That spares the search from the other block, and most later searches. A bound only skips pairs
/// beyond the radius, so it does not matter to a result when a thread learns of it.
pub(crate) struct BlockBounds(Vec<AtomicU32>);

impl BlockBounds {
    /// Fails if that takes more than `max_len` numbers.
    pub(crate) fn new(blocks: usize, max_len: usize) -> Option<Self> {
        let len = blocks.checked_mul(blocks + 1)? / 2;
        (len <= max_len).then(|| Self((0..len).map(|_| AtomicU32::new(0)).collect()))
    }

    /// Zero until it is known.
    pub(crate) fn get(&self, a: usize, b: usize) -> f32 {
        f32::from_bits(self.entry(a, b).load(Relaxed))
    }

    pub(crate) fn raise(&self, a: usize, b: usize, bound: f32) {
        // Positive numbers order as their bits do.
        if bound > 0.0 {
            self.entry(a, b).fetch_max(bound.to_bits(), Relaxed);
        }
    }

    fn entry(&self, a: usize, b: usize) -> &AtomicU32 {
        let (low, high) = (a.min(b), a.max(b));
        &self.0[high * (high + 1) / 2 + low]
    }
}
