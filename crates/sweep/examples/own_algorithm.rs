//! A clusterer of one's own in a sweep, ranked beside DBSCAN.

use gen_core::Densired;
use metrics::Score;
use sweep::{
    Algorithm, Data, Entry, FitError, Grid, Parameter, Ranking, ScoreSet, Setting, Sweep, Work,
};

/// Cuts HDBSCAN's hierarchy at one distance (DBSCAN*). One hierarchy serves all the distances.
#[derive(Debug)]
struct FlatCut;

impl Algorithm for FlatCut {
    fn name(&self) -> &str {
        "flat-cut"
    }

    fn revision(&self) -> u32 {
        1
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::count("min_samples"), Parameter::real("distance")] }
    }

    fn shared_part(&self, setting: &Setting) -> String {
        setting.only(&["min_samples"]).to_string()
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let min_samples = work.settings().find_map(|it| it.count("min_samples")).unwrap_or(5);
        let data = work.data();
        let hdbscan = hdbscan_tree::Hdbscan::new()
            .min_samples(min_samples)
            .metric(data.metric())
            .monitor(work.monitor().clone());
        let tree = work.prepare(|| hdbscan.tree(data.points())?.condense(10))?;

        work.fit_each(|setting| {
            let distance = setting.real("distance").ok_or(FitError::new("give a distance"))?;
            Ok(tree.cut(distance)?.into_labels())
        })
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let data = Data::labelled("walks", Densired::default().seed(1).n(1000).clunum(3).generate()?);
    let distances = [0.25, 0.5, 1.0, 2.0];
    let results = Sweep::new(ScoreSet::new([Score::Ari]))
        .data(data)
        .grid(Grid::of(FlatCut).axis("min_samples", [3, 10])?.axis("distance", distances)?)
        .grid(Grid::new("dbscan")?.axis("eps", distances)?)
        .run()?;

    let rows = results.rows();
    let entries =
        rows.iter().map(|row| Entry::new(row.scores(), row.n_clusters(), row.noise_share()));
    let standings = Ranking::new(results.criteria().to_vec()).normalize(false).rank(entries)?;
    for &at in standings.order() {
        let ari = standings.composite(at).ok_or("a setting failed")?;
        println!("{ari:.3}  {} {}", rows[at].algorithm(), rows[at].setting());
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
