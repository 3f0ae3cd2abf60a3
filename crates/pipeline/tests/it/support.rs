//! Data and comparisons that several test modules use.

use gen_core::Densired;
use pipeline::{Data, Grid, Results};

/// Three winding clusters and some noise.
pub(crate) fn winding(seed: u64, n: usize, dim: usize) -> Data {
    let recipe = Densired::default().seed(seed).n(n).dim(dim).clunum(3).min_ratio(0.2);
    Data::labelled(format!("winding_{seed}"), recipe.ratio_noise(0.1).generate().unwrap())
}

pub(crate) fn grid(algorithm: &str, axes: &[(&str, &[f64])]) -> Grid {
    let axis =
        |grid: Grid, (name, values): &(&str, &[f64])| grid.axis(name, values.to_vec()).unwrap();
    axes.iter().fold(Grid::new(algorithm).unwrap(), axis)
}

/// All of each row but its time.
pub(crate) fn table(results: &Results) -> Vec<String> {
    let line = |row: &pipeline::Row| {
        let what = (row.data().name(), row.algorithm(), row.setting().to_string());
        format!("{:?}", (what, row.n_clusters(), row.noise_share(), row.scores(), row.failure()))
    };
    results.rows().iter().map(line).collect()
}
