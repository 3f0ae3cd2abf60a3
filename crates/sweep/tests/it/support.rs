//! Data and comparisons that several test modules use.

use gen_core::Densired;
use metrics::Score;
use sweep::{Data, Grid, Results, ScoreSet, Sweep};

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

/// Every kind of sharing, a seeded algorithm and a failing setting, but no data yet.
pub(crate) fn mixed_sweep() -> Sweep {
    Sweep::new(ScoreSet::new([Score::Ari, Score::Nmi]))
        .grid(grid("dbscan", &[("eps", &[-1.0, 0.4, 0.8, 1.6]), ("min_samples", &[3.0, 6.0])]))
        .grid(grid("hdbscan", &[("min_cluster_size", &[5.0, 20.0]), ("min_samples", &[3.0, 8.0])]))
        .grid(grid("kmeans", &[("k", &[3.0]), ("n_init", &[1.0])]))
        .seeds([1, 2])
}

pub(crate) const MIXED_ROWS: usize = 14;

/// All of each row but its time.
pub(crate) fn table(results: &Results) -> Vec<String> {
    let line = |row: &sweep::Row| {
        let what = (row.data().name(), row.algorithm(), row.setting().to_string());
        format!("{:?}", (what, row.n_clusters(), row.noise_share(), row.scores(), row.failure()))
    };
    results.rows().iter().map(line).collect()
}

pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
