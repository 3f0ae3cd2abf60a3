//! Data sets of every size and dimension, whose other parameters are drawn at random.

use anyhow::Result;
use gen_core::Random;
use pipeline::{Data, Suite};
use types::Monitor;

const SIZES: [usize; 5] = [1000, 3000, 10_000, 30_000, 100_000];
const DIMENSIONS: [usize; 6] = [2, 3, 5, 10, 20, 50];

/// One round has each size in each dimension.
pub(super) const ROUND: usize = SIZES.len() * DIMENSIONS.len();

pub(super) struct Recipe {
    pub(super) generator: &'static str,
    pub(super) n: usize,
    pub(super) dim: usize,
    /// The other keys of a suite's `[[dataset]]`.
    keys: String,
}

impl Recipe {
    /// Set `number` of the series that `seed` names. Half of the sets are DENSIRED's.
    pub(super) fn new(seed: u64, number: usize) -> Self {
        let (size, dimension) = (number % SIZES.len(), number / SIZES.len() % DIMENSIONS.len());
        let mut random = Random::spawn(seed, number as u32);
        let (generator, keys) = match (size + dimension + number / ROUND) % 4 {
            1 => ("seed-spreader", spreader(&mut random)),
            3 => ("clusgen", clusgen(&mut random)),
            _ => ("densired", densired(&mut random)),
        };
        let keys = format!("{keys}, seed = {}", random.index(1 << 30));
        Self { generator, n: SIZES[size], dim: DIMENSIONS[dimension], keys }
    }

    pub(super) fn generate(&self) -> Result<Data> {
        let Self { generator, n, dim, keys } = self;
        let text =
            format!("dataset = [{{ generator = '{generator}', n = {n}, dim = {dim}, {keys} }}]");
        Ok(Suite::parse(&text, generator)?.sources()[0].load(&Monitor::new())?)
    }
}

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.index(choices.len())]
}

fn densired(random: &mut Random) -> String {
    let clusters = 2 + random.index(11);
    let cores = clusters * pick(random, &[3, 5, 10, 20]);
    let densities = pick(random, &["1", "'random'"]);
    let momentum = pick(random, &[0.0, 0.5, 0.8]);
    let step = pick(random, &[1.0, 1.0, 1.5]);
    let noise = pick(random, &[0.0, 0.02, 0.05, 0.1, 0.2]);
    // A Gaussian reaches well beyond its core's radius.
    let (distribution, apart) =
        pick(random, &[("uniform", 1.1), ("uniform", 1.5), ("paper", 1.1), ("gaussian", 3.0)]);
    format!(
        "clunum = {clusters}, core_num = {cores}, dens_factors = {densities}, \
         momentum = {momentum}, step = {step}, ratio_noise = {noise}, min_ratio = 0.02, \
         distribution = '{distribution}', min_dist = {apart}, domain_size = 40"
    )
}

fn spreader(random: &mut Random) -> String {
    let jumps = pick(random, &[6, 10, 20]);
    let varied = pick(random, &[false, true]);
    let noise = pick(random, &[0.001, 0.02, 0.1]);
    format!("restart_chance_mult = {jumps}, var_density = {varied}, ratio_noise = {noise}")
}

fn clusgen(random: &mut Random) -> String {
    let clusters = 2 + random.index(9);
    let level = 1 + random.index(3);
    let outliers = pick(random, &[0.0, 0.05, 0.2]);
    let truncate = pick(random, &[false, true]);
    format!(
        "clusters = {clusters}, density_level = {level}, outliers = {outliers}, \
         truncate = {truncate}"
    )
}
