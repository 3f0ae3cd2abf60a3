//! The mutual information that two labellings of given group sizes share by chance.

use rayon::prelude::*;

/// Overlaps this much less likely than the likeliest cannot change an `f64` sum.
const NEGLIGIBLE: f64 = 1e-22;

/// The mean over all shuffles of the rows. Groups of equal size contribute alike, and `rows` rows
/// have at most √(2 `rows`) distinct sizes, so a million singletons cost no more than one.
pub(crate) fn expected_mutual_information(classes: &[u64], clusters: &[u64], rows: u64) -> f64 {
    let clusters = tally(clusters);
    let of_class = |(class, classes): (u64, f64)| {
        let of_cell = |&(cluster, clusters): &(u64, f64)| {
            clusters * expected_cell(class as f64, cluster as f64, rows as f64)
        };
        classes * clusters.iter().map(of_cell).sum::<f64>()
    };
    let terms: Vec<f64> = tally(classes).into_par_iter().map(of_class).collect();
    terms.iter().sum()
}

/// Each size but 0, with the number of groups that have it.
fn tally(sizes: &[u64]) -> Vec<(u64, f64)> {
    let mut sizes: Vec<u64> = sizes.iter().copied().filter(|&size| size > 0).collect();
    sizes.sort_unstable();
    sizes.chunk_by(u64::eq).map(|run| (run[0], run.len() as f64)).collect()
}

/// The expected term of groups of `a` and `b` rows out of `n`, whose overlap is hypergeometric.
///
/// The probabilities are built outwards from the mode by their ratios and normalised at the end,
/// which avoids the cancellation between the huge logarithms of factorials.
fn expected_cell(a: f64, b: f64, n: f64) -> f64 {
    let term = |k: f64| if k == 0.0 { 0.0 } else { k / n * libm::log(n * k / (a * b)) };
    let next_over_this = |k: f64| (a - k) * (b - k) / ((k + 1.0) * (n - a - b + k + 1.0));
    let (least, most) = ((a + b - n).max(0.0), a.min(b));
    let mode = ((a + 1.0) * (b + 1.0) / (n + 2.0)).floor().clamp(least, most);

    let (mut mass, mut sum) = (1.0, term(mode));
    let (mut k, mut weight) = (mode, 1.0);
    while k < most && weight > NEGLIGIBLE {
        weight *= next_over_this(k);
        k += 1.0;
        mass += weight;
        sum += weight * term(k);
    }
    (k, weight) = (mode, 1.0);
    while k > least && weight > NEGLIGIBLE {
        k -= 1.0;
        weight /= next_over_this(k);
        mass += weight;
        sum += weight * term(k);
    }
    sum / mass
}
