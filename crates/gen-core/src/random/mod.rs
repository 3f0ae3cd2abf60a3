//! Random numbers that equal NumPy's, draw for draw.

mod legacy;
mod pcg;
mod ziggurat;

use std::collections::HashSet;

pub(crate) use legacy::Legacy;
use pcg::Pcg;

/// A random source that gives the same numbers as NumPy's for the same seed, on every platform.
///
/// ```
/// // numpy.random.default_rng(42).random()
/// assert_eq!(gen_core::Random::new(42).unit(), 0.7739560485559633);
/// ```
#[derive(Clone, Debug)]
pub struct Random(pub(crate) Engine);

#[derive(Clone, Debug)]
pub(crate) enum Engine {
    Pcg(Pcg),
    Legacy(Box<Legacy>),
}

impl Random {
    /// NumPy's `Generator(PCG64(seed))`.
    pub fn new(seed: u64) -> Self {
        Self(Engine::Pcg(Pcg::new(seed, None)))
    }

    /// One of many independent sources for a seed: NumPy's
    /// `Generator(PCG64(SeedSequence(seed, spawn_key=[child])))`.
    pub fn spawn(seed: u64, child: u32) -> Self {
        Self(Engine::Pcg(Pcg::new(seed, Some(child))))
    }

    /// NumPy's legacy `RandomState(seed)`.
    pub fn legacy(seed: u32) -> Self {
        Self(Engine::Legacy(Box::new(Legacy::new(seed))))
    }

    /// A uniform number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        match &mut self.0 {
            Engine::Pcg(pcg) => pcg.unit(),
            Engine::Legacy(legacy) => legacy.unit(),
        }
    }

    /// A standard normal number.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        match &mut self.0 {
            Engine::Pcg(pcg) => ziggurat::normal(pcg),
            Engine::Legacy(legacy) => legacy.normal(),
        }
    }

    /// A uniform whole number below `n`. Panics unless `n` is from 1 to `u32::MAX`.
    #[inline]
    pub fn index(&mut self, n: usize) -> usize {
        let n = u32::try_from(n).ok().filter(|&n| n > 0).expect("n is from 1 to u32::MAX");
        match &mut self.0 {
            _ if n == 1 => 0,
            Engine::Pcg(pcg) => pcg.below(n) as usize,
            Engine::Legacy(legacy) => masked(n - 1, || legacy.word()) as usize,
        }
    }

    /// `k` different whole numbers below `n`, in random order: NumPy's
    /// `choice(n, k, replace=False)`. Panics if `k` is above `n`, or `n` above `u32::MAX`.
    pub fn distinct(&mut self, n: usize, k: usize) -> Vec<usize> {
        assert!(k <= n, "cannot choose {k} of {n}");
        match self.0 {
            Engine::Legacy(_) => self.permutation(n)[..k].to_vec(),
            Engine::Pcg(_) if n > 10_000 && k > n / 50 => {
                self.shuffle_from(n - k, (0..n).collect()).split_off(n - k)
            }
            Engine::Pcg(_) => {
                // Floyd's sampling.
                let mut taken = HashSet::with_capacity(k);
                let choose = |last| {
                    let drawn = self.index(last + 1);
                    let chosen = if taken.contains(&drawn) { last } else { drawn };
                    taken.insert(chosen);
                    chosen
                };
                let chosen = (n - k..n).map(choose).collect();
                self.shuffle_from(1, chosen)
            }
        }
    }

    /// The whole numbers below `n` in random order: NumPy's `permutation(n)`. Panics if `n` is above
    /// `u32::MAX`.
    ///
    /// ```
    /// assert_eq!(gen_core::Random::new(42).permutation(10), [5, 6, 0, 7, 3, 2, 4, 9, 1, 8]);
    /// ```
    pub fn permutation(&mut self, n: usize) -> Vec<usize> {
        let count = u32::try_from(n).expect("n is at most u32::MAX");
        let mut items: Vec<usize> = (0..n).collect();
        for at in (1..count).rev() {
            let other = masked(at, || match &mut self.0 {
                Engine::Pcg(pcg) => pcg.half_word(),
                Engine::Legacy(legacy) => legacy.word(),
            });
            items.swap(at as usize, other as usize);
        }
        items
    }

    /// The Fisher-Yates shuffle, from the last item down to item `first`.
    fn shuffle_from(&mut self, first: usize, mut items: Vec<usize>) -> Vec<usize> {
        for at in (first..items.len()).rev() {
            items.swap(at, self.index(at + 1));
        }
        items
    }

    /// Splits off the draws that `skip` makes: the source returned will make them, and this one
    /// goes on after them. That reads two stretches of one sequence side by side, with no buffer.
    pub(crate) fn split_off(&mut self, skip: impl FnOnce(&mut Self)) -> Self {
        let behind = self.clone();
        skip(self);
        behind
    }
}

/// A uniform number from 0 to `most`, which is at least 1, by masking words and rejecting.
#[inline]
fn masked(most: u32, mut word: impl FnMut() -> u32) -> u32 {
    let mask = u32::MAX >> most.leading_zeros();
    loop {
        let drawn = word() & mask;
        if drawn <= most {
            return drawn;
        }
    }
}
