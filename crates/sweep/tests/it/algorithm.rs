//! A clusterer of the user's own.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use metrics::Score;
use sweep::{
    Algorithm, Criterion, Data, Entry, Error, FitError, Grid, Judge, Judging, Parameter, Profile,
    Ranking, SEED, ScoreSet, Setting, Store, Sweep, Work, run_unit,
};
use tempfile::tempdir;
use types::{Labels, Monitor, PointBuf};

use crate::support::{grid, table};

/// Cuts one axis into bins. The parameter `fault` makes it misbehave.
#[derive(Clone, Debug)]
struct Bins {
    name: &'static str,
    revision: u32,
    axis: usize,
    preparations: Arc<AtomicUsize>,
}

fn bins() -> Bins {
    Bins { name: "bins", revision: 1, axis: 0, preparations: Arc::default() }
}

impl Algorithm for Bins {
    fn name(&self) -> &str {
        self.name
    }

    fn revision(&self) -> u32 {
        self.revision
    }

    fn configuration(&self) -> String {
        self.axis.to_string()
    }

    fn parameters(&self) -> &'static [Parameter] {
        const {
            &[
                Parameter::word("fault", &["error", "short", "idle"]),
                Parameter::real("width"),
                Parameter::count(SEED),
            ]
        }
    }

    fn shared_part(&self, setting: &Setting) -> String {
        setting.only(&["fault"]).to_string()
    }

    fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
        let points = work.data().points();
        let fault = work.settings().find_map(|setting| setting.word("fault"));
        match fault {
            Some("error") => return Err(FitError::new("as asked")),
            Some("short") => return work.fit_each(|_| Ok(vec![0].into())),
            Some(_) => return Ok(()),
            None => {}
        }
        let column = work.prepare(|| {
            self.preparations.fetch_add(1, Relaxed);
            Vec::from_iter(points.rows().map(|row| row.get(self.axis)))
        });
        work.fit_each(|setting| {
            let width = setting.real("width").unwrap_or(1.0);
            Ok(column.iter().map(|value| (value / width) as i32).collect())
        })
    }

    fn suggest(&self, grid: Grid, profile: &Profile) -> Result<Grid, Error> {
        grid.axis("width", profile.cluster_counts())
    }
}

fn pairs() -> Data {
    let points = PointBuf::new(vec![0.0, 0.0, 2.0, 9.0, 10.0, 0.0, 12.0, 9.0], 2).unwrap();
    Data::new("pairs", points).with_truth(vec![0, 0, 1, 1].into()).unwrap()
}

fn sweep(algorithm: Bins) -> Sweep {
    let grid = Grid::of(algorithm).axis("width", [1, 5, 50]).unwrap();
    Sweep::new(ScoreSet::new([Score::Ari])).data(pairs()).grid(grid)
}

#[test]
fn it_is_seeded_scored_and_ranked_and_shares_its_work() {
    let algorithm = bins();
    let results = sweep(algorithm.clone()).seeds([3, 4]).run().unwrap();
    let rows = results.rows();
    assert_eq!((rows.len(), algorithm.preparations.load(Relaxed)), (6, 1));
    assert!(rows.iter().all(|row| row.algorithm() == "bins" && row.time_is_shared()));

    let entries = rows.iter().map(|row| Entry::new(row.scores(), row.n_clusters(), 0.0));
    let best = Ranking::new(results.criteria().to_vec()).rank(entries).unwrap().order()[0];
    assert_eq!(rows[best].setting().to_string(), "width=5 seed=3");
    assert_eq!(*results.labels(best).unwrap(), [0, 0, 2, 2]);
    assert_eq!(*results.labels(0).unwrap(), [0, 2, 10, 12], "fitted again");
}

#[test]
fn its_rows_are_reused_until_it_changes() {
    let folder = tempdir().unwrap();
    let run =
        |algorithm| sweep(algorithm).store(Store::open(folder.path()).unwrap()).run().unwrap();
    let (first, unused) = (run(bins()), bins());
    let again = run(unused.clone());
    assert_eq!((again.reused(), table(&again)), (3, table(&first)));
    assert_eq!(
        (&*again.labels(1).unwrap(), unused.preparations.load(Relaxed)),
        (&[0, 0, 2, 2][..], 0)
    );

    for changed in [
        Bins { revision: 2, ..bins() },
        Bins { axis: 1, ..bins() },
        Bins { name: "other", ..bins() },
    ] {
        assert_eq!(run(changed).reused(), 0);
    }
}

#[test]
fn it_is_never_taken_for_a_built_in_one_of_its_name() {
    let namesake = Bins { name: "dbscan", ..bins() };
    let built_in = Grid::new("dbscan").unwrap();
    assert_ne!(Grid::of(namesake.clone()).identity(), built_in.identity());
    assert!(sweep(namesake.clone()).dispatch().unwrap().units().is_empty());
    assert!(matches!(sweep(namesake).grid(built_in).run(), Err(Error::NameTaken { .. })));
}

#[test]
fn its_mistakes_make_failed_rows() {
    let faulty = Grid::of(bins()).axis("fault", ["error", "short", "idle"]).unwrap();
    let results = sweep(bins()).grid(faulty).run().unwrap();
    let failures = Vec::from_iter(results.rows().iter().filter_map(|row| row.failure()));
    assert_eq!((results.rows().len(), failures.len()), (6, 3));
    for (failure, words) in failures.iter().zip(["as asked", "1 labels for 4 rows", "did not fit"])
    {
        assert!(failure.contains(words), "{failure}");
    }
}

#[test]
fn it_can_suggest_its_own_grid() {
    let profile = Profile::of(&pairs(), &Monitor::new()).unwrap();
    let grid = Grid::of(bins()).axis(SEED, [7]).unwrap().completed(&profile).unwrap();
    assert_eq!(grid.settings()[0].to_string(), "width=2 seed=7");
}

#[test]
fn it_runs_here_while_workers_fit_the_built_in_ones() {
    let sweep = sweep(bins()).grid(grid("dbscan", &[("min_samples", &[1.0])]));
    let mut dispatch = sweep.dispatch().unwrap();
    let [(_, unit)] = &dispatch.units()[..] else { panic!("only DBSCAN is sent") };
    let reply = run_unit(&dispatch.data().next().unwrap(), unit, &Monitor::new()).unwrap();
    dispatch.accept(&reply).unwrap();
    assert_eq!(table(&dispatch.finish().unwrap()), table(&sweep.run().unwrap()));
}

#[test]
fn a_judge_of_ones_own_is_not_sent_to_workers() {
    struct Count;

    impl Judge for Count {
        fn criteria(&self) -> Vec<Criterion> {
            vec![Criterion::lower("count")]
        }

        fn identity(&self) -> String {
            "count".to_owned()
        }

        fn prepare<'a>(&'a self, _: &'a Data, _: &Monitor) -> Judging<'a> {
            Box::new(|labels: &Labels| Ok(vec![Some(labels.cluster_count() as f64)]))
        }
    }

    let sweep = Sweep::new(Count).data(pairs()).grid(Grid::of(bins()));
    assert_eq!(sweep.run().unwrap().rows()[0].scores(), [Some(4.0)]);
    assert!(sweep.dispatch().unwrap_err().to_string().contains("ScoreSet"));
}
