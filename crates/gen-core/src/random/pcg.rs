use std::array;

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

/// NumPy's `PCG64` bit generator.
#[derive(Clone, Debug)]
pub(crate) struct Pcg {
    bits: Pcg64,
    /// The unused half of the last word that was split for a 32-bit draw.
    spare_half: Option<u32>,
}

impl Pcg {
    pub(super) fn new(seed: u64, child: Option<u32>) -> Self {
        let words = seed_sequence(seed, child).map(u128::from);
        let join = |at: usize| {
            (words[at + 1] << 32 | words[at]) << 64 | words[at + 3] << 32 | words[at + 2]
        };
        Self { bits: Pcg64::new(join(0), join(4)), spare_half: None }
    }

    #[inline]
    pub(super) fn word(&mut self) -> u64 {
        self.bits.next_u64()
    }

    #[inline]
    pub(super) fn half_word(&mut self) -> u32 {
        self.spare_half.take().unwrap_or_else(|| {
            let word = self.word();
            self.spare_half = Some((word >> 32) as u32);
            word as u32
        })
    }

    #[inline]
    pub(super) fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Lemire's method, which divides only in the rare case that might be biased.
    #[inline]
    pub(super) fn below(&mut self, n: u32) -> u32 {
        loop {
            let product = u64::from(self.half_word()) * u64::from(n);
            let fraction = product as u32;
            if fraction >= n || fraction >= n.wrapping_neg() % n {
                return (product >> 32) as u32;
            }
        }
    }
}

/// The first eight words of NumPy's `SeedSequence`, which is Melissa O'Neill's `seed_seq_fe`.
fn seed_sequence(seed: u64, child: Option<u32>) -> [u32; 8] {
    fn hasher(mut key: u32, multiplier: u32) -> impl FnMut(u32) -> u32 {
        move |value| {
            let keyed = value ^ key;
            key = key.wrapping_mul(multiplier);
            fold(keyed.wrapping_mul(key))
        }
    }
    fn mix(a: u32, b: u32) -> u32 {
        fold(a.wrapping_mul(0xca01_f9dd).wrapping_sub(b.wrapping_mul(0x4973_f715)))
    }
    fn fold(value: u32) -> u32 {
        value ^ value >> 16
    }

    let mut hash = hasher(0x43b0_d7e5, 0x931e_8875);
    let mut pool = [seed as u32, (seed >> 32) as u32, 0, 0].map(&mut hash);
    for from in 0..pool.len() {
        for to in (0..pool.len()).filter(|&to| to != from) {
            pool[to] = mix(pool[to], hash(pool[from]));
        }
    }
    if let Some(child) = child {
        pool = pool.map(|word| mix(word, hash(child)));
    }
    let mut hash = hasher(0x8b51_f9dd, 0x58f3_8ded);
    array::from_fn(|at| hash(pool[at % pool.len()]))
}
