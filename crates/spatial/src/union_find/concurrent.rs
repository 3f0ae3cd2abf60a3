use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// Disjoint sets that many threads may unite at once, without locks.
///
/// A parent is never higher than its child, so there can be no cycle, and a set's root ends up as
/// its lowest member whatever the timing. Relaxed ordering is enough: a stale parent is still an
/// ancestor, and a root is only ever replaced by compare-and-swap.
pub struct ConcurrentUnionFind {
    parents: Vec<AtomicU32>,
}

impl ConcurrentUnionFind {
    /// No member's parent may be higher than itself.
    pub fn new(parents: Vec<u32>) -> Self {
        Self { parents: parents.into_iter().map(AtomicU32::new).collect() }
    }

    /// The lowest member of a set, once all unions are done.
    #[inline]
    pub fn find(&self, mut member: u32) -> u32 {
        loop {
            let parent = self.parents[member as usize].load(Relaxed);
            let grandparent = self.parents[parent as usize].load(Relaxed);
            if grandparent == parent {
                return parent;
            }
            self.parents[member as usize].store(grandparent, Relaxed);
            member = grandparent;
        }
    }

    /// Unites the sets of two members, and returns whether they were apart.
    #[inline]
    pub fn union(&self, mut a: u32, mut b: u32) -> bool {
        loop {
            (a, b) = (self.find(a), self.find(b));
            let (low, high) = (a.min(b), a.max(b));
            let parent = &self.parents[high as usize];
            if a == b || parent.compare_exchange(high, low, Relaxed, Relaxed).is_ok() {
                return a != b;
            }
        }
    }
}
