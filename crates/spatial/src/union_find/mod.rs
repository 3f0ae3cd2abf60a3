//! Disjoint sets, for one thread and for many.

mod concurrent;

pub use concurrent::ConcurrentUnionFind;

/// Disjoint sets of at most [`types::MAX_ROWS`] numbers, with union by size and path halving.
///
/// Which member becomes a root settles ties in DRUHG's connecting edges, so that rule must stay.
#[derive(Clone, Debug, Default)]
pub struct UnionFind {
    /// Each member's parent or, at a root, minus the size of the set. With one array, a union has
    /// no cache miss beyond those of finding the roots.
    links: Vec<i32>,
}

impl UnionFind {
    /// Each number below `len` in a set of its own.
    pub fn new(len: usize) -> Self {
        Self { links: vec![-1; len] }
    }

    /// Adds the next number in a set of its own, and returns it.
    #[inline]
    pub fn push(&mut self) -> usize {
        self.links.push(-1);
        self.links.len() - 1
    }

    /// The root of the set of `member`.
    #[inline]
    pub fn find(&mut self, mut member: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.links[member]) {
            let Ok(grandparent) = usize::try_from(self.links[parent]) else { return parent };
            self.links[member] = grandparent as i32;
            member = grandparent;
        }
        member
    }

    /// Unites the sets of two members, and returns the new root unless they were one set already.
    #[inline]
    pub fn union(&mut self, a: usize, b: usize) -> Option<usize> {
        let (a, b) = (self.find(a), self.find(b));
        (a != b).then(|| self.link(a, b))
    }

    /// Unites the sets of two different roots, and returns the new root.
    #[inline]
    pub fn link(&mut self, a: usize, b: usize) -> usize {
        let (large, small) = if self.size(a) < self.size(b) { (b, a) } else { (a, b) };
        self.links[large] += self.links[small];
        self.links[small] = large as i32;
        large
    }

    /// The number of members in the set of `root`.
    #[inline]
    pub fn size(&self, root: usize) -> usize {
        self.links[root].unsigned_abs() as usize
    }

    /// The root of each member.
    pub fn roots(&mut self) -> Vec<u32> {
        (0..self.links.len()).map(|member| self.find(member) as u32).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;

    #[test]
    fn both_kinds_agree_with_relabelling() {
        let mut rng = Pcg64::seed_from_u64(6);
        let (mut sets, mut lowest) = (UnionFind::new(50), Vec::from_iter(0..100));
        (50..100).for_each(|next| assert_eq!(sets.push(), next));
        let concurrent = ConcurrentUnionFind::new(lowest.clone());
        for _ in 0..150 {
            let (a, b) = (rng.random_range(0..100), rng.random_range(0..100));
            let (low, high) = (lowest[a].min(lowest[b]), lowest[a].max(lowest[b]));
            lowest.iter_mut().filter(|set| **set == high).for_each(|set| *set = low);
            assert_eq!(sets.union(a, b).is_some(), low != high);
            assert_eq!(concurrent.union(a as u32, b as u32), low != high);

            let root = sets.find(a);
            assert_eq!(sets.size(root), lowest.iter().filter(|&&set| set == low).count());
            assert_eq!(Vec::from_iter(sets.roots().iter().map(|&at| lowest[at as usize])), lowest);
            assert_eq!(Vec::from_iter((0..100).map(|member| concurrent.find(member))), lowest);
        }
    }
}
