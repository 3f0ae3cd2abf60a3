//! Checks the fast algorithm against a plain one, and on cases that trip clustering tools up.

mod agreement;
mod hard_cases;
mod plain;
mod selections;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// `len` points around three centres that lie `gap` apart on every axis.
fn blobs(seed: u64, len: usize, dim: usize, gap: f64) -> Vec<f64> {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut bell = || (0..4).map(|_| random.random::<f64>()).sum::<f64>();
    (0..len * dim).map(|at| (at / dim % 3) as f64 * gap + bell()).collect()
}
